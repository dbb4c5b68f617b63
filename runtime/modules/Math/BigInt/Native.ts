import * as algorithms from "../../../native/bigint/algorithms.ts";
import { fromMagnitude, toMagnitude } from "../../../native/bigint/magnitude.ts";
import { collationIn, fromBase, fromBytes, RADIX_FORMS, toBase, toBytes } from "../../../native/bigint/numerals.ts";
import { arrayItem } from "../../../native/elements.ts";
import { setVersion } from "../../../native/pragma.ts";
import { arrayOf } from "../../../symbols/dereference.ts";
import { defineNatives, type Native } from "../../../symbols/subs.ts";
import { type ArrayValue, anonymousArray } from "../../../values/array.ts";
import { isTrue, toCharacters, toInteger } from "../../../values/convert.ts";
import { fromBigInt } from "../../../values/numerals.ts";
import { READ_ONLY, Scalar } from "../../../values/scalar.ts";
import { textFrom } from "../../../values/text.ts";
import { LIST, type Value } from "../../../values/value.ts";

// The interface of Math::BigInt::Lib on JavaScript's big integers. Math::BigFloat and Math::BigRat compute through it.

export const LIBRARY = "Math::BigInt::Native";
export const VERSION = "1.999830";

type Operation = (x: bigint, y: bigint, z: bigint) => bigint;

/** Each leaves its result in its first operand. */
const MUTATORS: Record<string, Operation> = {
  _add: (x, y) => x + y,
  _mul: (x, y) => x * y,
  _mod: (x, y) => x % y,
  _pow: (x, y) => x ** y,
  _inc: (x) => x + 1n,
  _dec: (x) => x - 1n,
  _and: (x, y) => x & y,
  _or: (x, y) => x | y,
  _xor: (x, y) => x ^ y,
  _sqrt: (x) => algorithms.root(x, 2n),
  _root: algorithms.root,
  _fac: (x) => algorithms.factorial(x),
  _dfac: (x) => algorithms.factorial(x, 2n),
  _nok: algorithms.binomial,
  _modpow: algorithms.modularPower,
  _lsft: (x, places, base) => x * base ** places,
  _rsft: (x, places, base) => x / base ** places,
  _digitsum: algorithms.digitSum,
};

const QUESTIONS: Record<string, (x: bigint, y: bigint) => Value> = {
  _is_zero: (x) => +(x === 0n),
  _is_one: (x) => +(x === 1n),
  _is_two: (x) => +(x === 2n),
  _is_ten: (x) => +(x === 10n),
  _is_even: (x) => +((x & 1n) === 0n),
  _is_odd: (x) => +((x & 1n) === 1n),
  _acmp: algorithms.order,
  _num: fromBigInt,
  _gcd: (x, y) => toMagnitude(algorithms.greatestCommonDivisor(x, y)),
  _lcm: (x, y) => toMagnitude(algorithms.leastCommonMultiple(x, y)),
  _1ex: (places) => toMagnitude(10n ** places),
  _to_bytes: toBytes,
  _as_bytes: toBytes,
  _to_base_num: (x, base) => anonymousArray(algorithms.digitsIn(x, base).map(toMagnitude)),
};

/** Other libraries change their operand in place. Magnitudes never change, so the caller's variable is set instead. */
function replacing(args: ArrayValue, index: number, result: bigint): Value {
  const [variable, magnitude] = [arrayItem(args, index), toMagnitude(result)];
  if (variable instanceof Scalar && variable.magic !== READ_ONLY) variable.set(magnitude);
  return magnitude;
}

function signed(magnitude: Value, sign: Value): bigint {
  return sign === "-" ? -fromMagnitude(magnitude) : fromMagnitude(magnitude);
}

function withSign(integer: bigint): Value[] {
  return [toMagnitude(algorithms.absolute(integer)), integer < 0n ? "-" : "+"];
}

function sequence(first: bigint, second: bigint): Native {
  return ([, last]) => [...algorithms.additiveSequence(first, second, fromMagnitude(last))].map(toMagnitude);
}

