// How much a module would add to a build, judged from its text before anything of it is run.

import { files } from "../../../runtime/host/index.ts";
import { readSourceFile } from "../../../runtime/io/files/source-files.ts";
import { moduleFile } from "../../../runtime/program/module-files.ts";
import { standardModule } from "../../../runtime/program/standard-modules.ts";
import { searchedFolders } from "./includes.ts";

/** What some of our modules in TypeScript weigh, as bytes of Perl. The others are small. */
const NATIVE_BULK: Record<string, number> = {
  "charnames.pm": 3_000_000,
  "_charnames.pm": 3_000_000,
  "Unicode/Normalize.pm": 40_000,
  "Encode.pm": 40_000,
  "POSIX.pm": 40_000,
  "Storable.pm": 40_000,
};

const PROSE = /^=[a-z].*?(?:^=cut\b|$(?!.))|^__END__\b.*|^[ \t]*#[^\n]*|^[ \t]+/gms;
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

/** Whether a file and those that it loads at once have more than `limit` bytes of code, apart from what the build `has`. */
export function isBulky(name: string, limit: number, has: (name: string) => boolean): boolean {
  const names = new Set([name]);
  let bytes = 0;
  for (const next of names) {
    if (has(next)) continue;
    const text = textOf(next);
    bytes += NATIVE_BULK[next] ?? text.replace(PROSE, "").length;
    if (bytes > limit) return true;
    const code = text.replace(/^=[a-z].*?(?:^=cut\b|$(?!.))|^__END__\b.*/gms, "");
    for (const [, ...modules] of code.matchAll(LOADS)) names.add(moduleFile(modules.join("")));
  }
  return false;
}
