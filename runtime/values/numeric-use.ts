import type { ArrayValue } from "./array.ts";
import { NumifiedString } from "./dual.ts";
import type { Container } from "./elements.ts";
import type { HashValue } from "./hash.ts";
import { isNumeral } from "./numerals.ts";
import { isCell, type Scalar } from "./scalar.ts";
import type { Field } from "./shape.ts";
import { charactersOf, isText } from "./text.ts";
import type { Item, Value } from "./value.ts";

// A string that is used as a number is one from then on, to `++`, the bit operators and whatever looks at a scalar's flags.
// These read an operand, and leave that mark in its place.

/** Reading and writing a cell with other magic would show. */
function mark(cell: Scalar): void {
  if (isText(cell.value) && (cell.magic === undefined || cell.magic.transparent))
    cell.value = new NumifiedString(cell.value);
}

/** `$x = numeric($x)`, for a variable with or without a cell. */
export function numeric<T extends Item>(item: T): T | NumifiedString {
  return typeof item === "number" ? item : marked(item);
}

/** The same for the operand of `-`, which only changes the sign before a word. */
export function negatable<T extends Item>(item: T): T | NumifiedString {
  if (typeof item === "number") return item;
  const value = isCell(item) ? item.value : item;
  const text = isText(value) ? charactersOf(value) : "";
  return /^[+A-Za-z_]/.test(text) || (text[0] === "-" && !isNumeral(text)) ? item : marked(item);
}

function marked<T extends Item>(item: T): T | NumifiedString {
  if (isText(item)) return new NumifiedString(item);
  if (isCell(item)) mark(item);
  return item;
}

export function numericIn(item: Item): Value {
  if (!isCell(item)) return item;
  if (typeof item.value !== "number") mark(item);
  return item.get();
}

/** The same for an operator that takes an `Unfetched`. */
export function operandIn(cell: Scalar): Value {
  if (typeof cell.value !== "number") mark(cell);
  const { magic } = cell;
  return magic === undefined ? cell.value : magic.unfetched ? magic.unfetched(cell) : magic.get(cell);
}

function markedAt(container: Container, key: Value, value: Value): Value {
  if (!isText(value) || container.magical === true || typeof key === "object" || key === undefined) return value;
  const item = container.item(key);
  if (isCell(item)) return numericIn(item);
  return container.replaceItem(key, new NumifiedString(value));
}

export function numericElement(array: ArrayValue, index: Value): Value {
  const value = array.get(index);
  return typeof value === "number" ? value : markedAt(array, index, value);
}

export function numericValue(hash: HashValue, key: Value): Value {
  const value = hash.get(key);
  return typeof value === "number" ? value : markedAt(hash, key, value);
}

export function numericField(hash: HashValue, field: Field): Value {
  const value = hash.field(field);
  return typeof value === "number" ? value : markedAt(hash, field.name, value);
}

/** The elements of an array that is sorted by number. */
export function numericElements(array: ArrayValue): Value[] {
  const values = array.values();
  for (let index = 0; index < values.length; index++)
    if (typeof values[index] !== "number") values[index] = markedAt(array, index, values[index]);
  return values;
}

/** Keeps the mark for a constant that is worked out anew each time, so that it is warned of only once. */
export function numericConstant(): { of(value: Value): Value } {
  let last: NumifiedString | undefined;
  return {
    of(value: Value): Value {
      if (!isText(value)) return value;
      if (last === undefined || charactersOf(last.text) !== charactersOf(value)) last = new NumifiedString(value);
      return last;
    },
  };
}
