import * as algorithms from "./algorithms.ts";
import type { Extended } from "./objects.ts";

// What each arithmetic method of Math::BigInt computes, infinities and NaN included.

const NAN = Number.NaN;

export type Operation = (x: Extended, y: Extended, z: Extended) => Extended;

/** A float that behaves as the operand does beside an infinity. */
function sketch(operand: Extended): number {
  return typeof operand === "number" ? operand : Math.max(-2, Math.min(2, Number(operand)));
}

function fromSketch(float: number): Extended {
  return Number.isFinite(float) ? BigInt(Math.trunc(float)) : float;
}

/** Anything that is not finite makes NaN. */
function finite(operation: (x: bigint, y: bigint, z: bigint) => Extended | undefined): Operation {
  return (x, y, z) =>
    typeof x === "bigint" && typeof y === "bigint" && typeof z === "bigint" ? (operation(x, y, z) ?? NAN) : NAN;
}

const add: Operation = (x, y) => (typeof x === "bigint" && typeof y === "bigint" ? x + y : sketch(x) + sketch(y));
const multiply: Operation = (x, y) => (typeof x === "bigint" && typeof y === "bigint" ? x * y : sketch(x) * sketch(y));

function quotient(x: Extended, y: Extended, floors: boolean): Extended {
  if (typeof x === "bigint" && typeof y === "bigint" && y !== 0n)
    return floors ? algorithms.flooredQuotient(x, y) : x / y;
  const float = sketch(x) / sketch(y);
  return floors && float === 0 && sketch(x) * sketch(y) < 0 ? -1n : fromSketch(float);
}

function remainder(x: Extended, y: Extended, floors: boolean): Extended {
  if (Number.isNaN(x) || Number.isNaN(y)) return NAN;
  if (y === 0n || typeof x === "number") return y === 0n ? x : NAN;
  if (typeof y === "number") return floors && sketch(x) * y < 0 ? y : x;
  return floors ? algorithms.flooredRemainder(x, y) : x % y;
}

const power: Operation = (x, y) => {
  if (Number.isNaN(x) || Number.isNaN(y)) return NAN;
  if (x === 1n) return x;
  if (typeof y === "number") return x === -1n ? NAN : fromSketch(Math.abs(sketch(x)) ** y);
  if (typeof x === "number") return y === 0n ? NAN : y < 0n ? 0n : y % 2n === 0n ? Infinity : x;
  if (x === -1n) return y % 2n === 0n ? 1n : x;
  return y >= 0n ? x ** y : x === 0n ? Infinity : 0n;
};

const root: Operation = (x, degree) => {
  if (!(x >= 0) || !(degree > 0) || typeof degree === "number") return NAN;
  return typeof x === "number" ? x : algorithms.root(x, degree);
};

/** In base e where there is no base. */
export function logarithm(x: Extended, base: Extended | undefined): Extended {
  if (Number.isNaN(x) || Number.isNaN(base) || base === 1n) return NAN;
  if (base === 0n || typeof base === "number") return typeof x === "number" || x === 0n ? NAN : 0n;
  if (base !== undefined && base < 0n) return x === 1n ? 0n : x === base ? 1n : NAN;
  if (typeof x === "number" || x <= 0n) return typeof x === "number" ? Infinity : x === 0n ? -Infinity : NAN;
  if (base !== undefined) return algorithms.logarithm(x, base);
  const above = BigInt(Math.ceil(x.toString(2).length * Math.LN2));
  return [above, above - 1n].find((candidate) => exponential(candidate) < x) ?? (above > 1n ? above - 2n : 0n);
}

/** The floor of e to a power, from its series in fixed point. */
function exponential(x: bigint): bigint {
  const guard = 2n * x + 64n;
  let sum = 0n;
  for (let term = 1n << guard, index = 1n; term > 0n; term = (term * x) / index++) sum += term;
  return sum >> guard;
}

function multifactorial(x: Extended, step: Extended): Extended {
  if (x === Infinity) return x;
  return typeof x === "bigint" && typeof step === "bigint" && step > 0n && x > -step
    ? algorithms.factorial(x, step)
    : NAN;
}

