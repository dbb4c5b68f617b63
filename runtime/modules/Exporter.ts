import { exportSymbols, taggedNames } from "../native/exporting.ts";
import { importSlot, slotOf } from "../native/importing.ts";
import { setVersion, wordsOf } from "../native/pragma.ts";
import { warnAlways } from "../native/pragma-warnings.ts";
import { callerFrame } from "../ops/caller.ts";
import { scalarMethod } from "../symbols/methods.ts";
import { glob } from "../symbols/stash.ts";
import { defineNatives, type Native } from "../symbols/subs.ts";
import { toCharacters, toInteger } from "../values/convert.ts";
import { hooks } from "../values/hooks.ts";
import { site } from "../values/site.ts";
import { textFrom } from "../values/text.ts";
import type { Value } from "../values/value.ts";

export const replaceable = true;

function packageAt(level: Value): string {
  return callerFrame(toInteger(level ?? 0))?.pragmas.package ?? "main";
}

/** Adds the names of some tags, or of all, to one of the caller's lists. */
function tagsInto(list: string): Native {
  return (values) => {
    const home = site.pragmas.package;
    const tags = wordsOf(values.length > 0 ? values : glob(`${home}::EXPORT_TAGS`).hash.keys());
    glob(`${home}::${list}`).array.append(tags.flatMap((tag) => taggedNames(home, tag) ?? tag).map(textFrom));
    const strays = tags.filter((tag) => !taggedNames(home, tag));
    if (strays.length > 0 && hooks.warnsByDefault) warnAlways(`${strays.join(", ")} are not tags of ${home}`);
  };
}

export default function load(): void {
  setVersion("Exporter", "5.77");
  for (const name of ["ExportLevel", "Verbose"]) glob(`Exporter::${name}`).scalar.value ??= 0;
  glob("Carp::Internal").hash.set("Exporter", 1);
  defineNatives("Exporter", {
    import([module, ...list]) {
      const target = packageAt(glob("Exporter::ExportLevel").scalar.get());
      if (module === "Exporter" && list[0] === "import")
        importSlot(glob(`${target}::import`), slotOf(glob("Exporter::import"), "&"));
      else exportSymbols(module, target, list);
    },
    export: ([module, target, ...list]) => exportSymbols(module, toCharacters(target), list),
    export_to_level: ([module, level, , ...list]) => exportSymbols(module, packageAt(level), list),
    export_tags: tagsInto("EXPORT"),
    export_ok_tags: tagsInto("EXPORT_OK"),
    export_fail: ([, ...names]) => names,
    require_version: ([module, version]) => scalarMethod("VERSION", module, version),
  });
}
