import { Arguments } from "../values/arguments.ts";
import type { ArrayValue } from "../values/array.ts";
import type { Callee } from "../values/code.ts";
import { type Container, elementAlias, fetchedAlias, fixedIndex, passedValues, vacate } from "../values/elements.ts";
import type { HashValue } from "../values/hash.ts";
import { isCell, literalCell, promote, readOnly } from "../values/scalar.ts";
import type { Field } from "../values/shape.ts";
import type { Item, Value } from "../values/value.ts";

// Passing a variable or an element moves it to a cell for good, so that is done only for a callee that could tell.
// `positions` is the set of those at which the argument may stand.

/** @inline */
function mayChange({ convention }: Callee, positions: number, item: Item): boolean {
  if ((convention.changes & positions) !== 0) return true;
  return (convention.touches & positions) !== 0 && (item === undefined || typeof item === "string");
}

/** `$x = lend(callee, positions, $x)`, for a variable that nothing else can reach while it has no cell. */
export function lend(callee: Callee, positions: number, item: Item): Item {
  return (callee.convention.tells & positions) === 0 || !mayChange(callee, positions, item) ? item : promote(item);
}

/** Whether the element that holds this item must be passed as itself. */
export function needsAlias(callee: Callee, positions: number, item: Item): boolean {
  if ((callee.convention.tells & positions) === 0 || isCell(item)) return false;
  return (callee.convention.watches & positions) !== 0 || mayChange(callee, positions, item);
}

export function lendElement(callee: Callee, positions: number, container: Container, given: Value): Item {
  const key = typeof given !== "number" && container.isArray === true ? fixedIndex(given) : given;
  if ((callee.convention.tells & positions) === 0 && container.magical !== true)
    return container.get(key) ?? vacate(container, key);
  const isPlainKey = typeof key === "number" || (typeof key === "string" && container.isArray !== true);
  if (container.magical === true || !isPlainKey) return elementAlias(container, key);
  const item = storedItem(container, key);
  return needsAlias(callee, positions, item) ? elementAlias(container, key) : item;
}

export function lendField(callee: Callee, positions: number, hash: HashValue, field: Field): Item {
  const item = hash.peek(field);
  if (item === undefined) return lendElement(callee, positions, hash, field.name);
  return needsAlias(callee, positions, item) ? hash.fieldCell(field) : item;
}

export function lendElements(callee: Callee, positions: number, array: ArrayValue): Item[] {
  const { tells, changes, touches } = callee.convention;
  if ((tells & positions) === 0 && (array as Container).magical !== true)
    // What is handed on from `@_` may be yet to be fetched.
    return array instanceof Arguments && !array.owning ? array.aliases() : passedValues(array);
  return ((changes | touches) & positions) === 0
    ? array.aliases()
    : (callee.convention.itemsOf?.(array) ?? array.cells());
}

/** A constant whose position is not known when compiling. */
export function lendLiteral(callee: Callee, positions: number, value: Value): Item {
  return (callee.convention.changes & positions) === 0 ? value : literalCell(value);
}

/** An element as it is stored: its cell if it has one. Fetching it runs no Perl. */
export function storedItem(container: Container, key: Value): Item {
  return container.magical === true ? container.cell(key) : container.item(key);
}

export function storedField(hash: HashValue, field: Field): Item {
  return hash.peek(field) ?? storedItem(hash, field.name);
}

/** `elementAlias` for a constant key. */
export function fieldAlias(hash: HashValue, field: Field): Item {
  return hash.fieldCell(field) ?? elementAlias(hash, field.name);
}

/** An element that perl only fetches, and so does not create. */
export function lendFetched(callee: Callee, positions: number, container: Container, key: Value): Item {
  if ((callee.convention.tells & positions) !== 0) return fetchedAlias(container, key);
  return (
    container.get(key) ??
    (container.magical || typeof key === "object" || container.has(key ?? "") ? undefined : readOnly(undefined))
  );
}

/** Whether the callee may assign to an argument that is made for the call, such as a `substr`. */
export function mayAssign(callee: Callee, positions: number): boolean {
  return (callee.convention.changes & positions) !== 0;
}
