import { setVersion } from "../../native/pragma.ts";

/** The layer itself is part of the runtime. */
export default function load(): void {
  setVersion("PerlIO::scalar", "0.31");
}
