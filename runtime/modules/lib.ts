import { setVersion } from "../native/pragma.ts";
import { warnAlways } from "../native/pragma-warnings.ts";
import { glob } from "../symbols/stash.ts";
import { defineNatives } from "../symbols/subs.ts";
import { toCharacters } from "../values/convert.ts";
import { Referent } from "../values/referent.ts";
import type { Value } from "../values/value.ts";

function nameOf(folder: Value): string {
  return toCharacters(folder ?? "");
}

function prepend(folders: Value[]): void {
  const path = glob("main::INC").array;
  for (const folder of folders) {
    if (!(folder instanceof Referent) && nameOf(folder) === "") warnAlways("Empty compile time value given to use lib");
  }
  const all = [...folders, ...path.values()];
  const names = all.map(nameOf);
  path.assign(all.filter((_, index) => names.indexOf(names[index]) === index));
}

function remove(folders: Value[]): void {
  const path = glob("main::INC").array;
  const names = folders.map(nameOf);
  path.assign(path.values().filter((folder) => !names.includes(nameOf(folder))));
}

export default function load(): void {
  setVersion("lib", "0.65");
  glob("lib::ORIG_INC").array.assign(glob("main::INC").array.values());
  defineNatives("lib", {
    import: ([, ...folders]) => prepend(folders),
    unimport: ([, ...folders]) => remove(folders),
  });
}
