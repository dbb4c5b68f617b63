import { stashNamed } from "../symbols/stash.ts";
import { toCharacters } from "../values/convert.ts";
import { READ_ONLY } from "../values/scalar.ts";
import { site } from "../values/site.ts";
import type { Value } from "../values/value.ts";

/** The `m?...?` patterns that have matched, by package. */
const spent = new Map<string, Set<object>>();

/** Runs a `m?...?` unless it has matched since the last `reset`. */
export function matchOnce(pattern: object, attempt: () => boolean): boolean {
  const patterns = spent.get(site.pragmas.package) ?? new Set();
  if (patterns.has(pattern) || !attempt()) return false;
  spent.set(site.pragmas.package, patterns.add(pattern));
  return true;
}

/** Clears the package's variables whose names start with one of the letters; with none, revives its `m?...?`. */
export function reset(...letters: [Value?]): Value {
  if (letters.length === 0) spent.delete(site.pragmas.package);
  const ranges = [...toCharacters(letters[0] ?? "").matchAll(/(.)(?:-(.))?/gs)];
  for (const [name, { slots }] of stashNamed(site.pragmas.package).globs) {
    if (!ranges.some(([, low, high = low]) => name[0] >= low && name[0] <= high)) continue;
    if (slots.scalar.magic !== READ_ONLY && !slots.scalar.magic?.survivesLocal) slots.scalar.set(undefined);
    slots.array?.assign([]);
    if (!name.endsWith("::")) slots.hash?.clear();
  }
  return 1;
}
