import { loadCompiledCode } from "../native/compiled-code.ts";
import { setVersion } from "../native/pragma.ts";
import { defineNatives } from "../symbols/subs.ts";

export default function load(): void {
  setVersion("XSLoader", "0.31");
  defineNatives("XSLoader", { load: loadCompiledCode, bootstrap_inherit: loadCompiledCode });
}