function defineConversions(): void {
  for (const [radix, [base, prefix]] of Object.entries(RADIX_FORMS)) {
    const literal = `0${radix === "hex" ? "x" : radix[0]}`;
    defineNatives(LIBRARY, {
      [`_to_${radix}`]: ([, x]) => fromMagnitude(x).toString(base),
      [`_as_${radix}`]: ([, x]) => prefix + fromMagnitude(x).toString(base),
      [`_from_${radix}`]: ([, text]) => toMagnitude(BigInt(`${literal}0${toCharacters(text).replace(literal, "")}`)),
    });
  }
  defineNatives(LIBRARY, {
    _str: ([, x]) => toCharacters(x),
    _len: ([, x]) => toCharacters(x).length,
    _alen: ([, x]) => toCharacters(x).length,
    _zeros: ([, x]) => algorithms.trailingZeros(toCharacters(x)),
    _digit: ([, x, place]) => toCharacters(x).at(-1 - toInteger(place)) ?? 0,
    _from_bytes: ([, bytes]) => toMagnitude(fromBytes(toCharacters(bytes))),
    _to_base: ([, x, base, collation]) =>
      textFrom(toBase(fromMagnitude(x), fromMagnitude(base), collationIn(collation))),
    _from_base: ([, text, base, collation]) =>
      toMagnitude(fromBase(toCharacters(text), fromMagnitude(base), collationIn(collation))),
    _from_base_num: ([, digits, base]) =>
      toMagnitude(algorithms.fromDigits(arrayOf(digits).values().map(fromMagnitude), fromMagnitude(base))),
  });
}

export default function load(): void {
  setVersion(LIBRARY, VERSION);
  for (const [name, operation] of Object.entries(MUTATORS)) {
    defineNatives(LIBRARY, {
      [name]: ([, x, y = 0, z = 0], _context, args) =>
        replacing(args, 1, operation(fromMagnitude(x), fromMagnitude(y), fromMagnitude(z))),
    });
  }
  for (const [name, question] of Object.entries(QUESTIONS))
    defineNatives(LIBRARY, { [name]: ([, x, y = 0]) => question(fromMagnitude(x), fromMagnitude(y)) });
  for (const [name, constant] of Object.entries({ _zero: 0, _one: 1, _two: 2, _ten: 10, api_version: 2 }))
    defineNatives(LIBRARY, { [name]: () => constant });
  for (const name of ["and", "or", "xor"]) {
    defineNatives(LIBRARY, {
      [`_s${name}`]: ([, x, xSign, y, ySign]) => withSign(MUTATORS[`_${name}`](signed(x, xSign), signed(y, ySign), 0n)),
    });
  }
  defineConversions();
  defineNatives(LIBRARY, {
    _new: ([, digits]) => toMagnitude(fromMagnitude(digits)),
    _copy: ([, x]) => x,
    _set: ([, , y], _context, args) => replacing(args, 1, fromMagnitude(y)),
    _check: ([, x]) => (/^\d+$/.test(toCharacters(x ?? "")) ? 0 : "Input is not a natural number"),
    _sub: ([, x, y, swap], _context, args) =>
      replacing(args, isTrue(swap) ? 2 : 1, fromMagnitude(x) - fromMagnitude(y)),
    _sadd: ([, x, xSign, y, ySign]) => withSign(signed(x, xSign) + signed(y, ySign)),
    _ssub: ([, x, xSign, y, ySign]) => withSign(signed(x, xSign) - signed(y, ySign)),
    _fib: sequence(0n, 1n),
    _lucas: sequence(2n, 1n),
    _div(values, context, args) {
      const [x, y] = [fromMagnitude(values[1]), fromMagnitude(values[2])];
      const quotient = replacing(args, 1, x / y);
      return context === LIST ? [quotient, toMagnitude(x % y)] : quotient;
    },
    _modinv([, x, modulus]) {
      const inverse = algorithms.modularInverse(fromMagnitude(x), fromMagnitude(modulus));
      return inverse === undefined ? [undefined, undefined] : withSign(inverse);
    },
    _log_int(values, context) {
      const [x, base] = [fromMagnitude(values[1]), fromMagnitude(values[2])];
      if (x === 0n || base < 2n) return [];
      const power = algorithms.logarithm(x, base);
      return context === LIST ? [toMagnitude(power), +(base ** power === x)] : toMagnitude(power);
    },
  });
}
