import type { ArrayValue } from "../values/array.ts";
import { cellIn, isCell } from "../values/scalar.ts";
import type { Item } from "../values/value.ts";

/**
 * Finds the elements that `map` or `grep` has yet to come to, in an array that has been reshaped, and puts their cells among the
 * `listed` items. One without a cell is known by its value. Of equal ones, those at the end are taken to be the last in the list.
 */
export function relocate(listed: Item[], from: number, { items, offset }: ArrayValue): void {
  const slots = new Map<Item, number[]>();
  for (let slot = offset; slot < items.length; slot++)
    if (!slots.get(items[slot])?.push(slot)) slots.set(items[slot], [slot]);
  for (let index = listed.length - 1; index >= from; index--) {
    const slot = isCell(listed[index]) ? undefined : slots.get(listed[index])?.pop();
    if (slot !== undefined && slot in items) listed[index] = cellIn(items, slot);
  }
}
