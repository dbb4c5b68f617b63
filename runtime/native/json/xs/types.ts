import { ArrayValue } from "../../../values/array.ts";
import { toCharacters, toInteger } from "../../../values/convert.ts";
import { fail } from "../../../values/errors.ts";
import { HashValue } from "../../../values/hash.ts";
import { isBlessed, Referent } from "../../../values/referent.ts";
import { ScalarReference } from "../../../values/scalar.ts";
import type { Value } from "../../../values/value.ts";

// The specifications of Cpanel::JSON::XS::Type. Undefined stands for none.

export const [BOOL, INT, FLOAT, STRING, NULL] = [1, 2, 3, 4, 256];

export const TYPE_HOME = "Cpanel::JSON::XS::Type";

export function typeConstants(): Record<string, Value> {
  const constants: Record<string, Value> = { JSON_TYPE_NULL: NULL, JSON_TYPE_CAN_BE_NULL: NULL };
  for (const [name, type] of Object.entries({ BOOL, INT, FLOAT, STRING })) {
    constants[`JSON_TYPE_${name}`] = type;
    constants[`JSON_TYPE_${name}_OR_NULL`] = type | NULL;
  }
  for (const name of ["ArrayOf", "HashOf", "AnyOf"])
    constants[`JSON_TYPE_${name.toUpperCase()}_CLASS`] = `${TYPE_HOME}::${name}`;
  return constants;
}

function isClass(type: Value, name: string): boolean {
  return isBlessed(type) && type.stash.name === `${TYPE_HOME}::${name}`;
}

function mismatch(type: Value, value: Value): never {
  fail(`encountered type (${toCharacters(type)}, 0x0) was specified for '${toCharacters(value)}'`);
}

function chosen(type: Value, kind: "scalar" | "array" | "hash", value: Value): Value {
  if (!(type instanceof ArrayValue) || !isClass(type, "AnyOf")) return type;
  const alternative = type.get(["scalar", "array", "hash"].indexOf(kind));
  return alternative ?? fail(`no ${kind} alternative in anyof was specified for '${toCharacters(value)}'`);
}

export function scalarType(given: Value, value: Value): number {
  const type = chosen(given, "scalar", value);
  return type instanceof Referent ? mismatch(type, value) : toInteger(type);
}

export function itemTypes(given: Value, array: ArrayValue): (index: number) => Value {
  const type = chosen(given, "array", array);
  if (type instanceof ScalarReference && isClass(type, "ArrayOf")) return () => type.target.get();
  if (!(type instanceof ArrayValue)) mismatch(type, array);
  if (type.size() !== array.size())
    fail(
      `array '${toCharacters(array)}' has different number of elements as in specified type '${toCharacters(type)}'`,
    );
  return (index) => type.get(index);
}

export function memberTypes(given: Value, hash: HashValue): (key: Value) => Value {
  const type = chosen(given, "hash", hash);
  if (type instanceof ScalarReference && isClass(type, "HashOf")) return () => type.target.get();
  if (!(type instanceof HashValue)) mismatch(type, hash);
  return (key) => (type.has(key) ? type.get(key) : fail(`no type was specified for hash key '${toCharacters(key)}'`));
}
