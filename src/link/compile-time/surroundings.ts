import { installerFor } from "../../../runtime/predefined/everything.ts";
import { STANDARD_FOLDER } from "../../../runtime/program/standard-modules.ts";
import type { Glob } from "../../../runtime/symbols/glob.ts";
import { allStashes, glob } from "../../../runtime/symbols/stash.ts";
import { toCharacters } from "../../../runtime/values/convert.ts";
import type { Value } from "../../../runtime/values/value.ts";
import { isInert } from "../../analyze/inert-modules.ts";
import type { Surroundings } from "../../analyze/program.ts";

function allGlobs(): Glob[] {
  return allStashes().flatMap(({ globs }) => [...globs.values()]);
}

/** What a main program has around it, when it has been parsed. Undefined if it has loaded a file that keeps it open. */
export function surroundings(): Surroundings | undefined {
  const loaded = glob("main::INC").hash;
  const isOurs = (file: Value): boolean => toCharacters(loaded.get(file) ?? "").startsWith(STANDARD_FOLDER);
  if (!loaded.keys().every((file) => isInert(toCharacters(file)) && isOurs(file))) return undefined;
  const natives = new Map<string, boolean>();
  const presets: string[] = [];
  for (const { fullName, slots } of allGlobs()) {
    const { traits, body } = slots.code ?? {};
    if (traits && body && !traits.pragmas)
      natives.set(fullName, traits.copies === true || traits.constant !== undefined);
    if (slots.scalar.value !== undefined && !installerFor(fullName)) presets.push(fullName);
  }
  return { natives, presets };
}
