import { compiling } from "../../../program/compiling.ts";
import { requireFile } from "../../../program/require.ts";
import { callMethod } from "../../../symbols/methods.ts";
import { defineNatives } from "../../../symbols/subs.ts";
import { toCharacters, toInteger } from "../../../values/convert.ts";
import { site } from "../../../values/site.ts";
import { VOID } from "../../../values/value.ts";

/** What `use_ok` and `require_ok` could do in Perl only by linking the compiler into every built test script. */
export default function load(): void {
  defineNatives("Test::More::Import", {
    load: ([file]) => requireFile(file),
    /** Calls `import` as if from the test script. */
    import_at([home, file, line, ...list]) {
      const { pragmas } = compiling;
      site.pragmas = { ...site.pragmas, package: toCharacters(home), file: toCharacters(file) };
      site.line = toInteger(line);
      callMethod("import", list, VOID);
      compiling.pragmas = pragmas;
    },
  });
}
