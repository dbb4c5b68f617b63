// What a Perl object holds, whatever it is made of.

import type { Instance } from "../ops/classes.ts";
import { ArrayValue } from "../values/array.ts";
import { toCharacters } from "../values/convert.ts";
import { HashValue } from "../values/hash.ts";
import { Referent } from "../values/referent.ts";
import { valueIn } from "../values/scalar.ts";
import type { Item, Value } from "../values/value.ts";

const INDEX = /^(0|[1-9]\d*)$/;

/** The fields of an object of the `class` feature. Of two with one name, that of the subclass. */
export function declaredFields(value: Value): Map<string, Item> {
  if (!(value instanceof Referent) || value.type !== "OBJECT") return new Map();
  const { kind, fields } = value as Instance;
  return new Map(kind.plan?.fields.map(({ name }, index) => [name, fields[index]]));
}

/** A hash's keys, an array's indexes, or the names of a class's fields. It leaves `each` where it is, unless the hash is tied. */
export function fieldNames(value: Value): string[] {
  if (value instanceof HashValue)
    return "magical" in value ? value.keys().map((key) => toCharacters(key)) : value.names();
  if (value instanceof ArrayValue) return Array.from({ length: value.size() }, (_element, index) => `${index}`);
  return [...declaredFields(value).keys()];
}

export function hasField(value: Value, name: string): boolean {
  if (value instanceof HashValue) return value.has(name);
  if (value instanceof ArrayValue) return INDEX.test(name) && Number(name) < value.size();
  return declaredFields(value).has(name);
}

/** A field that exists. */
export function fieldOf(value: Value, name: string): Value {
  if (value instanceof HashValue) return value.get(name);
  if (value instanceof ArrayValue) return value.get(Number(name));
  return valueIn(declaredFields(value).get(name));
}

export function hasFields(referent: Referent): boolean {
  return referent instanceof HashValue || referent instanceof ArrayValue || referent.type === "OBJECT";
}
