import { defineNatives } from "../symbols/subs.ts";
import { loadCompiledCode } from "./support/compiled-code.ts";
import { setVersion } from "./support/pragma.ts";

export default function load(): void {
  setVersion("XSLoader", "0.31");
  defineNatives("XSLoader", { load: loadCompiledCode, bootstrap_inherit: loadCompiledCode });
}
