import type { ArrayValue } from "../values/array.ts";
import { longList } from "../values/lists.ts";
import type { Item } from "../values/value.ts";

// V8 gives each long list fresh pages, and touching those takes longer than most loops over them. So the storage of a
// long list that a loop is done with serves for the next `grep` over a range.

const LONG = 16_000;
const MOST_SPARES = 4;

const spares: Item[][] = [];

/** Room for a list, every item of which the caller sets. */
export function roomFor<T extends Item>(size: number): T[] {
  const index = size < LONG ? -1 : spares.findIndex(({ length }) => length >= size && length < 2 * size);
  if (index < 0) return longList<T>(size);
  const [spare] = spares.splice(index, 1);
  spare.length = size;
  return spare as T[];
}

/** Takes a list that nothing refers to any more. */
export function recycle(list: Item[]): void {
  if (list.length >= LONG && spares.push(list.fill(0)) > MOST_SPARES) spares.shift();
}

/** The same for a variable at the end of its scope, where nothing is counted. */
export function recycleArray(array: ArrayValue): void {
  recycle(array.items);
  array.items = [];
  array.offset = 0;
}
