import { enableEncodings } from "../../io/encoding-layer.ts";
import { setVersion } from "../support/pragma.ts";

export default function load(): void {
  enableEncodings();
  setVersion("PerlIO::encoding", "0.30");
}
