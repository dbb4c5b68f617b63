import { glob, mainStash } from "../../runtime/symbols/stash.ts";
import { toCharacters } from "../../runtime/values/convert.ts";
import type { Surroundings } from "../analyze/program.ts";

/** The files that have been loaded. */
export function loadedFiles(): string[] {
  return glob("main::INC")
    .hash.keys()
    .map((file) => toCharacters(file));
}

function nativeSubs(): Surroundings["natives"] {
  const natives = new Map<string, boolean>();
  const stashes = new Set([mainStash]);
  for (const { globs, children } of stashes) {
    for (const child of children.values()) stashes.add(child);
    for (const { fullName, slots } of globs.values()) {
      const { traits, body } = slots.code ?? {};
      if (traits && body && !traits.pragmas)
        natives.set(fullName, traits.copies === true || traits.constant !== undefined);
    }
  }
  return natives;
}

/** What the main program has around it, when it has been parsed. */
export function surroundings(): Surroundings {
  return { files: loadedFiles(), natives: nativeSubs() };
}
