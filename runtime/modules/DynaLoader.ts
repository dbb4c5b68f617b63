import { loadCompiledCode } from "../native/compiled-code.ts";
import { setVersion } from "../native/pragma.ts";
import { defineNatives } from "../symbols/subs.ts";

export default function load(): void {
  setVersion("DynaLoader", "1.52");
  defineNatives("DynaLoader", {
    bootstrap: loadCompiledCode,
    bootstrap_inherit: loadCompiledCode,
    dl_load_flags: () => 0,
    dl_findfile: () => [],
    dl_load_file: () => undefined,
    dl_error: () => "pl2js cannot load shared libraries",
  });
}
