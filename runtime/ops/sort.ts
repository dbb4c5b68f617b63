import { callSharing, invoke, sortSub } from "../symbols/calls.ts";
import { codeReference } from "../symbols/dereference.ts";
import { callStack } from "../symbols/frames.ts";
import type { Glob } from "../symbols/glob.ts";
import { findGlob } from "../symbols/stash.ts";
import type { ArrayValue } from "../values/array.ts";
import { toFloat, toNumber, toText } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { freeTemporaries, keep, nested } from "../values/lifetime.ts";
import { isBlessed } from "../values/referent.ts";
import { isCell, valueIn } from "../values/scalar.ts";
import { isText } from "../values/text.ts";
import { type Item, SCALAR, type Value } from "../values/value.ts";
import { forgetNames, pendingNames, warnUndefined } from "../values/warnings.ts";
import { compareNumbers, compareTexts } from "./comparison.ts";
import { sealed } from "./jumps.ts";
import { mergeSort } from "./merge-sort.ts";
import { naturalSort } from "./natural-sort.ts";
import { overloaded } from "./operands.ts";
import { arrange, orderOfNaturals, radixSort, rankIntegers } from "./radix-sort.ts";
import { bindScalar, restoreScalar, saveScalar } from "./topic.ts";

type Comparison = (left: Value, right: Value) => Value;

/** Converts each value once, as perl does, unless its class may overload the comparison. Undef warns every time. */
function sortConverted(
  values: Value[],
  convert: (value: Value, operation: string) => Value,
  compare: Comparison,
  descending: boolean,
): Value[] {
  const names: string[] = [];
  const converted = (value: Value, index: number): Value => {
    if (value === undefined) warnUndefined("sort", (names[index] ??= pendingNames().names.shift() ?? ""));
    return convert(value ?? false, "sort");
  };
  const keys = values.map((value, index) => {
    const key = hooks.overloading && isBlessed(value) ? value : converted(value, index);
    return value === undefined ? value : key;
  });
  const order = (left: number, right: number): number => {
    const result = overloaded(compare === compareTexts ? "cmp" : "<=>", keys[left], keys[right]);
    if (result !== null) return toFloat(result, "sort");
    // Numbers are converted from the right.
    const second = compare === compareNumbers ? converted(keys[right], right) : undefined;
    return toFloat(compare(converted(keys[left], left), second ?? converted(keys[right], right)), "sort");
  };
  const indexes = values.map((_, index) => index);
  const sorted = naturalSort(indexes, descending ? (left, right) => -order(left, right) : order);
  forgetNames();
  return sorted.map((index) => values[index]);
}

/** For values that neither warn nor run Perl when they are converted. */
function sortPlainTexts(values: Value[], descending: boolean): Value[] {
  const keys = values.map((value) => toText(value));
  const sign = descending ? -1 : 1;
  const indexes = mergeSort(
    Array.from(keys.keys()),
    (left, right) => sign * (compareTexts(keys[left], keys[right]) as number),
  );
  return indexes.map((index) => values[index]);
}

/** `sort LIST`, and `sort { $a cmp $b }` either way round. */
export function sortTexts(values: Value[], descending = false): Value[] {
  if (!values.every((value) => typeof value === "string")) {
    if (values.every((value) => isText(value) || typeof value === "number")) return sortPlainTexts(values, descending);
    return sortConverted(values, toText, compareTexts, descending);
  }
  radixSort(values);
  return descending ? values.reverse() : values;
}

/** `sort { $a <=> $b }` either way round. */
export function sortNumbers(values: Value[], descending = false): Value[] {
  if (!values.every((value) => typeof value === "number" && !Number.isNaN(value)))
    return sortConverted(values, toNumber, compareNumbers, descending);
  if (values.length < 64)
    return mergeSort(values as number[], descending ? (left, right) => right - left : (left, right) => left - right);
  const ranking = values.length > 1000 ? rankIntegers(values, descending) : undefined;
  if (ranking) return arrange(values, orderOfNaturals(ranking.ranks, ranking.most), values.slice());
  const sorted = new Float64Array(values as number[]).sort();
  for (let index = 0; index < values.length; index++)
    values[index] = sorted[descending ? values.length - 1 - index : index];
  return values;
}

/** `sort` with a block that takes `$a` and `$b` as parameters. */
export function sortItems(values: Value[], compare: Comparison): Value[] {
  keep(values);
  const order = (left: Value, right: Value): number => {
    freeTemporaries();
    return toFloat(compare(left, right), "sort");
  };
  return sealed(() => nested(() => naturalSort(values, order)));
}

export function sortWith(values: Value[], a: Glob, b: Glob, comparator: () => Value): Value[] {
  const saved = [saveScalar(a), saveScalar(b)];
  try {
    return sortItems(values, (left, right) => {
      bindScalar(a, left);
      bindScalar(b, right);
      return comparator();
    });
  } finally {
    restoreScalar(a, saved[0]);
    restoreScalar(b, saved[1]);
  }
}

/** `sort NAME LIST`. A sub with the prototype `$$` takes the pair as arguments. */
export function sortWithSub(values: Value[], a: Glob, b: Glob, target: Value, args: ArrayValue): Value[] {
  const code = codeReference(target);
  if (!code.body && !findGlob(code.traits.name.replace(/\w+$/, "AUTOLOAD"))?.slots.code)
    fail(
      code.traits.name.endsWith("::__ANON__")
        ? "Undefined subroutine in sort"
        : `Undefined sort subroutine "${code.traits.name}" called`,
    );
  if (code.traits.prototype === "$$")
    return naturalSort(values, (left, right) => toFloat(invoke(code, [left, right], SCALAR) as Value, "sort"));
  const { depth } = sortSub;
  sortSub.depth = callStack.depth + 1;
  try {
    return sortWith(values, a, b, () => callSharing(code, args, SCALAR) as Value);
  } finally {
    sortSub.depth = depth;
  }
}

/** The items in the order of their sorted values. Those that are the same keep their own order. */
export function inOrderOf(items: Item[], sorted: Value[]): Item[] {
  const byValue = new Map<Value, Item[]>();
  for (const item of items.toReversed()) {
    // A tied one is not fetched again.
    const value = isCell(item) && item.magic?.unfetched ? item.value : valueIn(item);
    if (!byValue.get(value)?.push(item)) byValue.set(value, [item]);
  }
  return sorted.map((value) => byValue.get(value)?.pop() ?? value);
}
