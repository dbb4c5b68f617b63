// What a built program holds as files: data, and the source of the modules that were only guessed at.

import { isExplicitPath } from "../../../runtime/host/paths.ts";
import { isStandIn } from "../../../runtime/program/module-files.ts";
import { STANDARD_FOLDER, standardModules } from "../../../runtime/program/standard-modules.ts";
import type { DataFile, DataFiles } from "./data-files.ts";
import type { Gatherer } from "./gatherer.ts";
import type { PerlFile } from "./perl-file.ts";
import { portablePath } from "./portable-paths.ts";

/** Where a built program has a file. */
export function builtPath({ name, path, carried }: PerlFile): string {
  return carried ? `${STANDARD_FOLDER}/${name}` : portablePath(path, name);
}

/** Without the documentation and comments that the parser passed over. Each line keeps its number. */
function withoutProse({ source, unit }: PerlFile): string {
  if (unit.data?.marker === "__DATA__" || !source.startsWith(unit.text) || /\bAutoLoader\b/.test(source)) return source;
  const code = source.slice(0, unit.data?.offset);
  let [kept, copied] = ["", 0];
  for (const [start, end] of [...(unit.prose ?? [])].sort(([left], [right]) => left - right)) {
    const text = code.slice(start, end);
    if (start < copied || /^#\s*line\b/.test(text)) continue;
    kept += code.slice(copied, start).replace(/[ \t]+$/, "") + text.replace(/[^\n]+/g, "");
    copied = end;
  }
  return kept + code.slice(copied);
}

/** With `hasLibrary` our own modules are there anyway. */
export function carriedSources(gatherer: Gatherer, data: DataFiles, hasLibrary: boolean): Map<string, DataFile> {
  const sources = new Map<string, DataFile>();
  for (const file of gatherer.files.values()) {
    const { name, path, carried } = file;
    if (!carried || (hasLibrary && standardModules.has(name) && !isStandIn(name))) continue;
    sources.set(builtPath(file), { origin: path, bytes: withoutProse(file), reader: name });
  }
  // One that did not compile here may where it is loaded, and otherwise fails as it does in perl.
  for (const name of gatherer.guessing === "carry" ? gatherer.omitted.keys() : []) {
    const where = gatherer.places.get(name);
    if (where && gatherer.reasons.get(name)?.how === "guessed" && !isExplicitPath(name))
      data.take(where.path, `${STANDARD_FOLDER}/${name}`, name);
  }
  return sources;
}
