import { blessInto } from "../../ops/objects.ts";
import { arrayOf, hashOf } from "../../symbols/dereference.ts";
import { scalarMethod } from "../../symbols/methods.ts";
import type { Stash } from "../../symbols/stash.ts";
import { defineNatives, type Native } from "../../symbols/subs.ts";
import { toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { HashValue } from "../../values/hash.ts";
import { temporary } from "../../values/lifetime.ts";
import { BIG } from "../../values/numerals.ts";
import type { Value } from "../../values/value.ts";
import { absolute, fromDigits } from "./algorithms.ts";
import { loadClass } from "./arithmetic.ts";
import { toMagnitude } from "./magnitude.ts";
import { collationIn, type Decimal, fromBase, fromBytes, parseNumeral, type Radix, radixOf } from "./numerals.ts";
import {
  asObject,
  CLASS,
  create,
  createOrStore,
  type Extended,
  integerIn,
  stashOf,
  subject,
  upgradeOf,
} from "./objects.ts";
import { round } from "./rounding.ts";

const RADIXES: Radix[] = ["dec", "hex", "oct", "bin"];

function scientific({ mantissa, exponent }: Decimal): string {
  return `${mantissa < 0n ? "" : "+"}${mantissa}e${exponent < 0n ? "" : "+"}${exponent}`;
}

function positional({ mantissa, exponent }: Decimal): string {
  const places = Number(exponent);
  const digits = `${absolute(mantissa)}`.padStart(1 - places, "0");
  return (
    (mantissa < 0n ? "-" : "+") +
    (places < 0 ? `${digits.slice(0, places)}.${digits.slice(places)}` : digits + "0".repeat(places))
  );
}

/** A fraction is no Math::BigInt: it is NaN, unless the class upgrades. */
function fromDecimal(invocant: Value, decimal: Decimal | undefined, rounding: Value[]): Value {
  const upgrade = upgradeOf(stashOf(invocant));
  if (decimal && decimal.exponent < 0n && upgrade !== undefined) {
    loadClass(upgrade);
    return scalarMethod("new", upgrade, scientific(decimal), ...rounding);
  }
  if (!decimal || decimal.exponent < 0n) return createOrStore(invocant, Number.NaN);
  return rounded(createOrStore(invocant, decimal.mantissa * 10n ** decimal.exponent), rounding);
}

/** Two undefined limits ask for no rounding at all. */
function rounded(object: HashValue, rounding: Value[]): Value {
  return rounding.length >= 2 && rounding[0] === undefined && rounding[1] === undefined
    ? object
    : round(object, rounding);
}

function construct([invocant, given = 0, ...rounding]: Value[]): Value {
  const stash = stashOf(invocant);
  if (Number.isInteger(given) && Math.abs(given as number) < BIG)
    return rounded(create(stash, BigInt(given as number)), rounding);
  if (given instanceof HashValue && given.stash === stash && given.has("value"))
    return rounded(rounding.length > 0 ? create(stash, integerIn(given)) : copy(given), rounding);
  const text = toCharacters(given);
  if (/^-?\d+$/.test(text)) return rounded(create(stash, BigInt(text)), rounding);
  const infinity = /^\s*([-+]?)inf(?:inity)?\s*$/i.exec(text);
  if (infinity) return create(stash, infinity[1] === "-" ? -Infinity : Infinity);
  return fromDecimal(stash.name, parseNumeral(text, radixOf(text)), rounding);
}

function copy(original: HashValue): HashValue {
  const object = blessInto(temporary(new HashValue()), original.stash as Stash);
  object.set("sign", original.get("sign"));
  object.set("value", original.get("value"));
  if (original.size() > 2)
    for (const field of ["_a", "_p"]) if (original.has(field)) object.set(field, original.get(field));
  return object;
}

/** `bzero` and its kin, which may also be called as functions. */
function constant(valueFor: (isNegative: boolean) => Extended, isSigned: boolean): Native {
  return (values) => {
    const [invocant, ...rest] =
      values.length > 0 && !/^[-+]/.test(typeof values[0] === "string" ? values[0] : "") ? values : [CLASS, ...values];
    const sign = isSigned && typeof rest[0] === "string" && /^\s*[-+]/.test(rest[0]) ? toCharacters(rest.shift()) : "+";
    const object = createOrStore(invocant, valueFor(sign.includes("-")));
    return typeof integerIn(object) === "bigint" ? rounded(object, rest) : object;
  };
}

function natural(value: Value, least: bigint, complaint: string): bigint {
  const integer = integerIn(hashOf(asObject(value, stashOf(CLASS))));
  return typeof integer === "bigint" && integer >= least ? integer : fail(complaint);
}

export function baseIn(value: Value): bigint {
  return natural(value, 2n, "the base must be a finite integer >= 2");
}

/** How Math::BigFloat and the `bigint` pragmas read numerals. */
function defineNumeralReaders(radix: Radix): void {
  const reader =
    (present: (decimal: Decimal) => Value[]): Native =>
    ([, text]) => {
      const decimal = parseNumeral(toCharacters(text), radix);
      return decimal ? present(decimal) : [];
    };
  const signed = (integer: bigint): Value[] => [integer < 0n ? "-" : "+", toMagnitude(absolute(integer))];
  defineNatives(CLASS, {
    [`from_${radix}`]: ([invocant, text, ...rounding]) =>
      fromDecimal(invocant, parseNumeral(toCharacters(text), radix), rounding),
    [`_${radix}_str_to_lib_parts`]: reader(({ mantissa, exponent }) => [...signed(mantissa), ...signed(exponent)]),
    [`${radix}_str_to_dec_flt_str`]: reader((decimal) => [scientific(decimal)]),
    [`${radix}_str_to_dec_str`]: reader((decimal) => [positional(decimal)]),
  });
}

export function defineConstruction(): void {
  RADIXES.forEach(defineNumeralReaders);
  defineNatives(CLASS, {
    new: construct,
    copy: (values) => copy(subject(values)),
    as_int: (values) => copy(subject(values)),
    as_number: (values) => copy(subject(values)),
    bzero: constant(() => 0n, false),
    bone: constant((isNegative) => (isNegative ? -1n : 1n), true),
    binf: constant((isNegative) => (isNegative ? -Infinity : Infinity), true),
    bnan: constant(() => Number.NaN, false),
    bpi([invocant, ...rounding]) {
      const upgrade = upgradeOf(stashOf(invocant));
      return upgrade === undefined ? createOrStore(invocant, 3n) : scalarMethod("bpi", upgrade, ...rounding);
    },
    from_bytes: ([invocant, bytes]) => createOrStore(invocant, fromBytes(toCharacters(bytes))),
    from_base: ([invocant, text, base, collation]) =>
      createOrStore(invocant, fromBase(toCharacters(text), baseIn(base), collationIn(collation))),
    from_base_num([invocant, list, base]) {
      const digits = arrayOf(list)
        .values()
        .map((digit) => natural(digit, 0n, "the elements must be finite non-negative integers"));
      return createOrStore(invocant, fromDigits(digits, baseIn(base)));
    },
  });
}
