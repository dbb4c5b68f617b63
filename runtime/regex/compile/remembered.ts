import { hooks } from "../../values/hooks.ts";
import { charactersOf } from "../../values/text.ts";
import type { Text } from "../../values/value.ts";
import type { ByteSets, Layout } from "../native.ts";
import type { Engine } from "../regex.ts";
import { backtrackerFor, nativeEngine, recompileRegex, translationOf } from "./compile.ts";

// A literal pattern is translated when it is first used. The next run takes the translation from the cache, and parses nothing.

const MAX_ENGINES = 2000;

/** Its meaning may come from an installed perl's tables. */
const LOOKS_UP = /\\[pP]|\\N\{/;

const engines = new Map<string, Engine | undefined>();

function recall(key: string, source: Text, flags: string, flagged: boolean): Engine | undefined {
  const translation = (): ReturnType<typeof translationOf> => translationOf(recompileRegex(source, flags), flagged);
  const stored = hooks.remember?.(key, () => {
    const made = translation();
    return made && JSON.stringify([made.source, made.layout]);
  });
  if (stored === undefined) return undefined;
  hooks.fallbackEngine = backtrackerFor;
  const [translated, layout]: [string, Layout] = JSON.parse(stored);
  return nativeEngine(
    { source: translated, layout, byteSets: (): ByteSets => translation()?.byteSets() ?? {} },
    flagged,
  );
}

/** The engine of a pattern that has been checked, and whose meaning does not depend on the running program. */
export function checkedEngine(source: Text, flags: string, flagged: boolean): Engine {
  const characters = charactersOf(source);
  const key = `pattern ${flags} ${typeof source} ${flagged} ${hooks.interrupt !== undefined} ${characters}`;
  if (hooks.remember && !engines.has(key) && !LOOKS_UP.test(characters)) {
    if (engines.size >= MAX_ENGINES) engines.clear();
    engines.set(key, recall(key, source, flags, flagged));
  }
  return engines.get(key) ?? recompileRegex(source, flags).engineFor(flagged);
}
