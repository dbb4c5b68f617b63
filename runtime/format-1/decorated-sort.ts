import { sortByKeys } from "../ops/sort-keys.ts";
import type { ArrayValue } from "../values/array.ts";
import { nested } from "../values/lifetime.ts";
import { longList } from "../values/lists.ts";
import type { Item, Value } from "../values/value.ts";

// The Schwartzian transform in a program that counts nothing. Each row is taken apart as it is made, and so dies young.

/** The elements at these indexes of the row that `decorate` makes of each item, as a list for each index. */
export function columnsOf(items: Item[], decorate: (item: Item) => ArrayValue, indexes: number[]): Value[][] {
  const columns = indexes.map((_, place) => (place === 0 ? (items as Value[]) : longList<Value>(items.length)));
  nested(() => {
    for (let position = 0; position < items.length; position++) {
      const row = decorate(items[position]);
      for (let place = 0; place < indexes.length; place++) columns[place][position] = row.get(indexes[place]);
    }
  });
  return columns;
}

function positions(count: number): Value[] {
  const all = longList<Value>(count);
  for (let position = 0; position < count; position++) all[position] = position;
  return all;
}

/** The first column, sorted by the others in turn. */
export function sortColumns(
  [values, ...keys]: Value[][],
  orders: { numeric: boolean; descending: boolean }[],
): Value[] {
  const criteria = orders.map((order, place) => ({ ...order, key: (row: Value): Value => keys[place][row as number] }));
  const sorted = sortByKeys(positions(values.length), criteria);
  for (let index = 0; index < sorted.length; index++) sorted[index] = values[sorted[index] as number];
  return sorted;
}
