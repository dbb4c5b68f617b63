/** Numeric literals and version strings. */

import { fromCodePoints } from "../../../runtime/values/code-points.ts";
import type { Expression, NumberLiteral, VersionLiteral } from "../../ast/index.ts";
import { findSub } from "../calls/barewords.ts";
import type { Parser } from "../parser.ts";
import { queueAt, warn } from "../reports/diagnostics.ts";
import { errors, warnings } from "../reports/messages.ts";
import { isOneOf } from "../text/characters.ts";
import { BINARY_HINT, NUMBER_HINTS, overloaded } from "./overloaded-constants.ts";

const DECIMAL = /[\d_]*(\.(?!\.)[\d_]*)?([eE]_*[-+]?_*\d[\d_]*)?/y;
const DOTTED = /v\d[\d_]*(?:\.\d[\d_]*)*|(?:\d[\d_]*)?(?:\.\d[\d_]*){2,}/y;
const BINARY_EXPONENT = /(?:\.([\da-fA-F_]*))?[pP]([-+]?\d[\d_]*)/y;
const LARGEST_INTEGER = 2n ** 64n - 1n;

interface Base {
  name: string;
  radix: number;
  prefix: string;
  digits: RegExp;
  /** The largest number that 32 bits hold. */
  portable: string;
}

const OCTAL: Base = { name: "octal", radix: 8, prefix: "0o", digits: /[\d_]*/y, portable: "037777777777" };
const BASES: Record<string, Base> = {
  x: { name: "hexadecimal", radix: 16, prefix: "0x", digits: /[\da-fA-F_]*/y, portable: "0xffffffff" },
  b: { name: "binary", radix: 2, prefix: "0b", digits: /[\d_]*/y, portable: `0b${"1".repeat(32)}` },
  o: OCTAL,
};

function integerValue(integer: bigint): number | bigint {
  return integer < 1e15 || integer > LARGEST_INTEGER ? Number(integer) : integer;
}

export function parseNumber(parser: Parser): Expression {
  parser.noteLine();
  const { at } = parser;
  const literal = readNumber(parser);
  if (literal.kind === "Version" || !parser.hasHint(NUMBER_HINTS)) return literal;
  const text = parser.text.slice(at, parser.at);
  const kind = /^0[^.eE]/.test(text) ? "binary" : /[.eE]/.test(text) ? "float" : "integer";
  return overloaded(parser, kind, kind === "binary" ? text : text.replaceAll("_", ""), literal);
}

export function readNumber(parser: Parser): NumberLiteral | VersionLiteral {
  const start = parser.offset;
  if (parser.look() === "0" && isOneOf(parser.look(1), "0123456789_xXbBoO"))
    return { kind: "Number", start, value: readBased(parser) };
  const end = parser.wordEnd(parser.at);
  const whole = end - parser.at < 16 && parser.characterAt(end) !== "." ? parser.text.slice(parser.at, end) : "";
  if (/^\d+$/.test(whole)) {
    parser.at = end;
    return { kind: "Number", start, value: Number(whole) };
  }
  const [text, fraction, exponent] = parser.match(DECIMAL) ?? [""];
  if ((fraction || !text) && parser.match(DOTTED)) return parseVersionLiteral(parser);
  parser.at += text.length;
  const digits = withoutUnderscores(parser, text);
  const value = fraction || exponent || digits.length < 16 ? Number(digits) : integerValue(BigInt(digits));
  return { kind: "Number", start, value, float: Boolean(fraction || exponent) };
}

function withoutUnderscores(parser: Parser, text: string): string {
  if (!text.includes("_")) return text;
  for (const _ of text.matchAll(/(?<![\da-fA-F])_|_(?![\da-fA-F_])/g)) warn(parser, warnings.misplacedUnderscore);
  return text.replaceAll("_", "");
}

function strayDigit(digits: string, { radix }: Base): string | undefined {
  return [...digits].find((digit) => Number.isNaN(Number.parseInt(digit, radix)));
}

/** A hexadecimal, octal or binary numeral. */
function readBased(parser: Parser): number | bigint {
  const marked = BASES[parser.look(1).toLowerCase()];
  const base = marked ?? OCTAL;
  if (marked) parser.at += 2;
  const written = parser.match(base.digits)?.[0] ?? "";
  parser.at += written.length;
  const digits = withoutUnderscores(parser, written);
  const illegal = strayDigit(digits, base);
  if (illegal) {
    queueAt(parser, errors.illegalDigit(base.name, illegal), "at end of line");
    return 0;
  }
  const float = parser.match(BINARY_EXPONENT);
  if (!digits && !float?.[1])
    queueAt(parser, errors.noDigits(base.name), `near "${parser.text.slice(parser.at - 2, parser.at + 1)}"`);
  const fraction = float?.[1]?.replaceAll("_", "") ?? "";
  if (!float || !(digits || fraction) || strayDigit(fraction, base)) return basedInteger(parser, base, digits);
  parser.at += float[0].length;
  return basedFloat(parser, base, digits, fraction, Number(float[2].replaceAll("_", "")));
}

function basedInteger(parser: Parser, base: Base, digits: string): number | bigint {
  const integer = BigInt(`${base.prefix}0${digits}`);
  if (parser.hasHint(BINARY_HINT)) return integerValue(integer);
  if (integer > LARGEST_INTEGER) warn(parser, warnings.integerOverflow(base.name));
  if (integer > 0xffffffff) warn(parser, warnings.nonPortable(base.name, base.portable));
  return integerValue(integer);
}

/** `0x1.8p3` and its octal and binary kin. */
function basedFloat(parser: Parser, base: Base, whole: string, fraction: string, power: number): number {
  const mantissa = BigInt(`${base.prefix}0${whole}${fraction}`);
  const bits = /[^0]$/.test(fraction) ? mantissa.toString(2).replace(/0+$/, "") : mantissa.toString(2);
  if (bits.length > 53) warn(parser, warnings.hexadecimalFloat("mantissa overflow"));
  if (power < -1022 || power > 1023)
    warn(parser, warnings.hexadecimalFloat(`exponent ${power < 0 ? "under" : "over"}flow`));
  const exponent = power - fraction.length * Math.log2(base.radix);
  // In two steps, since the power alone may be out of range when the product is not.
  const half = Math.trunc(exponent / 2);
  return Number(mantissa) * 2 ** half * 2 ** (exponent - half) || 0;
}

/** `v65` without a dot is a version only if it is the whole word, and no sub has that name. */
export function seesVersionLiteral(parser: Parser): boolean {
  const text = parser.match(DOTTED)?.[0] ?? "";
  if (text.includes(".")) return true;
  const end = parser.at + text.length;
  return parser.wordEnd(parser.at) === end && !parser.text.startsWith("::", end) && !findSub(parser, text);
}

export function parseVersionLiteral(parser: Parser): VersionLiteral {
  const start = parser.offset;
  const text = parser.match(DOTTED)?.[0] ?? "";
  parser.noteLine();
  parser.at += text.length;
  const codes = text.replace(/[v_]/g, "").split(".");
  return { kind: "Version", start, value: fromCodePoints(codes.map((digits) => integerValue(BigInt(digits)))), text };
}
