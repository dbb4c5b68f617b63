import type { Numeric } from "./value.ts";
import { warnIf } from "./warnings.ts";

/** From here up an integer is a bigint, and a number prints with an exponent. */
export const BIG = 1e15;

/** The value of an exact integer: a float once it leaves the 64-bit range. */
export function fromBigInt(integer: bigint): Numeric {
  const rounded = Number(integer);
  return Math.abs(rounded) < BIG || integer > 0xffffffffffffffffn || integer < -0x8000000000000000n ? rounded : integer;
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
  if ((number | 0) === number) return formatWhole(number | 0);
  // Amounts of money and their like are spared the host's general conversion, which costs four times as much.
  const hundredths = Math.round(number * 100);
  if (hundredths > 0 && hundredths < 2 ** 31 && hundredths / 100 === number) return withCents(hundredths);
  if (!Number.isFinite(number)) return number > 0 ? "Inf" : number < 0 ? "-Inf" : "NaN";
  const shortest = "" + number;
  const size = Math.abs(number);
  if (shortest.length < 16 && size >= 1e-4 && size < BIG) return shortest;
  const rounded = /5(?:e|$)/.test(shortest) ? withoutTie(number) : number;
  if (size >= 1e-4 && size < BIG - 0.5) return withoutTrailingZeros(rounded.toPrecision(15));
  const [digits, power] = rounded.toExponential(14).split("e");
  if (power === "-4") return number < 0 ? "-0.0001" : "0.0001";
  return `${withoutTrailingZeros(digits)}e${power[0]}${power.slice(1).padStart(2, "0")}`;
}

function withCents(hundredths: number): string {
  const cents = hundredths % 100;
  return formatWhole((hundredths / 100) | 0) + (cents < 10 ? ".0" : ".") + (cents % 10 === 0 ? cents / 10 : cents);
}

/** A float halfway between two of 15 digits goes to the even one, where JavaScript would round it up. */
function withoutTie(number: number): number {
  const tie = /^(-?\d\.\d{13}[02468])50+(e.*)/.exec(number.toExponential(40));
  return tie ? Number(tie[1] + tie[2]) : number;
}

function withoutTrailingZeros(digits: string): string {
  if (!digits.includes(".")) return digits;
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return digits.slice(0, digits[end - 1] === "." ? end - 1 : end);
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
  const match = NUMERAL.exec(text);
  if (match?.[0].length !== text.length && operation !== null && text !== "0 but true") {
    warnIf("numeric", `Argument "${displayed(text, utf8)}" isn't numeric in ${operation}`);
  }
  if (!match) return 0;
  const [, sign, infinity, integer, float] = match;
  // Digits with anything after them are read as a float.
  if (integer) return match[0] === text ? fromBigInt(BigInt(sign + integer)) : Number(sign + integer) + 0;
  return Number(sign + (float ?? (infinity && "Infinity")));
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
    if (shown.length >= 32) return `${shown}...`;
    let code = character.codePointAt(0) as number;
    if (code > (utf8 ? 127 : 255)) {
      shown += `\\x{${code.toString(16)}}`;
      continue;
    }
    if (code > 127) shown += "M-";
    code &= 127;
    const plain = String.fromCharCode(code);
    shown += ESCAPES[plain] ?? (code < 32 || code === 127 ? `^${String.fromCharCode(code ^ 64)}` : plain);
  }
  return shown;
}
