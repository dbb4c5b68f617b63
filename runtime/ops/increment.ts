import { toNumber } from "../values/convert.ts";
import { isNumber } from "../values/dual.ts";
import { listed } from "../values/listed.ts";
import { BIG, fromBigInt, isNumeral, notNumeric, numberIn } from "../values/numerals.ts";
import { failReadOnly, READ_ONLY, type Scalar } from "../values/scalar.ts";
import { charactersOf, textLike, Utf8String } from "../values/text.ts";
import type { Value } from "../values/value.ts";
import { warnIf } from "../values/warnings.ts";
import { isIntegral } from "./arithmetic.ts";
import { countsAsFloat, fetched, overloadedUnary, wholeIfText } from "./operands.ts";

const WRAPS: Record<string, string> = { z: "a", Z: "A", "9": "0" };

/** What starts like a number or a NaN, and then is none. */
const NO_START_OF_NUMBER = /^(?!$)\s*[-+]?(?:$|\.(?!\d)|[qs](?!nan))/i;

function isLetter(code: number): boolean {
  return (code | 32) >= 97 && (code | 32) <= 122;
}

/** Letters and then digits. */
export function isIncrementable(text: string): boolean {
  let index = 0;
  while (index < text.length && isLetter(text.charCodeAt(index))) index++;
  while (index < text.length && (text.charCodeAt(index) ^ 48) < 10) index++;
  return index > 0 && index === text.length;
}

/** `Az` becomes `Ba`, and `zz` becomes `aaa`. */
export function successor(text: string): string {
  let index = text.length - 1;
  let tail = "";
  for (; index >= 0 && (text[index] === "z" || text[index] === "Z" || text[index] === "9"); index--)
    tail = WRAPS[text[index]] + tail;
  if (index < 0) return (tail[0] === "0" ? "1" : tail[0]) + tail;
  return text.slice(0, index) + String.fromCharCode(text.charCodeAt(index) + 1) + tail;
}

/** Whether perl first tries to make an integer of it, for which it fetches a tied scalar again. */
function isTriedAsInteger(value: Value, by: 1 | -1): boolean {
  if (typeof value === "number") return by > 0 && !Number.isSafeInteger(value);
  if (typeof value !== "string" || /^\s*[-+]?inf/i.test(value)) return false;
  return by > 0 ? value !== "" && !isIncrementable(value) : isNumeral(value);
}

function step(operand: Value, by: 1 | -1, givesOld = false): Value {
  const first = fetched(operand);
  const value = first !== operand && isTriedAsInteger(first, by) ? fetched(operand) : first;
  const result = overloadedUnary(by > 0 ? "++" : "--", value);
  if (result !== null) return result;
  if (typeof value === "string" || value instanceof Utf8String) {
    const text = charactersOf(value);
    // To `++`, a string that starts with NUL is as empty as it is to C.
    if (by > 0 && text[0] === "\0") return 1;
    if (by > 0 && isIncrementable(text)) return textLike(value, successor(text));
  }
  const operation = by > 0 ? `${givesOld ? "post" : "pre"}increment (++)` : "predecrement (--)";
  if (by > 0 && typeof value === "string" && NO_START_OF_NUMBER.test(value)) {
    warnIf("numeric", notNumeric(value, "", false).replace(/isn't numeric in $/, "treated as 0 in increment (++)"));
    return 1;
  }
  // Only `++` complains of a string that is no number.
  const read =
    typeof value === "string"
      ? numberIn(value, by > 0 && value !== "" ? operation : null)
      : toNumber(value ?? 0, operation);
  const isFloat = countsAsFloat(value);
  const number = isFloat ? read : wholeIfText(value, read);
  if (typeof number === "number" && Math.abs(number + by) < BIG) return number + by;
  const passesLeast = by < 0 && number === -(2n ** 63n);
  if (isIntegral(number) && !isFloat && !passesLeast) return fromBigInt(BigInt(number) + BigInt(by));
  const float = Number(number);
  if (isNumber(value) && Number.isFinite(float) && Math.abs(float) >= 2 ** 53)
    warnIf("imprecision", `Lost precision when ${by > 0 ? "in" : "de"}crementing ${BigInt(float)}.000000 by 1`);
  return float + by;
}

export function increment(value: Value, givesOld?: boolean): Value {
  return typeof value === "number" && value < BIG - 1 ? value + 1 : value === undefined ? 1 : step(value, 1, givesOld);
}

export function decrement(value: Value): Value {
  return typeof value === "number" && value > 1 - BIG ? value - 1 : value === undefined ? -1 : step(value, -1);
}

/** `$_++`, which refuses a constant before it could warn of its value. */
export function incrementCell(cell: Scalar): void {
  if (cell.magic === READ_ONLY) failReadOnly();
  cell.set(increment(listed(cell)));
}
