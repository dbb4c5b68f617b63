import type { Value } from "../values/value.ts";
import { compiling } from "./compiling.ts";

/**
 * `%^H` as a built module spells it, with text for its references. Each of those is known by its place among the ones that
 * the file stores there, and takes the text's place when the module has replayed that much.
 */
export function replayedHints(pairs: [string, Value][], places: Record<string, number>): Map<string, Value> {
  const hints = new Map(pairs);
  const { references } = compiling;
  const { store } = references;
  references.store = (reference): void => {
    for (const [key, place] of Object.entries(places)) if (place === references.count) hints.set(key, reference);
    store?.(reference);
  };
  return hints;
}
