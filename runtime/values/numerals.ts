import type { Numeric } from "./value.ts";
import { warnIf } from "./warnings.ts";

/** From here up an integer is a bigint, and a number prints with an exponent. */
export const BIG = 1e15;

/** The value of an exact integer: a float once it leaves the 64-bit range. */
export function fromBigInt(integer: bigint): Numeric {
  const isKept =
    integer > 0n
      ? integer >= 1_000_000_000_000_000n && integer <= 0xffffffffffffffffn
      : integer <= -1_000_000_000_000_000n && integer >= -0x8000000000000000n;
  return isKept ? integer : Number(integer);
}

const triples: string[] = /* @__PURE__ */ new Array(1000);

/** V8 remembers each conversion, which keeps its string from dying young. Thousands and the rest take few to remember. */
export function formatWhole(whole: number): string {
  if (whole < 1000) return "" + whole;
  const rest = whole % 1000;
  return ((whole / 1000) | 0) + (triples[rest] ??= `${1000 + rest}`.slice(1));
}

/** Prints as C's `%.15g` does. */
export function formatNumber(number: number): string {
  return (number | 0) === number ? formatWhole(number | 0) : formatFloat(number);
}

function formatFloat(number: number): string {
  if (number < 0) return `-${formatNumber(-number)}`;
  if (number < BIG && Math.floor(number) === number) return withBillions(number);
  // Amounts of money and their like take the least work.
  const hundredths = Math.round(number * 100);
  if (hundredths > 0 && hundredths < 2 ** 31 && hundredths / 100 === number) return withCents(hundredths);
  if (number >= 1e-4 && number < BIG - 0.5) return withoutExponent(number);
  if (!Number.isFinite(number)) return number > 0 ? "Inf" : "NaN";
  const [digits, power] = withoutTie(number).toExponential(14).split("e");
  return power === "-4" ? "0.0001" : `${digits.replace(/\.?0*$/, "")}e${power[0]}${power.slice(1).padStart(2, "0")}`;
}

function withBillions(whole: number): string {
  const billions = Math.floor(whole / 1e9);
  return formatWhole(billions | 0) + formatWhole((1e9 + whole - billions * 1e9) | 0).slice(1);
}

function withCents(hundredths: number): string {
  const cents = hundredths % 100;
  return formatWhole((hundredths / 100) | 0) + (cents < 10 ? ".0" : ".") + (cents % 10 === 0 ? cents / 10 : cents);
}

/** The upper 26 bits of a float, whose products are exact. */
function upperHalf(float: number): number {
  const spread = float * (2 ** 27 + 1);
  return spread - (spread - float);
}

/** The integer nearest to the exact product, and the even one of two. */
function roundedProduct(left: number, right: number): number {
  const product = left * right;
  const [x, y] = [upperHalf(left), upperHalf(right)];
  const lost = x * y - product + x * (right - y) + (left - x) * y + (left - x) * (right - y);
  const below = Math.floor(product);
  const excess = product - below - 0.5 + lost;
  return excess > 0 || (excess === 0 && below % 2 === 1) ? below + 1 : below;
}

/** Fifteen digits of a positive number, in a fifth of the time that `toPrecision` takes. */
function withoutExponent(number: number): string {
  let unit = 1;
  let places = 0;
  for (; number * unit < 1e14; places++) unit *= 10;
  const scaled = roundedProduct(number, unit);
  const upper = Math.floor(scaled / 1e8);
  const digits = (formatWhole(upper) + formatWhole(1e8 + scaled - upper * 1e8).slice(1)).padStart(places + 1, "0");
  const point = digits.length - places;
  let end = digits.length;
  while (end > point && digits[end - 1] === "0") end--;
  return end > point ? `${digits.slice(0, point)}.${digits.slice(point, end)}` : digits.slice(0, point);
}

/** A float halfway between two of 15 digits goes to the even one, where JavaScript would round it up. */
function withoutTie(number: number): number {
  const tie = /^(\d\.\d{13}[02468])50+(e.*)/.exec(number.toExponential(40));
  return tie ? Number(tie[1] + tie[2]) : number;
}

const NUMERAL =
  /^[\t-\r ]*([-+]?)(?:(1\.?#inf(?:inity|0*)|inf(?:inity)?)|1\.?#ind0*|(?:1\.?#)?[qs]?nan[qs]?(?:\((?:\d+|0x[\da-f]+)\))?|(\d+(?![\d.]|e[-+]?\d))|((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?))[\t-\r ]*/i;

export function isNumeral(text: string): boolean {
  return NUMERAL.exec(text)?.[0].length === text.length || text === "0 but true";
}

/** The value of a few digits, perhaps with a point. NaN for any other string. */
export function shortNumeral(text: string): number {
  const { length } = text;
  if (length === 0 || length > 15) return Number.NaN;
  let integer = 0;
  // Both the digits and the power of ten that follows a point are exact, so their quotient is correctly rounded.
  let scale = 0;
  for (let index = 0; index < length; index++) {
    const digit = text.charCodeAt(index) - 48;
    if (digit >= 0 && digit <= 9) {
      integer = integer * 10 + digit;
      scale *= 10;
    } else if (digit === -2 && scale === 0 && index > 0) scale = 1;
    else return Number.NaN;
  }
  return scale === 0 ? integer : integer / scale;
}

/** The number that a string starts with. Warns of anything after it, unless `operation` is null. */
export function numberIn(text: string, operation: string | null = "subroutine entry", utf8 = false): Numeric {
  const short = shortNumeral(text);
  if (!Number.isNaN(short)) return short;
  const size = text.charCodeAt(0) === 45 ? shortNumeral(text.slice(1)) : 0;
  if (size > 0) return -size;
  const match = NUMERAL.exec(text);
  if (match?.[0].length !== text.length && operation !== null && text !== "0 but true") {
    warnIf("numeric", notNumeric(text, operation, utf8));
  }
  if (!match) return 0;
  const [, sign, infinity, integer, float] = match;
  // Digits with anything after them are read as a float.
  if (integer) return match[0] === text ? fromBigInt(BigInt(sign + integer)) : Number(sign + integer) + 0;
  return Number(sign + (float ?? (infinity && "Infinity")));
}

export function notNumeric(text: string, operation: string, utf8: boolean): string {
  return `Argument "${displayed(text, utf8)}" isn't numeric in ${operation}`;
}

const ESCAPES: Record<string, string> = {
  "\n": "\\n",
  "\r": "\\r",
  "\f": "\\f",
  "\t": "\\t",
  "\\": "\\\\",
  "\0": "\\0",
};

function displayed(text: string, utf8: boolean): string {
  let shown = "";
  for (const character of text) {
    if (shown.length >= (utf8 ? 32 : 56)) return `${shown}...`;
    let code = character.codePointAt(0) as number;
    if (utf8 || code > 255) {
      shown += code >= 32 && code < 127 ? character : `\\x{${code.toString(16)}}`;
      continue;
    }
    if (code > 127) shown += "M-";
    code &= 127;
    const plain = String.fromCharCode(code);
    shown += ESCAPES[plain] ?? (code < 32 || code === 127 ? `^${String.fromCharCode(code ^ 64)}` : plain);
  }
  return shown;
}
