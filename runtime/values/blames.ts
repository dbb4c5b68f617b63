import type { Container } from "./elements.ts";
import type { HashValue } from "./hash.ts";
import { elementName, isFound, noteUndefined } from "./operand-names.ts";
import { isCell, isSingleton } from "./scalar.ts";
import type { Item, Value } from "./value.ts";

// Finding the names for the undefined items of a list that `grep`, `reverse` or the like has handed on.

/**
 * What is known of one item: its name if it is undefined, an empty one if it may be undefined and has none, and false if it is
 * defined. Null stands for any number of unknown items.
 */
export type Blame = string | false | null;

function isUndefined(item: Item): boolean {
  return item === undefined || (isCell(item) && item.value === undefined);
}

export function scalarBlames(name: string, item: Item): Blame[] {
  return [isUndefined(item) && (isCell(item) && isSingleton(item) ? "" : name)];
}

export function elementBlames(name: string, container: Container, given?: Value[], pairs?: boolean): Blame[] {
  if (container.magical) return [null];
  const keys = given ?? (container.isArray ? [...new Array(container.size()).keys()] : (container as HashValue).keys());
  const blames = keys.map(
    (key) => isUndefined(container.item(key)) && (isFound(container, key) ? elementName(name, key) : ""),
  );
  return pairs || (!given && !container.isArray) ? blames.flatMap((blame) => [false, blame]) : blames;
}

/** Of a list whose items are no longer in known places. */
export function mingledBlames(blames: Blame[]): Blame[] {
  return [null, ...blames];
}

export function slicedBlames(indexes: Value[], blames: Blame[]): Blame[] {
  if (!blames.includes(null)) return indexes.map((index) => blames.at(Number(index)) ?? "");
  const isPastEnd = blames.lastIndexOf(null) === 0 && indexes.every((index) => Number(index) >= blames.length - 1);
  if (isPastEnd) return indexes.map(() => "");
  return Number(indexes[0]) < 0 ? blames.reverse() : blames;
}

export function noteBlames(values: Value[], blames: Blame[], fallback: string): Value[] {
  const isAligned = !blames.includes(null) && blames.length === values.length;
  const count = values.filter((value) => value === undefined).length;
  const named = blames.filter((blame) => blame);
  // Otherwise they go to the undefined values in turn, and the nameless count only where the others are too few.
  const inTurn = isAligned
    ? blames.filter((_, index) => values[index] === undefined)
    : named.length >= count
      ? named
      : blames.filter((blame) => typeof blame === "string");
  for (let index = 0; index < count; index++) noteUndefined(inTurn[index % inTurn.length] || fallback);
  return values;
}
