import { definePragma } from "../native/pragma.ts";

/** It has an effect on VMS alone. */
export default function load(): void {
  definePragma("vmsish", "1.04", () => undefined);
}
