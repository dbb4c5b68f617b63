import { setHints } from "../program/compiling.ts";
import { HINT_INTEGER } from "../values/site.ts";
import { definePragma } from "./support/pragma.ts";

export default function load(): void {
  definePragma("integer", "1.01", (_words, on) => setHints(HINT_INTEGER, on));
}
