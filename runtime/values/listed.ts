import { type Container, fetchedAlias } from "./elements.ts";
import type { HashValue } from "./hash.ts";
import { noteCell, noteUndefined } from "./operand-names.ts";
import { Referent } from "./referent.ts";
import { cellFor, isCell } from "./scalar.ts";
import type { Field } from "./shape.ts";
import type { Item, Value } from "./value.ts";

/** The value of a variable for an operator that takes an `Unfetched`. Its `name`, if given, is noted where it is undefined. */
export function listed(item: Item, name?: string): Value {
  if (!isCell(item)) return item ?? (name === undefined ? item : noteUndefined(name));
  const { magic } = item;
  const value = magic === undefined ? item.value : magic.unfetched ? magic.unfetched(item, name) : magic.get(item);
  return value ?? (name === undefined ? value : noteCell(name, item));
}

/** Finds an element that is read only after later operands have run. One with a value needs no cell for that. */
export function fieldToRead(hash: HashValue, field: Field): Item {
  return hash.peek(field) ?? cellFor(fetchedAlias(hash, field.name));
}

/** What has become of the element that was `found`. */
export function fieldAgain(hash: HashValue, field: Field, found: Item): Item {
  return isCell(found) ? found : (hash.peek(field) ?? (hash.has(field.name) ? hash.get(field.name) : found));
}

/** The same for the pairs of a hash, or its `values` at some `keys`. */
export function valuesAgain(hash: HashValue, values: Value[], keys?: Value[]): Value[] {
  if ((hash as Container).magical) return values;
  for (let index = keys ? 0 : 1; index < values.length; index += keys ? 1 : 2) {
    const key = keys ? keys[index] : values[index - 1];
    if (values[index] === undefined || key instanceof Referent) continue;
    values[index] = hash.get(key ?? "") ?? (hash.has(key ?? "") ? undefined : values[index]);
  }
  return values;
}
