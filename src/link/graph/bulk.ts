// How much a module would add to a build, judged from its text before anything of it is run.

import { files } from "../../../runtime/host/index.ts";
import { readSourceFile } from "../../../runtime/io/files/source-files.ts";
import { moduleFile } from "../../../runtime/program/module-files.ts";
import { standardModule } from "../../../runtime/program/standard-modules.ts";
import { NAME_MODULES, NAMED_CHARACTER } from "./character-names.ts";
import { searchedFolders } from "./includes.ts";

/** What some of our modules in TypeScript weigh, as bytes of Perl. The others are small. */
const NATIVE_BULK: Record<string, number> = {
  "Unicode/Normalize.pm": 40_000,
  "Encode.pm": 40_000,
  "POSIX.pm": 40_000,
  "Storable.pm": 40_000,
};

const PROSE = /^=[a-z].*?(?:^=cut\b|$(?!.))|^__END__\b.*|^[ \t]*#[^\n]*/gms;
/** A `use`, its parents, or a `require` that stands outside any block. */
const LOADS = /^(?:\s*use\s+(?:base|parent)\b[^;]*?([A-Z][\w:]*)|\s*use\s+(\w[\w:]*)|require\s+([A-Za-z][\w:]*))/gm;

function textOf(name: string): string {
  const ours = standardModule(name);
  if (ours !== undefined) return typeof ours === "string" ? ours : "";
  const path = searchedFolders()
    .map((folder) => `${folder}/${name}`)
    .find((place) => files.status(place, true));
  return (path && readSourceFile(path)) ?? "";
}

/**
 * The bytes of code in a file and those that it loads at once, apart from what the build `has`. Infinity if that takes the
 * names of Unicode characters.
 */
export function bulkOf(name: string, has: (name: string) => boolean): number {
  const names = new Set([name]);
  let bytes = 0;
  for (const next of names) {
    if (has(next)) continue;
    if (NAME_MODULES.includes(next)) return Infinity;
    const code = textOf(next).replace(PROSE, "");
    bytes += NATIVE_BULK[next] ?? code.replace(/^[ \t]+/gm, "").length;
    if (NAMED_CHARACTER.test(code)) names.add("_charnames.pm");
    for (const [, ...modules] of code.matchAll(LOADS)) names.add(moduleFile(modules.join("")));
  }
  return bytes;
}
