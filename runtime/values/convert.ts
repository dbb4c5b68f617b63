import { formatNumber, fromBigInt, numberIn } from "./numerals.ts";
import { charactersOf } from "./text.ts";
import type { Numeric, Text, Value } from "./value.ts";
import { warnUndefined } from "./warnings.ts";

// Throughout, `operation` is perl's name for the operator, for its warnings.

export function toText(value: Value, operation?: string): Text {
  if (typeof value === "string") return value;
  if (typeof value === "number") return formatNumber(value);
  if (typeof value === "object") return value.asText(operation);
  if (value === undefined) warnUndefined(operation);
  return value === true ? "1" : value ? "" + value : "";
}

/** A value's characters, whether or not it has the UTF8 flag. */
export function toCharacters(value: Value, operation?: string): string {
  return typeof value === "string" ? value : charactersOf(toText(value, operation));
}

export function toNumber(value: Value, operation?: string): Numeric {
  if (typeof value === "number" || typeof value === "bigint") return value;
  if (typeof value === "string") return numberIn(value, operation);
  if (typeof value === "object") return value.asNumber(operation);
  if (value === undefined) warnUndefined(operation);
  return value ? 1 : 0;
}

export function toFloat(value: Value, operation?: string): number {
  if (typeof value === "number") return value;
  const float = Number(toNumber(value, operation));
  return float === 0 && typeof value === "string" && /^\s*-0/.test(value) ? -0 : float;
}

/** For counts, offsets and indexes: truncated, and rounded beyond 2**53. */
export function toInteger(value: Value, operation?: string): number {
  return Math.trunc(toFloat(value, operation)) || 0;
}

/** The 64 bits that C would get, as an unsigned integer. Floats out of range stick at the ends. */
export function toUnsigned(number: Numeric): bigint {
  if (typeof number === "bigint") return BigInt.asUintN(64, number);
  if (number >= 2 ** 64) return 0xffffffffffffffffn;
  return BigInt.asUintN(64, BigInt(Math.trunc(Math.max(number, -(2 ** 63))) || 0));
}

export function toSigned(number: Numeric): Numeric {
  return fromBigInt(BigInt.asIntN(64, toUnsigned(number)));
}

export function isTrue(value: Value): boolean {
  if (typeof value === "boolean") return value;
  if (typeof value === "number") return value !== 0;
  if (typeof value === "string") return value !== "" && value !== "0";
  return typeof value === "object" ? value.asBoolean() : value !== undefined;
}
