import { installerFor } from "../../runtime/predefined/everything.ts";
import type { Glob } from "../../runtime/symbols/glob.ts";
import { glob, mainStash } from "../../runtime/symbols/stash.ts";
import { toCharacters } from "../../runtime/values/convert.ts";
import { isInert, type Surroundings } from "../analyze/program.ts";

function allGlobs(): Glob[] {
  const stashes = new Set([mainStash]);
  for (const { children } of stashes) for (const child of children.values()) stashes.add(child);
  return [...stashes].flatMap(({ globs }) => [...globs.values()]);
}

/** What a main program has around it, when it has been parsed. Undefined if it has loaded a file that keeps it open. */
export function surroundings(): Surroundings | undefined {
  const files = glob("main::INC").hash.keys();
  if (!files.every((file) => isInert(toCharacters(file)))) return undefined;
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
