import { toFloat, toNumber, toUnsigned } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { BIG, formatNumber, fromBigInt } from "../values/numerals.ts";
import type { Value } from "../values/value.ts";
import { warnIf } from "../values/warnings.ts";
import { overloaded, overloadedUnary } from "./operands.ts";

/** The slow path of a function of one float: overloading, conversion, and the domains of `log` and `sqrt`. */
function applyFloat(name: string, operand: Value, apply: (number: number) => number): Value {
  const result = overloadedUnary(name, operand);
  if (result !== null) return result;
  const number = toFloat(operand, name);
  if (name === "log" ? number <= 0 : name === "sqrt" && number < 0)
    fail(`Can't take ${name} of ${formatNumber(Number(number.toPrecision(6)))}`);
  return apply(number);
}

export function sqrt(operand: Value): Value {
  return typeof operand === "number" && operand >= 0 ? Math.sqrt(operand) : applyFloat("sqrt", operand, Math.sqrt);
}

export function log(operand: Value): Value {
  return typeof operand === "number" && operand > 0 ? Math.log(operand) : applyFloat("log", operand, Math.log);
}

export function exp(operand: Value): Value {
  return typeof operand === "number" ? Math.exp(operand) : applyFloat("exp", operand, Math.exp);
}

export function sin(operand: Value): Value {
  return typeof operand === "number" ? Math.sin(operand) : applyFloat("sin", operand, Math.sin);
}

export function cos(operand: Value): Value {
  return typeof operand === "number" ? Math.cos(operand) : applyFloat("cos", operand, Math.cos);
}

export function atan2(y: Value, x: Value): Value {
  const result = overloaded("atan2", y, x);
  return result !== null ? result : Math.atan2(toFloat(y, "atan2"), toFloat(x, "atan2"));
}

export function abs(operand: Value): Value {
  if (typeof operand === "number") return Math.abs(operand);
  const result = overloadedUnary("abs", operand);
  if (result !== null) return result;
  const number = toNumber(operand, "abs");
  return number < 0 ? -number : number;
}

export function int(operand: Value): Value {
  if (typeof operand === "number" && Math.abs(operand) < BIG) return Math.trunc(operand) + 0;
  const result = overloadedUnary("int", operand);
  if (result !== null) return result;
  const number = toNumber(operand, "int");
  return typeof number === "number" && Number.isFinite(number) ? fromBigInt(BigInt(Math.trunc(number))) : number;
}

// Perl's generator is drand48 on every platform. Its 48 bits are kept as two halves, whose products floats hold exactly.
const HALF = 2 ** 24;
const MULTIPLIER_HIGH = 0x5de;
const MULTIPLIER_LOW = 0xece66d;
const generator = { seeded: false, high: 0, low: 0 };

/** Gives the seed, which is true even when it is 0. Only its low 32 bits count. */
export function srand(given?: Value): Value {
  const number = given === undefined ? Math.floor(Math.random() * 2 ** 32) : toNumber(given, "srand");
  if (typeof number === "number" && Math.abs(number) >= 2 ** 64) warnIf("overflow", "Integer overflow in srand", true);
  const seed = toUnsigned(number < 0 ? -number : number);
  const bits = Number(seed & 0xffffffffn);
  generator.seeded = true;
  generator.high = bits >>> 8;
  generator.low = ((bits & 0xff) << 16) | 0x330e;
  return seed === 0n ? "0 but true" : fromBigInt(seed);
}

export function rand(limit: Value = 1): number {
  if (!generator.seeded) srand();
  const { high, low } = generator;
  const product = low * MULTIPLIER_LOW + 0xb;
  generator.low = product & (HALF - 1);
  generator.high = (Math.floor(product / HALF) + high * MULTIPLIER_LOW + low * MULTIPLIER_HIGH) & (HALF - 1);
  const range = toFloat(limit, "rand");
  return ((range === 0 ? 1 : range) * (generator.high * HALF + generator.low)) / 2 ** 48;
}
