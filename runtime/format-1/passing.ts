import { call } from "../symbols/calls.ts";
import type { Glob } from "../symbols/glob.ts";
import { fieldAlias } from "../symbols/lending.ts";
import type { ArrayValue } from "../values/array.ts";
import type { Container } from "../values/elements.ts";
import { elementAlias } from "../values/elements.ts";
import type { HashValue } from "../values/hash.ts";
import type { Field } from "../values/shape.ts";
import type { Context, Item, Result, Value } from "../values/value.ts";

// Passing an element moves it to a cell for good. A sub that starts by copying its arguments can have the bare value.

function wantsValues(callee: Glob, container: Container): boolean {
  return callee.slots.code?.traits.copies === true && !container.magical;
}

export function elementFor(callee: Glob, container: Container, key: Value): Item {
  return wantsValues(callee, container) ? container.get(key) : elementAlias(container, key);
}

export function elementsFor(callee: Glob, array: ArrayValue): Item[] {
  return wantsValues(callee, array) ? array.values() : array.aliases();
}

export function fieldFor(callee: Glob, hash: HashValue, field: Field): Item {
  return wantsValues(callee, hash) ? hash.field(field) : fieldAlias(hash, field);
}

/** A call of a sub with an empty prototype, which is likely a constant. */
export function callConstant(callee: Glob, context: Context): Result {
  const values = callee.slots.code?.traits.constant;
  return values?.length === 1 ? values[0] : call(callee, [], context);
}
