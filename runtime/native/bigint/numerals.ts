import { toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import type { Value } from "../../values/value.ts";
import { digitsIn, fromDigits, trailingZeros } from "./algorithms.ts";

export type Radix = "dec" | "hex" | "oct" | "bin";

/** `mantissa * 10**exponent`, where the mantissa does not end in a zero. */
export interface Decimal {
  mantissa: bigint;
  exponent: bigint;
}

const RADIXES = {
  dec: { letter: "", digit: "0-9", bits: 0 },
  hex: { letter: "x", digit: "0-9a-f", bits: 4 },
  oct: { letter: "o", digit: "0-7", bits: 3 },
  bin: { letter: "b", digit: "01", bits: 1 },
};
const patterns = new Map<Radix, RegExp>();

function patternFor(radix: Radix): RegExp {
  const { letter, digit } = RADIXES[radix];
  const prefix = letter && `(?:0?${letter}_*)?`;
  const mantissa = `(?=\\.?_*[${digit}])(?!_)([${digit}_]*)(?:\\.([${digit}_]*))?`;
  const pattern =
    patterns.get(radix) ??
    new RegExp(`^\\s*([-+]?)${prefix}${mantissa}(?:${letter ? "p" : "e"}([-+]?\\d[\\d_]*))?\\s*$`, "i");
  patterns.set(radix, pattern);
  return pattern;
}

export function normalized(mantissa: bigint, exponent: bigint): Decimal {
  if (mantissa === 0n) return { mantissa, exponent: 0n };
  const zeros = mantissa % 10n === 0n ? BigInt(trailingZeros(`${mantissa}`)) : 0n;
  return { mantissa: mantissa / 10n ** zeros, exponent: exponent + zeros };
}

/** Reads an integer or a floating-point numeral. In the other radixes the exponent, after `p`, is one of two. */
export function parseNumeral(text: string, radix: Radix): Decimal | undefined {
  const parts = patternFor(radix)
    .exec(text)
    ?.map((part) => part?.replaceAll("_", "") ?? "");
  if (!parts) return undefined;
  const [, sign, whole, fraction, power] = parts;
  const { letter, bits } = RADIXES[radix];
  const digits = BigInt(`${letter && `0${letter}`}${whole}${fraction}`) * (sign === "-" ? -1n : 1n);
  const exponent = BigInt(power) - BigInt(fraction.length * (bits || 1));
  if (radix === "dec") return normalized(digits, exponent);
  return exponent < 0n ? normalized(digits * 5n ** -exponent, exponent) : normalized(digits << exponent, 0n);
}

/** The radix that a numeral's prefix names. A leading zero alone does not mean octal. */
export function radixOf(text: string): Radix {
  const letter = /^\s*[-+]?0?([xob])/i.exec(text)?.[1].toLowerCase();
  if (letter === "x") return "hex";
  if (letter === "b") return "bin";
  return letter === "o" || /^\s*[-+]?0[^p]*p/i.test(text) ? "oct" : "dec";
}

const COLLATION = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";

function alphabetFor(base: bigint, collation: string | undefined): string[] {
  if (collation === undefined && base > COLLATION.length) fail("When base > 94, a collation sequence must be given");
  const alphabet = [...(collation ?? COLLATION)];
  return alphabet.length < base
    ? fail("the collation sequence must contain at least base elements")
    : alphabet.slice(0, Number(base));
}

export function toBase(integer: bigint, base: bigint, collation?: string): string {
  const alphabet = alphabetFor(base, collation);
  return digitsIn(integer, base)
    .map((digit) => alphabet[Number(digit)])
    .join("");
}

/** Up to base 36, the usual digits may be in either case. */
export function fromBase(text: string, base: bigint, collation?: string): bigint {
  const alphabet = alphabetFor(base, collation);
  const digits = [...(collation === undefined && base <= 36n ? text.toUpperCase() : text)].map((character) =>
    alphabet.includes(character)
      ? BigInt(alphabet.indexOf(character))
      : fail(`input character '${character}' does not exist in collation sequence`),
  );
  return fromDigits(digits, base);
}

export function toBytes(integer: bigint): string {
  const hex = integer.toString(16);
  return (hex.length % 2 ? `0${hex}` : hex).replace(/../g, (pair) => String.fromCharCode(Number.parseInt(pair, 16)));
}

export function fromBytes(bytes: string): bigint {
  return fromDigits(
    [...bytes].map((byte) => BigInt(byte.charCodeAt(0))),
    256n,
  );
}

/** The digits in a power of two, with and without the prefix that Perl would write. */
export const RADIX_FORMS: Record<string, [base: number, prefix: string]> = {
  bin: [2, "0b"],
  oct: [8, "0"],
  hex: [16, "0x"],
};

export function collationIn(value: Value): string | undefined {
  return value === undefined ? undefined : toCharacters(value);
}
