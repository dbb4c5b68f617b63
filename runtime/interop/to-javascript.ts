import { ArrayValue } from "../values/array.ts";
import { Code } from "../values/code.ts";
import { toByteArray } from "../values/code-points.ts";
import { isTrue, toCharacters } from "../values/convert.ts";
import { WholeFloat } from "../values/dual.ts";
import { fail } from "../values/errors.ts";
import { HashValue } from "../values/hash.ts";
import { Referent } from "../values/referent.ts";
import { isWide } from "../values/text.ts";
import type { Value } from "../values/value.ts";
import { ByteString } from "./byte-string.ts";
import { targetOf, targets } from "./handles.ts";
import { wrapperFor } from "./wrappers.ts";

/** Sets an own property, even one named `__proto__`. */
export function defineKey(object: object, key: string, value: unknown): void {
  Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}

export function isBoolean({ stash }: Referent): boolean {
  return stash?.name === "JSON::PP::Boolean";
}

function fromReferent(referent: Referent, copies: Map<Referent, unknown>): unknown {
  if (targets.has(referent)) return targetOf(referent);
  if (copies.has(referent)) return copies.get(referent);
  if (isBoolean(referent)) return isTrue(referent);
  if (referent.stash || referent instanceof Code) return wrapperFor(referent);
  if (referent instanceof ArrayValue) {
    const array: unknown[] = [];
    copies.set(referent, array);
    for (const element of referent.values()) array.push(toJavaScript(element, copies));
    return array;
  }
  if (!(referent instanceof HashValue)) return wrapperFor(referent);
  const object = {};
  copies.set(referent, object);
  for (const key of referent.keys()) defineKey(object, toCharacters(key), toJavaScript(referent.get(key), copies));
  return object;
}

/** Copies data, with its cycles and shared parts, and wraps any other reference. */
export function toJavaScript(value: Value, copies?: Map<Referent, unknown>): unknown {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  if (typeof value !== "object") return value ?? null;
  if (value instanceof Referent) return fromReferent(value, copies ?? new Map());
  if (value instanceof WholeFloat) return value.number;
  return value instanceof ByteString ? toByteArray(value.bytes) : toCharacters(value);
}

export function allToJavaScript(values: Value[]): unknown[] {
  const copies = new Map<Referent, unknown>();
  return values.map((value) => toJavaScript(value, copies));
}

export function asBytes(value: Value): ByteString | undefined {
  if (value === undefined) return undefined;
  const text = toCharacters(value);
  return isWide(text) ? fail("Wide character in bytes for JavaScript") : new ByteString(text);
}
