import { isTrue, toFloat } from "../values/convert.ts";
import { keep } from "../values/lifetime.ts";
import { formatNumber, isNumeral, numberIn } from "../values/numerals.ts";
import type { Value } from "../values/value.ts";
import { compareNumbers, compareTexts } from "./comparison.ts";
import { mergeSort } from "./merge-sort.ts";
import type { OperandNotes } from "./operands.ts";
import { sortNumbers, sortTexts } from "./sort.ts";

/** One part of a comparator such as `$b->{score} <=> $a->{score} || $a->{name} cmp $b->{name}`. */
export interface Criterion {
  key(item: Value): Value;
  numeric?: boolean;
  descending?: boolean;
  notes?: OperandNotes;
}

const FEWEST_TO_GROUP = 12;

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

/** The values by their keys. Undefined if a key is not a plain number or string, as the criterion needs. */
function grouped(values: Value[], { key, numeric = false }: Criterion): Map<Value, Value[]> | undefined {
  const groups = new Map<Value, Value[]>();
  for (let index = 0; index < values.length; index++) {
    const found = converted(key(values[index]), numeric);
    if (numeric ? typeof found !== "number" || Number.isNaN(found) : typeof found !== "string") return undefined;
    const group = groups.get(found);
    if (group === undefined) groups.set(found, [values[index]]);
    else group.push(values[index]);
  }
  return groups;
}

/** Sorts the distinct keys, which needs no callback, and then each group of ties by the criteria that are left. */
function sortGroups(values: Value[], criteria: Criterion[]): Value[] {
  if (values.length < 2 || criteria.length === 0) return values;
  const [first, ...rest] = criteria;
  const groups = values.length >= FEWEST_TO_GROUP ? grouped(values, first) : undefined;
  if (groups === undefined) return sortPairwise(values, criteria);
  let next = 0;
  for (const key of (first.numeric ? sortNumbers : sortTexts)([...groups.keys()], first.descending)) {
    const group = groups.get(key) as Value[];
    for (const value of group.length > 1 ? sortGroups(group, rest) : group) values[next++] = value;
  }
  return values;
}

export function sortByKeys(values: Value[], criteria: Criterion[]): Value[] {
  return sortGroups(keep(values), criteria);
}
