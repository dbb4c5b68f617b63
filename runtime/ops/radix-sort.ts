import { mergeSort, sortRange } from "./merge-sort.ts";

// Sorts that deal items into buckets. Comparing two strings calls into the host, which costs several times as much as reading a byte.

/** Fewer strings than this are not worth a pass over the buckets. */
const FEWEST = 40;
/** Strings that agree for longer than this are compared whole. */
const DEEPEST = 24;
const DIGIT_BITS = 9;
const DIGIT_MASK = 2 ** DIGIT_BITS - 1;

/** Turns how many items each bucket has into where it starts. */
function accumulate(places: number[], start: number): void {
  for (let bucket = 0, place = start; bucket < places.length; bucket++) {
    place += places[bucket];
    places[bucket] = place - places[bucket];
  }
}

function inOrder(left: string, right: string): number {
  return left > right ? 1 : 0;
}

// V8 keeps the code that it made on entering a long loop, even once that fails at what follows the loop. So each has a function.

/** Notes each string's bucket, and gives how many each bucket has. Bucket 0 is for the strings that end at `depth`. */
function countBytes(strings: string[], buckets: Uint16Array, start: number, end: number, depth: number): number[] {
  const counts = new Array<number>(257).fill(0);
  for (let index = start; index < end; index++) {
    const text = strings[index];
    counts[(buckets[index] = depth < text.length ? text.charCodeAt(depth) + 1 : 0)]++;
  }
  return counts;
}

function copyRange(from: string[], to: string[], start: number, end: number): void {
  for (let index = start; index < end; index++) to[index] = from[index];
}

function deal(from: string[], to: string[], buckets: Uint16Array, places: number[], start: number, end: number): void {
  for (let index = start; index < end; index++) to[places[buckets[index]]++] = from[index];
}

/** Sorts strings of bytes in place. */
export function radixSort(strings: string[]): void {
  if (strings.length < FEWEST) return void mergeSort(strings, inOrder);
  const spare = strings.slice();
  const buckets = new Uint16Array(strings.length);
  /** For a range of strings that agree up to `depth`. */
  const sortFrom = (start: number, end: number, depth: number): void => {
    if (end - start < FEWEST || depth > DEEPEST) return sortRange(strings, spare, start, end, inOrder);
    const places = countBytes(strings, buckets, start, end, depth);
    const areAlike = places[buckets[start]] === end - start;
    if (areAlike) return buckets[start] === 0 ? undefined : sortFrom(start, end, depth + 1);
    accumulate(places, start);
    copyRange(strings, spare, start, end);
    deal(spare, strings, buckets, places, start, end);
    for (let bucket = 1; bucket < places.length; bucket++)
      if (places[bucket] - places[bucket - 1] > 1) sortFrom(places[bucket - 1], places[bucket], depth + 1);
  };
  sortFrom(0, strings.length, 0);
}

function countDigits(keys: Uint32Array, shift: number): number[] {
  const counts = new Array<number>(DIGIT_MASK + 1).fill(0);
  for (let index = 0; index < keys.length; index++) counts[(keys[index] >>> shift) & DIGIT_MASK]++;
  return counts;
}

/** `order` is undefined at first, for the indexes in their own order. */
function dealIndexes(
  order: Uint32Array | undefined,
  to: Uint32Array,
  keys: Uint32Array,
  shift: number,
  places: number[],
): void {
  for (let position = 0; position < keys.length; position++) {
    const index = order === undefined ? position : order[position];
    to[places[(keys[index] >>> shift) & DIGIT_MASK]++] = index;
  }
}

/** The indexes of natural numbers, in the order of the numbers and then their own. `most` is the greatest. */
export function orderOfNaturals(keys: Uint32Array, most: number): Uint32Array {
  let order: Uint32Array | undefined;
  let spare: Uint32Array | undefined;
  for (let shift = 0; order === undefined || most >= 2 ** shift; shift += DIGIT_BITS) {
    const places = countDigits(keys, shift);
    const next: Uint32Array = spare ?? new Uint32Array(keys.length);
    accumulate(places, 0);
    dealIndexes(order, next, keys, shift, places);
    spare = order;
    order = next;
  }
  return order;
}

/** How far each of some keys lies from the first in their sorted order, and the greatest such distance. */
export interface Ranking {
  ranks: Uint32Array;
  most: number;
}

/** The least and the greatest. Undefined unless all are integers. */
function extremesOf(keys: readonly unknown[]): [number, number] | undefined {
  let least = Infinity;
  let greatest = -Infinity;
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] as number;
    if (!Number.isSafeInteger(key)) return undefined;
    if (key < least) least = key;
    if (key > greatest) greatest = key;
  }
  return [least, greatest];
}

function distances(keys: readonly number[], origin: number): Uint32Array {
  const ranks = new Uint32Array(keys.length);
  for (let index = 0; index < keys.length; index++) ranks[index] = Math.abs(keys[index] - origin);
  return ranks;
}

/** Integers that lie close enough together are their own ranks. */
export function rankIntegers(keys: readonly unknown[], descending: boolean): Ranking | undefined {
  const [least, greatest] = extremesOf(keys) ?? [0, Infinity];
  if (greatest - least >= 2 ** 32) return undefined;
  return { ranks: distances(keys as number[], descending ? greatest : least), most: greatest - least };
}

/** Fills `sorted` with the items at these indexes. */
export function arrange<T>(items: readonly T[], order: Uint32Array, sorted: T[]): T[] {
  for (let index = 0; index < order.length; index++) sorted[index] = items[order[index]];
  return sorted;
}
