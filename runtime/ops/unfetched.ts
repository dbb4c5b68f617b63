import type { ArrayValue } from "../values/array.ts";
import type { Container } from "../values/elements.ts";
import type { HashValue } from "../values/hash.ts";
import { valueIn } from "../values/scalar.ts";
import type { Item, Value } from "../values/value.ts";
import { pairAliases, pairsOf, slice } from "./containers.ts";

// Lists of values, in which the elements of a tied container are cells that are yet to be fetched.

let hasListedCells = false;

function listsCells(container: Container): boolean {
  if (container.magical !== true) return false;
  hasListedCells = true;
  return true;
}

export function unfetchedElements(array: ArrayValue): Item[] {
  return listsCells(array) ? array.aliases() : array.values();
}

export function unfetchedPairs(hash: HashValue): Item[] {
  return listsCells(hash) ? pairAliases(hash) : pairsOf(hash);
}

export function unfetchedSlice(container: Container, keys: Value[]): Item[] {
  return listsCells(container) ? keys.map((key) => container.cell(key)) : slice(container, keys);
}

/** Fetches so many, and leaves the others undefined. Those from `copiedFrom` on go first, with one that is not needed. */
export function fetchFirst(items: Item[], count: number = items.length, copiedFrom: number = count + 1): Value[] {
  if (!hasListedCells) return items as Value[];
  for (let index = copiedFrom; index <= count && index < items.length; index++) items[index] = valueIn(items[index]);
  const skipped = copiedFrom > count ? 0 : copiedFrom - 1;
  return items.map((item, index) => (index < count && index >= skipped ? valueIn(item) : undefined));
}
