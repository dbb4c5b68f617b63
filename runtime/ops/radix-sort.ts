import { mergeSort, sortRange } from "./merge-sort.ts";

// Sorts that deal items into buckets. Comparing two strings calls into the host, which costs several times as much as reading a byte.

/** Fewer strings than this are not worth a pass over the buckets. */
const FEWEST = 40;
/** Strings that agree for longer than this are compared whole. */
const DEEPEST = 24;
const DIGIT_BITS = 9;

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

/** Sorts strings of bytes in place. */
export function radixSort(strings: string[]): void {
  if (strings.length < FEWEST) return void mergeSort(strings, inOrder);
  const spare = strings.slice();
  const buckets = new Uint16Array(strings.length);
  /** For a range of strings that agree up to `depth`. */
  const sortFrom = (start: number, end: number, depth: number): void => {
    if (end - start < FEWEST || depth > DEEPEST) return sortRange(strings, spare, start, end, inOrder);
    const places = new Array<number>(257).fill(0);
    for (let index = start; index < end; index++) {
      const text = (spare[index] = strings[index]);
      // Bucket 0 is for the strings that end here.
      places[(buckets[index] = depth < text.length ? text.charCodeAt(depth) + 1 : 0)]++;
    }
    accumulate(places, start);
    for (let index = start; index < end; index++) strings[places[buckets[index]]++] = spare[index];
    for (let bucket = 1; bucket < places.length; bucket++)
      if (places[bucket] - places[bucket - 1] > 1) sortFrom(places[bucket - 1], places[bucket], depth + 1);
  };
  sortFrom(0, strings.length, 0);
}

/** The indexes of natural numbers, in the order of the numbers and then their own. `most` is the greatest. */
export function orderOfNaturals(keys: Uint32Array, most: number): Uint32Array {
  let order = new Uint32Array(keys.length);
  let spare = new Uint32Array(keys.length);
  for (let index = 0; index < keys.length; index++) order[index] = index;
  const mask = 2 ** DIGIT_BITS - 1;
  for (let shift = 0; most >= 2 ** shift; shift += DIGIT_BITS) {
    const places = new Array<number>(mask + 1).fill(0);
    for (let index = 0; index < keys.length; index++) places[(keys[index] >>> shift) & mask]++;
    accumulate(places, 0);
    for (let index = 0; index < keys.length; index++)
      spare[places[(keys[order[index]] >>> shift) & mask]++] = order[index];
    [order, spare] = [spare, order];
  }
  return order;
}
