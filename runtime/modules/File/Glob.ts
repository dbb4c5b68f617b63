import { expandGlob, iteratePaths } from "../../io/files/glob.ts";
import * as wildcards from "../../io/files/wildcards.ts";
import { pathOf } from "../../io/handles/operands.ts";
import { declareExports, exportSymbols } from "../../native/exporting.ts";
import { importSlot, slotOf } from "../../native/importing.ts";
import { wordsOf } from "../../native/pragma.ts";
import { glob } from "../../symbols/stash.ts";
import { defineConstants, defineNatives } from "../../symbols/subs.ts";
import { toInteger } from "../../values/convert.ts";
import { hooks } from "../../values/hooks.ts";
import { site } from "../../values/site.ts";
import type { Value } from "../../values/value.ts";

const { expandPattern, expandPatterns: _, ...FLAGS } = wildcards;
const CONSTANTS = { ...FLAGS, GLOB_ABEND: -2, GLOB_NOSPACE: -1, GLOB_ALTDIRFUNC: 0x40, GLOB_LIMIT: 0x4000 };

function defaultFlags(): number {
  return toInteger(glob("File::Glob::DEFAULT_FLAGS").scalar.get());
}

function expand([pattern, flags]: Value[]): string[] {
  return expandPattern(pathOf(pattern, "glob") ?? "", flags === undefined ? defaultFlags() : toInteger(flags));
}

function importWords(words: string[]): void {
  const override = (home: string, name: string): void => importSlot(glob(`${home}::glob`), slotOf(glob(name), "&"));
  const flags = glob("File::Glob::DEFAULT_FLAGS").scalar;
  if (words.includes(":case")) flags.set(defaultFlags() & ~FLAGS.GLOB_NOCASE);
  if (words.includes(":nocase")) flags.set(defaultFlags() | FLAGS.GLOB_NOCASE);
  if (words.includes(":globally")) override("CORE::GLOBAL", "File::Glob::csh_glob");
  if (words.includes(":bsd_glob")) override(site.pragmas.package, "File::Glob::bsd_glob_override");
  const names = words.filter((word) => !/^:(?:case|nocase|globally)$/.test(word));
  exportSymbols("File::Glob", site.pragmas.package, names);
}

export default function load(): void {
  const names = [...Object.keys(CONSTANTS), "GLOB_ERROR", "bsd_glob"];
  glob("File::Glob::DEFAULT_FLAGS").scalar.set(FLAGS.GLOB_CSH);
  hooks.globFlags = defaultFlags;
  defineConstants("File::Glob", CONSTANTS);
  declareExports("File::Glob", {
    version: "1.37",
    onRequest: [...names, "csh_glob"],
    tags: { glob: names, bsd_glob: names },
  });
  defineNatives("File::Glob", {
    import: ([, ...values]) => importWords(wordsOf(values)),
    bsd_glob: expand,
    bsd_glob_override: ([pattern], context) => iteratePaths(context, () => expand([pattern])),
    csh_glob: ([pattern], context) => expandGlob(context, pattern),
    // Directories that cannot be read are passed over, so an expansion never fails.
    GLOB_ERROR: () => 0,
  });
}
