import { blessInto } from "../../ops/objects.ts";
import { arrayOf } from "../../symbols/dereference.ts";
import { stashNamed } from "../../symbols/stash.ts";
import type { Native } from "../../symbols/subs.ts";
import { ArrayValue, anonymousArray } from "../../values/array.ts";
import { fail } from "../../values/errors.ts";
import type { Value } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";

export function warnOfOddPairs(name: string, count: number): void {
  if (count & 1) warnIf("misc", `Odd number of elements in ${name}`);
}

function pairsIn(name: string, values: Value[]): Value[][] {
  warnOfOddPairs(name, values.length);
  return Array.from({ length: (values.length + 1) >> 1 }, (_, index) => [values[index * 2], values[index * 2 + 1]]);
}

/** The first elements of the arrays, then their second, and so on, for as long as `length` says. */
function rowsOf(values: Value[], length: (...sizes: number[]) => number): Value[][] {
  const arrays = values.map((value) =>
    value instanceof ArrayValue ? value : fail("Expected an ARRAY reference to zip"),
  );
  const rows = arrays.length > 0 ? length(...arrays.map((array) => array.size())) : 0;
  return Array.from({ length: rows }, (_, index) => arrays.map((array) => array.get(index)));
}

export const PAIR_FUNCTIONS: Record<string, Native> = {
  "pairs(@)": (values) =>
    pairsIn("pairs", values).map((pair) => blessInto(anonymousArray(pair), stashNamed("List::Util::_Pair"))),
  "unpairs(@)": (values) => values.map(arrayOf).flatMap((pair) => [pair.get(0), pair.get(1)]),
  "pairkeys(@)": (values) => pairsIn("pairkeys", values).map(([key]) => key),
  "pairvalues(@)": (values) => pairsIn("pairvalues", values).map(([, value]) => value),
  zip: (values) => rowsOf(values, Math.max).map(anonymousArray),
  zip_longest: (values) => rowsOf(values, Math.max).map(anonymousArray),
  zip_shortest: (values) => rowsOf(values, Math.min).map(anonymousArray),
  mesh: (values) => rowsOf(values, Math.max).flat(),
  mesh_longest: (values) => rowsOf(values, Math.max).flat(),
  mesh_shortest: (values) => rowsOf(values, Math.min).flat(),
};

export const PAIR_METHODS: Record<string, Native> = {
  key: ([pair]) => arrayOf(pair).get(0),
  value: ([pair]) => arrayOf(pair).get(1),
  TO_JSON: ([pair]) => anonymousArray(arrayOf(pair).values()),
};
