// C's readers of numbers: strtod, strtol and strtoul.

import { EINVAL, ERANGE, errno, failing } from "../../host/errno.ts";
import { defineNatives } from "../../symbols/subs.ts";
import { toCharacters, toInteger } from "../../values/convert.ts";
import { fromBigInt, numberIn } from "../../values/numerals.ts";
import { type Context, LIST, type Result, type Value } from "../../values/value.ts";
import { classify, scaled } from "./mathematics.ts";

/** A number, and in list context how much of the text was left over. */
function parsed(context: Context, number: Value, text: string, used: string | undefined): Result {
  return context === LIST ? [number, text.length - (used?.length ?? 0)] : number;
}

function strtod([operand]: Value[], context: Context): Result {
  const text = toCharacters(operand);
  const hex = /^[\t-\r ]*([-+]?)0x(?=\.?[\da-f])([\da-f]*)\.?([\da-f]*)(?:p([-+]?\d+))?/i.exec(text);
  if (hex) {
    const size = scaled(Number(BigInt(`0x${hex[2]}${hex[3]}`)), Number(hex[4] ?? 0) - 4 * hex[3].length);
    return parsed(context, hex[1] === "-" ? -size : size, text, hex[0]);
  }
  const [used, digits] = /^[\t-\r ]*[-+]?(?:(\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf(?:inity)?|nan)/i.exec(text) ?? [];
  const number = used ? Number(numberIn(used)) : 0;
  if (/[1-9]/.test(digits ?? "") && classify(number) < 4) errno.number = ERANGE;
  return parsed(context, number, text, used);
}

/** C gives the nearest integer that fits. An unsigned one wraps if it has a minus sign. */
function fitted(size: bigint, negative: boolean, signed: boolean): bigint {
  const limit = !signed ? 2n ** 64n - 1n : negative ? 2n ** 63n : 2n ** 63n - 1n;
  if (size > limit) return failing(ERANGE, signed && negative ? -limit : limit);
  const integer = negative ? -size : size;
  return signed ? integer : BigInt.asUintN(64, integer);
}

function parseInteger([operand, given]: Value[], context: Context, signed: boolean): Result {
  const text = toCharacters(operand);
  const asked = toInteger(given ?? 0);
  if (asked < 0 || asked === 1 || asked > 36)
    return failing(EINVAL, context === LIST ? [undefined, undefined] : undefined);
  const start = asked === 0 || asked === 16 ? /^[\t-\r ]*([-+]?)(0x(?=[\da-f]))?/i : /^[\t-\r ]*([-+]?)/;
  const [lead, sign, prefix] = start.exec(text) as RegExpExecArray;
  const base = asked || (prefix ? 16 : text[lead.length] === "0" ? 8 : 10);
  let [end, size] = [lead.length, 0n];
  for (; Number.parseInt(text[end] ?? "", base) >= 0; end++)
    size = size * BigInt(base) + BigInt(Number.parseInt(text[end], base));
  const used = end > lead.length ? text.slice(0, end) : "";
  return parsed(context, fromBigInt(fitted(size, sign === "-", signed)), text, used);
}

export function defineNumeralReaders(): void {
  defineNatives("POSIX", {
    strtod,
    strtold: strtod,
    strtol: (values, context) => parseInteger(values, context, true),
    strtoul: (values, context) => parseInteger(values, context, false),
  });
}
