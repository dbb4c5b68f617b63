import { isAscii } from "../encodings/utf8.ts";
import { anonymousArray } from "../values/array.ts";
import { fromUnits } from "../values/code-points.ts";
import { anonymousHash } from "../values/hash.ts";
import { BIG, fromBigInt } from "../values/numerals.ts";
import { utf8 } from "../values/text.ts";
import type { Text, Value } from "../values/value.ts";
import { ByteString } from "./byte-string.ts";
import { handleOn, subCalling } from "./handles.ts";
import { referentOf } from "./wrappers.ts";

export function characters(text: string): Text {
  return isAscii(text) ? text : utf8(text);
}

/** Whether it is what an object literal makes. `Math`, `console` and the like carry a tag. */
function isPlain(object: object): boolean {
  const prototype = Object.getPrototypeOf(object);
  return (prototype === null || Object.getPrototypeOf(prototype) === null) && !(Symbol.toStringTag in object);
}

function isObject(value: unknown): value is object {
  return Object(value) === value;
}

function fromPrimitive(value: unknown): Value {
  if (typeof value === "string") return characters(value);
  if (typeof value === "number") return Math.abs(value) >= BIG && Number.isSafeInteger(value) ? BigInt(value) : value;
  if (typeof value === "bigint") {
    const integer = fromBigInt(value);
    // Beyond 64 bits only a string keeps every digit.
    return typeof integer === "number" && Math.abs(integer) >= BIG ? `${value}` : integer;
  }
  if (typeof value === "symbol") return handleOn(Object(value));
  return (value as boolean | null | undefined) ?? undefined;
}

/** Copies data, with its cycles and shared parts, and makes a handle on any other object. */
export function toPerl(value: unknown, copies?: Map<object, Value>): Value {
  if (!isObject(value)) return fromPrimitive(value);
  const known = referentOf(value) ?? copies?.get(value);
  if (known) return known;
  if (typeof value === "function") return subCalling(value);
  if (value instanceof Uint8Array) return new ByteString(fromUnits(value));
  copies ??= new Map();
  if (Array.isArray(value)) {
    const array = anonymousArray([]);
    copies.set(value, array);
    for (const element of value) array.push(toPerl(element, copies));
    return array;
  }
  if (!isPlain(value)) return handleOn(value);
  const hash = anonymousHash([]);
  copies.set(value, hash);
  for (const [key, element] of Object.entries(value)) hash.set(characters(key), toPerl(element, copies));
  return hash;
}

export function allToPerl(values: unknown[]): Value[] {
  const copies = new Map<object, Value>();
  return values.map((value) => toPerl(value, copies));
}

export function isRecord(value: unknown): value is object {
  return isObject(value) && !Array.isArray(value) && isPlain(value);
}

/** Arguments whose last is an object, with its keys and values in its place, as `%args` takes them. */
export function withPairs(values: unknown[]): unknown[] {
  const last = values.at(-1);
  if (!isRecord(last)) throw new TypeError("The last argument of named() must be a plain object");
  return [...values.slice(0, -1), ...Object.entries(last).flatMap((pair) => (pair[1] === undefined ? [] : pair))];
}

/** A property is not copied, so that Perl can change what lies under it. */
export function sharedWithPerl(value: unknown): Value {
  return isObject(value) && !(value instanceof Uint8Array) ? (referentOf(value) ?? handleOn(value)) : toPerl(value);
}

/** What a JavaScript function returned. An object with methods of its own is no mere data. */
export function resultForPerl(value: unknown): Value {
  const hasMethods =
    isObject(value) && isPlain(value) && Object.values(value).some((member) => typeof member === "function");
  return hasMethods || typeof value === "function" ? sharedWithPerl(value) : toPerl(value);
}
