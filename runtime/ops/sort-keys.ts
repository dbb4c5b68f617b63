import { isTrue, toFloat } from "../values/convert.ts";
import { keep } from "../values/lifetime.ts";
import { formatNumber, isNumeral, numberIn } from "../values/numerals.ts";
import type { Value } from "../values/value.ts";
import { compareNumbers, compareTexts } from "./comparison.ts";
import { mergeSort } from "./merge-sort.ts";
import type { OperandNotes } from "./operands.ts";

/** One part of a comparator such as `$b->{score} <=> $a->{score} || $a->{name} cmp $b->{name}`. */
export interface Criterion {
  key(item: Value): Value;
  numeric?: boolean;
  descending?: boolean;
  notes?: OperandNotes;
}

type Order = (left: number, right: number) => number;

/** Converts a key now, where that can give no warning. */
function converted(key: Value, numeric: boolean): Value {
  if (numeric) return typeof key === "string" && isNumeral(key) ? numberIn(key) : key;
  return typeof key === "number" ? formatNumber(key) : key;
}

/** Compares two values by their indexes. A key is worked out when it is first needed, and an undefined one each time, to warn. */
function orderBy(
  values: Value[],
  { key, numeric = false, descending, notes }: Criterion,
  tieBreaker: Order | undefined,
): Order {
  const keys = new Array<Value>(values.length);
  const swaps = descending === true;
  return (left, right) => {
    const first = swaps === true ? right : left;
    const second = swaps === true ? left : right;
    const x = (keys[first] ??= converted(key(values[first]), numeric));
    const y = (keys[second] ??= converted(key(values[second]), numeric));
    const order = numeric === true ? compareNumbers(x, y, notes) : compareTexts(x, y, notes);
    return tieBreaker === undefined || isTrue(order) ? toFloat(order, "sort") : tieBreaker(left, right);
  };
}

export function sortByKeys(values: Value[], criteria: Criterion[]): Value[] {
  keep(values);
  const order = criteria.reduceRight<Order | undefined>(
    (tieBreaker, criterion) => orderBy(values, criterion, tieBreaker),
    undefined,
  );
  return mergeSort(
    values.map((_, index) => index),
    order as Order,
  ).map((index) => values[index]);
}
