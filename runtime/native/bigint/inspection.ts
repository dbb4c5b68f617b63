import { scalarMethod } from "../../symbols/methods.ts";
import { defineNatives, type Native } from "../../symbols/subs.ts";
import { anonymousArray } from "../../values/array.ts";
import { isTrue, toCharacters, toInteger } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import type { HashValue } from "../../values/hash.ts";
import { fromBigInt } from "../../values/numerals.ts";
import { textFrom } from "../../values/text.ts";
import { LIST, type Value } from "../../values/value.ts";
import { absolute, digitsIn, trailingZeros } from "./algorithms.ts";
import { baseIn } from "./construction.ts";
import { collationIn, normalized, RADIX_FORMS, toBase, toBytes } from "./numerals.ts";
import { CLASS, create, type Extended, integerIn, objectify, signOf, stashOf, subject } from "./objects.ts";

// The methods that tell something of a number and leave it as it is.

function digitsOf(object: HashValue): string {
  return toCharacters(
    object.get("value") ?? fail(`This method of Math::BigInt does not work on a ${stashOf(object).name}`),
  );
}

/** A method that writes a finite number, given its digits, after its sign. */
function notation(write: (digits: string, object: HashValue) => string): Native {
  return (values) => {
    const object = subject(values);
    const sign = signOf(object);
    return sign.length > 1 ? sign.replace("+", "") : (sign === "-" ? sign : "") + write(digitsOf(object), object);
  };
}

/** With `whole` digits before the point. */
function exponential(digits: string, whole: number): string {
  const fraction = digits.slice(whole, digits.length - trailingZeros(digits));
  return `${digits.slice(0, whole)}${fraction && `.${fraction}`}e+${digits.length - whole}`;
}

function engineeringWidth(digits: string): number {
  return ((digits.length - 1) % 3) + 1;
}

/** A method that gives two objects, or in scalar context the first. */
function pair(split: (integer: Extended) => Extended[], chosen?: number): Native {
  return (values, context) => {
    const object = subject(values);
    const parts = split(integerIn(object)).map((part) => create(stashOf(object), part));
    return chosen === undefined && context === LIST ? parts : parts[chosen ?? 0];
  };
}

function mantissaAndExponent(integer: Extended): Extended[] {
  if (typeof integer === "number") return [integer, Math.abs(integer)];
  const { mantissa, exponent } = normalized(integer, 0n);
  return [mantissa, exponent];
}

/** A mantissa with so many digits before the point, which is NaN if that leaves a fraction. */
function scaledTo(width: (digits: string) => number): (integer: Extended) => Extended[] {
  return (integer) => {
    if (typeof integer === "number") return mantissaAndExponent(integer);
    const digits = `${absolute(integer)}`;
    const exponent = BigInt(digits.length - width(digits));
    return [integer % 10n ** exponent === 0n ? integer / 10n ** exponent : Number.NaN, exponent];
  };
}

function fraction(integer: Extended): Extended[] {
  return [integer, Number.isNaN(integer) ? integer : 1n];
}

function naturalIn(values: Value[], complaint = "the value to convert must be a finite, non-negative integer"): bigint {
  const integer = integerIn(subject(values));
  return typeof integer === "bigint" && integer >= 0n ? integer : fail(complaint);
}

/** Those that go by the sign serve the subclasses too. */
const TESTS: Record<string, (object: HashValue, wanted: string) => boolean> = {
  is_zero: (object) => signOf(object) === "+" && digitsOf(object) === "0",
  is_one: (object, wanted) => integerIn(object) === (wanted === "-" ? -1n : 1n),
  is_odd: (object) => signOf(object).length === 1 && (integerIn(object) as bigint) % 2n !== 0n,
  is_even: (object) => signOf(object).length === 1 && (integerIn(object) as bigint) % 2n === 0n,
  is_int: (object) => signOf(object).length === 1,
  is_nan: (object) => signOf(object) === "NaN",
  is_inf: (object, wanted) => signOf(object).endsWith("inf") && signOf(object).startsWith(wanted.slice(0, 1)),
  is_negative: (object) => signOf(object)[0] === "-",
  is_positive: (object) => signOf(object)[0] === "+" && !isTrue(scalarMethod("is_zero", object)),
  is_non_negative: (object) => signOf(object)[0] === "+",
  is_non_positive: (object) => signOf(object)[0] === "-" || isTrue(scalarMethod("is_zero", object)),
};

function defineNotations(): void {
  for (const [radix, [base, prefix]] of Object.entries(RADIX_FORMS)) {
    const spelled = (object: HashValue): string => absolute(integerIn(object) as bigint).toString(base);
    defineNatives(CLASS, {
      [`to_${radix}`]: notation((_digits, object) => spelled(object)),
      [`as_${radix}`]: notation((_digits, object) => prefix + spelled(object)),
    });
  }
  const bytes: Native = (values) => toBytes(naturalIn(values, "to_bytes() requires a finite, non-negative integer"));
  defineNatives(CLASS, {
    bstr: notation((digits) => digits),
    bdstr: notation((digits) => digits),
    bsstr: notation((digits) => exponential(digits, digits.length - trailingZeros(digits))),
    bnstr: notation((digits) => exponential(digits, 1)),
    bestr: notation((digits) => exponential(digits, engineeringWidth(digits))),
    to_bytes: bytes,
    as_bytes: bytes,
    to_base(values) {
      const [, [object, base, collation]] = objectify(1, values);
      return textFrom(toBase(naturalIn([object]), baseIn(base), collationIn(collation)));
    },
    to_base_num(values) {
      const [stash, [object, base]] = objectify(1, values);
      return anonymousArray(digitsIn(naturalIn([object]), baseIn(base)).map((digit) => create(stash, digit)));
    },
  });
}

export function defineInspection(): void {
  for (const [name, test] of Object.entries({ ...TESTS, is_pos: TESTS.is_positive, is_neg: TESTS.is_negative })) {
    defineNatives(CLASS, {
      [name](values) {
        const [, [object, wanted]] = objectify(1, values);
        return +test(object as HashValue, toCharacters(wanted ?? ""));
      },
    });
  }
  defineNotations();
  defineNatives(CLASS, {
    is_finite: (values) => signOf(subject(values)).length === 1,
    sign: (values) => signOf(subject(values)),
    length: (values, context) =>
      context === LIST ? [digitsOf(subject(values)).length, 0] : digitsOf(subject(values)).length,
    digit(values) {
      const [, [object, place]] = objectify(1, values);
      return digitsOf(object as HashValue).at(-1 - toInteger(place ?? 0)) ?? 0;
    },
    numify(values) {
      const integer = integerIn(subject(values));
      return typeof integer === "bigint" ? fromBigInt(integer) : integer;
    },
    parts: pair(mantissaAndExponent),
    sparts: pair(mantissaAndExponent),
    mantissa: pair(mantissaAndExponent, 0),
    exponent: pair(mantissaAndExponent, 1),
    nparts: pair(scaledTo(() => 1)),
    eparts: pair(scaledTo(engineeringWidth)),
    dparts: pair((integer) => [integer, 0n]),
    fparts: pair(fraction),
    numerator: pair(fraction, 0),
    denominator: pair(fraction, 1),
  });
}