/** Extended to negative operands as Kronenburg does. */
const binomial: Operation = (n, k) => {
  if (Number.isNaN(n) || Number.isNaN(k)) return NAN;
  if (typeof n === "number") {
    if (typeof k === "number") return NAN;
    return k <= 0n ? BigInt(k === 0n) : k % 2n === 0n ? Infinity : n;
  }
  if (typeof k === "number") return NAN;
  if (n >= 0n) return algorithms.binomial(n, k);
  if (k >= 0n) return (k % 2n === 0n ? 1n : -1n) * algorithms.binomial(k - n - 1n, k);
  return k <= n ? ((n - k) % 2n === 0n ? 1n : -1n) * algorithms.binomial(-k - 1n, n - k) : 0n;
};

function upArrow(base: bigint, arrows: bigint, height: bigint): bigint {
  if (arrows <= 1n) return arrows === 0n ? base * height : base ** height;
  let result = 1n;
  for (let level = 0n; level < height; level++) result = upArrow(base, arrows - 1n, result);
  return result;
}

function ackermann(m: bigint, n: bigint): bigint {
  return m < 2n ? n + m + 1n : upArrow(2n, m - 2n, n + 3n) - 3n;
}

function modularPower(base: bigint, exponent: bigint, modulus: bigint): bigint | undefined {
  if (modulus === 0n) return exponent < 0n || base === 0n ? undefined : base;
  const start = exponent < 0n ? algorithms.modularInverse(base, modulus) : base;
  if (start === undefined) return undefined;
  return algorithms.flooredRemainder(algorithms.modularPower(start, algorithms.absolute(exponent), modulus), modulus);
}

/** A function of floats, truncated. */
function real(compute: (x: number, y: number) => number): Operation {
  return (x, y) => fromSketch(compute(Number(x), Number(y)));
}

export const UNARY: Record<string, Operation> = {
  binc: (x) => add(x, 1n, 0n),
  bdec: (x) => add(x, -1n, 0n),
  bnot: (x) => add(-x, -1n, 0n),
  bsqrt: (x) => root(x, 2n, 0n),
  bexp: (x) => (typeof x === "number" ? fromSketch(Math.exp(x)) : x < 0n ? 0n : exponential(x)),
  bfac: (x) => multifactorial(x, 1n),
  bdfac: (x) => multifactorial(x, 2n),
  btfac: (x) => multifactorial(x, 3n),
  bsin: finite(() => 0n),
  bcos: finite((x) => BigInt(x === 0n)),
  batan: real(Math.atan),
  bdigitsum: finite(algorithms.digitSum),
};

export const BINARY: Record<string, Operation> = {
  badd: add,
  bsub: (x, y) => add(x, -y, 0n),
  bmul: multiply,
  bdiv: (x, y) => quotient(x, y, true),
  btdiv: (x, y) => quotient(x, y, false),
  bmod: (x, y) => remainder(x, y, true),
  btmod: (x, y) => remainder(x, y, false),
  bpow: power,
  broot: root,
  bnok: binomial,
  bmfac: multifactorial,
  batan2: real(Math.atan2),
  band: finite((x, y) => x & y),
  bior: finite((x, y) => x | y),
  bxor: finite((x, y) => x ^ y),
  bmodinv: finite((x, modulus) => (modulus === 0n ? undefined : algorithms.modularInverse(x, modulus))),
  backermann: finite((m, n) => (m < 0n || n < 0n ? undefined : ackermann(m, n))),
};

export const TERNARY: Record<string, Operation> = {
  bmuladd: (x, y, z) => add(multiply(x, y, 0n), z, 0n),
  bmodpow: finite(modularPower),
  buparrow: finite((x, arrows, height) =>
    x < 0n || arrows < 0n || height < 0n ? undefined : upArrow(x, arrows, height),
  ),
  blsft: finite((x, places, base) =>
    places < 0n || base <= 0n ? undefined : base === 2n ? x << places : x * base ** places,
  ),
  brsft: finite((x, places, base) =>
    places < 0n || base <= 0n ? undefined : base === 2n ? x >> places : x / base ** places,
  ),
};
