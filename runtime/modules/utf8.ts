import { setVersion } from "../native/pragma.ts";
import { defineUtf8 } from "../ops/strings/utf8-functions.ts";
import { setHints } from "../program/compiling.ts";
import { glob } from "../symbols/stash.ts";
import { defineNatives } from "../symbols/subs.ts";
import { HINT_UTF8 } from "../values/site.ts";

export default function load(): void {
  defineUtf8();
  setVersion("utf8", "1.24");
  glob("utf8::hint_bits").scalar.set(HINT_UTF8);
  defineNatives("utf8", { import: () => setHints(HINT_UTF8, true), unimport: () => setHints(HINT_UTF8, false) });
}
