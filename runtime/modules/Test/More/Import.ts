import { compiling } from "../../../program/compiling.ts";
import { callMethod } from "../../../symbols/methods.ts";
import { defineNatives } from "../../../symbols/subs.ts";
import { toCharacters, toInteger } from "../../../values/convert.ts";
import { site } from "../../../values/site.ts";
import { VOID } from "../../../values/value.ts";

/** For `use_ok`: calls `import` as if from the test script. In Perl that would take a string eval. */
export default function load(): void {
  defineNatives("Test::More::Import", {
    import_at([home, file, line, ...list]) {
      const { pragmas } = compiling;
      site.pragmas = { ...site.pragmas, package: toCharacters(home), file: toCharacters(file) };
      site.line = toInteger(line);
      callMethod("import", list, VOID);
      compiling.pragmas = pragmas;
    },
  });
}
