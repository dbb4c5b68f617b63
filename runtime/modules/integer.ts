import { definePragma } from "../native/pragma.ts";
import { setHints } from "../program/compiling.ts";
import { HINT_INTEGER } from "../values/site.ts";

export default function load(): void {
  definePragma("integer", "1.01", (_words, on) => setHints(HINT_INTEGER, on));
}
