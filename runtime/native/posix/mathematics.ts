import { setCode } from "../../symbols/glob-assignment.ts";
import { glob } from "../../symbols/stash.ts";
import { defineNatives, nativeSub } from "../../symbols/subs.ts";
import { toFloat } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { fromBigInt } from "../../values/numerals.ts";
import type { Value } from "../../values/value.ts";
import { takeNumbers } from "../numeric-arguments.ts";
import { besselJ, besselY, erf, erfc, gamma, logGamma } from "./special-functions.ts";

const SMALLEST_NORMAL = 2 ** -1022;
const bits = /* @__PURE__ */ new DataView(new ArrayBuffer(8));

function isNegative(x: number): boolean {
  return x < 0 || Object.is(x, -0);
}

/** The power of two of the leading bit. */
function exponentOf(x: number): number {
  if (x === 0 || !Number.isFinite(x)) return x === 0 ? -Infinity : Math.abs(x);
  if (Math.abs(x) < SMALLEST_NORMAL) return exponentOf(x * 2 ** 64) - 64;
  bits.setFloat64(0, x);
  return ((bits.getUint16(0) >> 4) & 0x7ff) - 1023;
}

/** In steps, because the power itself may be out of range. */
export function scaled(x: number, power: number): number {
  const whole = Math.max(-3000, Math.min(3000, Math.trunc(power)));
  const third = Math.trunc(whole / 3);
  return x * 2 ** third * 2 ** third * 2 ** (whole - 2 * third);
}

function roundAway(x: number): number {
  return Math.sign(x) * Math.round(Math.abs(x));
}

function roundToEven(x: number): number {
  return Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x);
}

function remainder(x: number, y: number): number {
  const size = Math.abs(y);
  const rest = Math.abs(x) % (2 * size);
  const nearest = rest > size / 2 ? (rest - size >= size / 2 ? rest - 2 * size : rest - size) : rest;
  return isNegative(x) ? -nearest : nearest;
}

function nextAfter(x: number, y: number): number {
  if (x === y || Number.isNaN(x + 0 * Math.sign(y))) return x === y ? y : Number.NaN;
  if (x === 0) return Math.sign(y) * Number.MIN_VALUE;
  bits.setFloat64(0, x);
  bits.setBigUint64(0, bits.getBigUint64(0) + (y > x === x > 0 ? 1n : -1n));
  return bits.getFloat64(0);
}

/** Rounds once, by working with the exact integers that the operands are multiples of. */
function fusedMultiplyAdd(x: number, y: number, z: number): number {
  if (!Number.isFinite(x * y + z) || x * y === 0 || z === 0) return x * y + z;
  const [a, b, c] = [x, y, z].map((float) => ({
    power: exponentOf(float) - 52,
    digits: BigInt(scaled(float, 52 - exponentOf(float))),
  }));
  const power = Math.min(a.power + b.power, c.power);
  const exact = ((a.digits * b.digits) << BigInt(a.power + b.power - power)) + (c.digits << BigInt(c.power - power));
  return Number.isFinite(Number(exact)) ? scaled(Number(exact), power) : x * y + z;
}

/** As `fpclassify`: 0 for NaN, 1 for an infinity, 2 for zero, 3 for a subnormal number and 4 for any other. */
export function classify(x: number): number {
  return Number.isNaN(x) ? 0 : !Number.isFinite(x) ? 1 : x === 0 ? 2 : Math.abs(x) < SMALLEST_NORMAL ? 3 : 4;
}

function asLong(x: number): Value {
  return Math.abs(x) < 2 ** 63 ? fromBigInt(BigInt(x)) : -(2n ** 63n);
}

type Real = (x: number, y: number, z: number) => Value;

