import { mergeSort } from "./merge-sort.ts";

/** Fewer strings than this are not worth a pass over the buckets. */
const FEWEST = 40;
/** Strings that agree for longer than this are compared whole. */
const DEEPEST = 24;

function inOrder(left: string, right: string): number {
  return left > right ? 1 : 0;
}

/** Sorts a range of strings that agree up to `depth`, by dealing them into a bucket for each next byte. */
function sortFrom(strings: string[], start: number, end: number, depth: number): void {
  const given = strings.slice(start, end);
  if (given.length < FEWEST || depth > DEEPEST) {
    mergeSort(given, inOrder);
    for (let index = 0; index < given.length; index++) strings[start + index] = given[index];
    return;
  }
  // Bucket 0 is for the strings that end here.
  const buckets = given.map((text) => (depth < text.length ? text.charCodeAt(depth) + 1 : 0));
  const places = new Array<number>(257).fill(0);
  for (let index = 0; index < buckets.length; index++) places[buckets[index]]++;
  for (let bucket = 0, place = start; bucket < places.length; bucket++) {
    place += places[bucket];
    places[bucket] = place - places[bucket];
  }
  for (let index = 0; index < given.length; index++) strings[places[buckets[index]]++] = given[index];
  for (let bucket = 1; bucket < places.length; bucket++)
    if (places[bucket] - places[bucket - 1] > 1) sortFrom(strings, places[bucket - 1], places[bucket], depth + 1);
}

/** Sorts strings of bytes in place. Comparing two calls into the host, which costs several times as much as reading a byte. */
export function radixSort(strings: string[]): void {
  sortFrom(strings, 0, strings.length, 0);
}
