import type { Glob } from "../symbols/glob.ts";
import { isTrue, toFloat } from "../values/convert.ts";
import { NumifiedString } from "../values/dual.ts";
import { hooks, type Overloading } from "../values/hooks.ts";
import { keep } from "../values/lifetime.ts";
import { formatNumber, isNumeral, numberIn } from "../values/numerals.ts";
import type { Value } from "../values/value.ts";
import { pendingNames } from "../values/warnings.ts";
import { compareNumbers, compareTexts } from "./comparison.ts";
import { naturalSort } from "./natural-sort.ts";
import type { OperandNotes } from "./operands.ts";
import { arrange, orderOfNaturals, type Ranking, rankIntegers } from "./radix-sort.ts";
import { sortNumbers, sortTexts, sortWith } from "./sort.ts";
import { bindScalar, restoreScalar, saveScalar } from "./topic.ts";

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
  if (key instanceof NumifiedString) return converted(key.text, numeric);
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
  return naturalSort(
    values.map((_, index) => index),
    order as Order,
  ).map((index) => values[index]);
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

/** False if a key is not a plain number or string, as the criterion needs. */
function findKeys(values: Value[], keys: Value[], { key, numeric = false }: Criterion): boolean {
  for (let index = 0; index < values.length; index++) {
    const found = (keys[index] = converted(key(values[index]), numeric));
    if (numeric ? typeof found !== "number" || Number.isNaN(found) : typeof found !== "string") return false;
  }
  return true;
}

/** Sorts each run of values with the same rank. */
function breakTies(sorted: Value[], order: Uint32Array, ranks: Uint32Array, criteria: Criterion[]): void {
  for (let start = 0, end = 1; start < order.length; start = end++) {
    while (end < order.length && ranks[order[end]] === ranks[order[start]]) end++;
    if (end - start === 1) continue;
    const ties = sortRanked(sorted.slice(start, end), criteria);
    for (let index = start; index < end; index++) sorted[index] = ties[index - start];
  }
}

/** Sorts by the first criterion, and then ties by those that are left. */
function sortRanked(values: Value[], criteria: Criterion[]): Value[] {
  const [criterion] = criteria;
  const keys = values.length < FEWEST_TO_RANK ? undefined : values.slice();
  if (!keys || !findKeys(values, keys, criterion)) return sortPairwise(values, criteria);
  const integers = criterion.numeric ? rankIntegers(keys, criterion.descending === true) : undefined;
  const { ranks, most } = integers ?? rankDistinct(keys, criterion);
  const order = orderOfNaturals(ranks, most);
  const sorted = arrange(values, order, keys);
  if (criteria.length > 1) breakTies(sorted, order, ranks, criteria.slice(1));
  return sorted;
}

export function sortByKeys(values: Value[], criteria: Criterion[]): Value[] {
  return sortRanked(keep(values), criteria);
}

/** Thrown where working a key out would run Perl code or warn, which perl would do at each comparison. */
const UNUSUAL = {};

function giveUp(): never {
  throw UNUSUAL;
}

const NO_OVERLOADING: Overloading = { convert: giveUp, iterate: giveUp, unary: giveUp, binary: giveUp };

/** A shorter list takes too few comparisons to repay the finding of keys. */
const FEWEST_KEYED = 6;

/** `sortWith`, for a comparator that only compares keys. Each `key` reads its `variable`. */
export function sortWithKeys(
  values: Value[],
  a: Glob,
  b: Glob,
  comparator: () => Value,
  criteria: (Omit<Criterion, "key"> & { variable: Glob; key(): Value })[],
): Value[] {
  if (values.length < FEWEST_KEYED) return sortWith(values, a, b, comparator);
  const { warn, die, isolate, overloading } = hooks;
  const saved = [saveScalar(a), saveScalar(b)];
  const bound = criteria.map(({ variable, key, numeric, descending }) => ({
    key(item: Value): Value {
      bindScalar(variable, item);
      return key();
    },
    numeric,
    descending,
  }));
  hooks.warn = hooks.die = hooks.isolate = giveUp;
  if (overloading) hooks.overloading = NO_OVERLOADING;
  try {
    return sortByKeys(values.slice(), bound);
  } catch (thrown) {
    if (thrown !== UNUSUAL) throw thrown;
    pendingNames().names.length = 0;
  } finally {
    hooks.warn = warn;
    hooks.die = die;
    hooks.isolate = isolate;
    hooks.overloading = overloading;
    restoreScalar(a, saved[0]);
    restoreScalar(b, saved[1]);
  }
  return sortWith(values, a, b, comparator);
}