const UNARY: Record<string, Real> = {
  acos: Math.acos,
  acosh: Math.acosh,
  asin: Math.asin,
  asinh: Math.asinh,
  atan: Math.atan,
  atanh: Math.atanh,
  cbrt: Math.cbrt,
  ceil: Math.ceil,
  cosh: Math.cosh,
  expm1: Math.expm1,
  fabs: Math.abs,
  floor: Math.floor,
  log10: Math.log10,
  log1p: Math.log1p,
  log2: Math.log2,
  sinh: Math.sinh,
  tan: Math.tan,
  tanh: Math.tanh,
  trunc: Math.trunc,
  round: roundAway,
  rint: roundToEven,
  nearbyint: roundToEven,
  logb: exponentOf,
  erf,
  erfc,
  tgamma: gamma,
  lgamma: logGamma,
  fpclassify: classify,
  exp2: (x) => 2 ** x,
  j0: (x) => besselJ(0, x),
  j1: (x) => besselJ(1, x),
  y0: (x) => besselY(0, x),
  y1: (x) => besselY(1, x),
  lround: (x) => asLong(roundAway(x)),
  lrint: (x) => asLong(roundToEven(x)),
  ilogb: (x) => (classify(x) > 2 ? exponentOf(x) : classify(x) === 1 ? 2 ** 31 - 1 : -(2 ** 31)),
  isfinite: (x) => +Number.isFinite(x),
  isinf: (x) => +(classify(x) === 1),
  isnan: (x) => +Number.isNaN(x),
  isnormal: (x) => +(classify(x) === 4),
  signbit: (x) => +isNegative(x),
};

const BINARY: Record<string, Real> = {
  hypot: (x, y) => Math.hypot(x, y),
  ldexp: scaled,
  scalbn: scaled,
  remainder,
  nextafter: nextAfter,
  nexttoward: nextAfter,
  jn: besselJ,
  yn: besselY,
  fmod: (x, y) => x % y,
  copysign: (x, y) => (isNegative(y) ? -Math.abs(x) : Math.abs(x)),
  fdim: (x, y) => Math.max(x - y, 0),
  fmax: (x, y) => (Number.isNaN(x) || y > x ? y : x),
  fmin: (x, y) => (Number.isNaN(x) || y < x ? y : x),
  isgreater: (x, y) => +(x > y),
  isgreaterequal: (x, y) => +(x >= y),
  isless: (x, y) => +(x < y),
  islessequal: (x, y) => +(x <= y),
  islessgreater: (x, y) => +(x < y || x > y),
  isunordered: (x, y) => +(Number.isNaN(x) || Number.isNaN(y)),
};

function defineReals(reals: Record<string, Real>, parameters: string[]): void {
  const arity = parameters.length;
  for (const [last, real] of Object.entries(reals)) {
    const name = `POSIX::${last}`;
    const code = nativeSub(name, (values) => {
      if (values.length !== arity) fail(`Usage: ${name}(${parameters.join(", ")})`);
      return real(toFloat(values[0]), arity > 1 ? toFloat(values[1]) : 0, arity > 2 ? toFloat(values[2]) : 0);
    });
    setCode(glob(name), code);
  }
  takeNumbers("POSIX", Object.keys(reals));
}

export function defineMathematics(): void {
  defineReals(UNARY, ["x"]);
  defineReals(BINARY, ["x", "y"]);
  defineReals({ fma: fusedMultiplyAdd }, ["x", "y", "z"]);
  defineNatives("POSIX", {
    nan: () => Number.NaN,
    fegetround: () => 0,
    frexp([operand]) {
      const x = toFloat(operand);
      return classify(x) > 2 ? [scaled(x, -exponentOf(x) - 1), exponentOf(x) + 1] : [x, 0];
    },
    modf([operand]) {
      const x = toFloat(operand);
      return [classify(x) === 1 ? 0 : x % 1, Math.trunc(x)];
    },
    remquo(operands) {
      const [x, y] = operands.map((operand) => toFloat(operand));
      return [remainder(x, y), Math.round((x - remainder(x, y)) / y) % 8];
    },
  });
}
