/** Runs this short are sorted by insertion. */
const RUN = 6;

export type Order<T> = (left: T, right: T) => number;

function insertionSort<T>(items: T[], start: number, end: number, order: Order<T>): void {
  for (let next = start + 1; next < end; next++) {
    const item = items[next];
    let slot = next;
    for (; slot > start && order(items[slot - 1], item) > 0; slot--) items[slot] = items[slot - 1];
    items[slot] = item;
  }
}

/** `spare` has room for half the range. */
export function sortRange<T>(items: T[], spare: T[], start: number, end: number, order: Order<T>): void {
  if (end - start <= RUN) return insertionSort(items, start, end, order);
  const middle = (start + end) >> 1;
  sortRange(items, spare, start, middle, order);
  sortRange(items, spare, middle, end, order);
  if (!(order(items[middle - 1], items[middle]) > 0)) return;
  const count = middle - start;
  for (let index = 0; index < count; index++) spare[index] = items[start + index];
  let left = 0;
  let right = middle;
  let slot = start;
  while (left < count && right < end)
    items[slot++] = order(spare[left], items[right]) > 0 ? items[right++] : spare[left++];
  while (left < count) items[slot++] = spare[left++];
}

/** Stable and in place, for an order that is consistent. JavaScript's own sort calls back more slowly, and puts undefined last without asking. */
export function mergeSort<T>(items: T[], order: Order<T>): T[] {
  sortRange(items, items.slice(0, (items.length + 1) >> 1), 0, items.length, order);
  return items;
}
