import type { ArrayValue } from "../values/array.ts";
import { toCharacters } from "../values/convert.ts";
import type { Container } from "../values/elements.ts";
import type { HashValue } from "../values/hash.ts";
import { Scalar } from "../values/scalar.ts";
import type { Item, Value } from "../values/value.ts";

// For modules that walk data and care which scalars are shared or weak. Only an element that has a cell can be either.

export function arrayItem(array: ArrayValue, index: number): Item {
  const item = array.items[array.offset + index];
  return item instanceof Scalar && !(array as Container).magical ? item : array.get(index);
}

export function hashItem(hash: HashValue, key: Value): Item {
  const item = hash.read(toCharacters(key));
  return item instanceof Scalar && !(hash as Container).magical ? item : hash.get(key);
}
