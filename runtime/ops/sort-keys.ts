import { isTrue, toFloat } from "../values/convert.ts";
import { keep } from "../values/lifetime.ts";
import { formatNumber, isNumeral, numberIn } from "../values/numerals.ts";
import type { Value } from "../values/value.ts";
import { compareNumbers, compareTexts } from "./comparison.ts";
import { mergeSort } from "./merge-sort.ts";
import type { OperandNotes } from "./operands.ts";
import { orderOfNaturals } from "./radix-sort.ts";
import { sortNumbers, sortTexts } from "./sort.ts";

/** One part of a comparator such as `$b->{score} <=> $a->{score} || $a->{name} cmp $b->{name}`. */
export interface Criterion {
  key(item: Value): Value;
  numeric?: boolean;
  descending?: boolean;
  notes?: OperandNotes;
}

const FEWEST_TO_RANK = 48;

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

function sortPairwise(values: Value[], criteria: Criterion[]): Value[] {
  const order = criteria.reduceRight<Order | undefined>(
    (tieBreaker, criterion) => orderBy(values, criterion, tieBreaker),
    undefined,
  );
  return mergeSort(
    values.map((_, index) => index),
    order as Order,
  ).map((index) => values[index]);
}

/** How far each value's key lies from the first in the sorted order, and the greatest such distance. */
interface Ranking {
  ranks: Uint32Array;
  most: number;
}

/** Integers that lie close enough together are their own ranks. */
function rankIntegers(keys: Value[], descending: boolean): Ranking | undefined {
  let least = Infinity;
  let greatest = -Infinity;
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] as number;
    if (!Number.isSafeInteger(key)) return undefined;
    least = Math.min(least, key);
    greatest = Math.max(greatest, key);
  }
  if (greatest - least >= 2 ** 32) return undefined;
  const ranks = new Uint32Array(keys.length);
  for (let index = 0; index < keys.length; index++)
    ranks[index] = descending ? greatest - (keys[index] as number) : (keys[index] as number) - least;
  return { ranks, most: greatest - least };
}

/** Sorts the distinct keys, which needs no callback. */
function rankDistinct(keys: Value[], { numeric, descending }: Criterion): Ranking {
  const distinct = new Map<Value, number>();
  const ranks = new Uint32Array(keys.length);
  for (let index = 0; index < keys.length; index++) {
    const known = distinct.get(keys[index]);
    ranks[index] = known ?? distinct.size;
    if (known === undefined) distinct.set(keys[index], distinct.size);
  }
  const sorted = (numeric ? sortNumbers : sortTexts)([...distinct.keys()], descending);
  const places = new Uint32Array(sorted.length);
  for (let place = 0; place < sorted.length; place++) places[distinct.get(sorted[place]) as number] = place;
  for (let index = 0; index < keys.length; index++) ranks[index] = places[ranks[index]];
  return { ranks, most: sorted.length - 1 };
}

/** `keys` is filled on the way. Undefined if one is not a plain number or string, as the criterion needs. */
function rank(values: Value[], keys: Value[], criterion: Criterion): Ranking | undefined {
  const { key, numeric = false, descending = false } = criterion;
  for (let index = 0; index < values.length; index++) {
    const found = (keys[index] = converted(key(values[index]), numeric));
    if (numeric ? typeof found !== "number" || Number.isNaN(found) : typeof found !== "string") return undefined;
  }
  return (numeric ? rankIntegers(keys, descending) : undefined) ?? rankDistinct(keys, criterion);
}

/** Sorts by the first criterion, and then each run of ties by those that are left. */
function sortRanked(values: Value[], criteria: Criterion[]): Value[] {
  if (values.length < FEWEST_TO_RANK) return sortPairwise(values, criteria);
  const sorted = values.slice();
  const ranking = rank(values, sorted, criteria[0]);
  if (ranking === undefined) return sortPairwise(values, criteria);
  const { ranks, most } = ranking;
  const order = orderOfNaturals(ranks, most);
  for (let index = 0; index < order.length; index++) sorted[index] = values[order[index]];
  const rest = criteria.slice(1);
  for (let start = 0, end = 1; rest.length > 0 && start < order.length; start = end++) {
    while (end < order.length && ranks[order[end]] === ranks[order[start]]) end++;
    if (end - start === 1) continue;
    const ties = sortRanked(sorted.slice(start, end), rest);
    for (let index = start; index < end; index++) sorted[index] = ties[index - start];
  }
  return sorted;
}

export function sortByKeys(values: Value[], criteria: Criterion[]): Value[] {
  return sortRanked(keep(values), criteria);
}
