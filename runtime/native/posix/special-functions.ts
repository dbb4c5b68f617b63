// The functions of C's math library that JavaScript lacks. They agree with it to about 14 digits.

const LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;
/** The terms of Stirling's series, from the Bernoulli numbers. */
const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156];
const STIRLING_FROM = 12;

/** By a series whose terms are all positive. */
function nearErf(x: number): number {
  let sum = 0;
  for (let term = x, index = 1; sum + term !== sum; index += 2, term *= (2 * x * x) / index) sum += term;
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

/** By a continued fraction. */
function farErfc(x: number): number {
  let tail = x;
  for (let index = 400; index > 0; index--) tail = x + index / 2 / tail;
  return Math.exp(-x * x) / Math.sqrt(Math.PI) / tail;
}

export function erf(x: number): number {
  return Math.abs(x) < 0.8 ? nearErf(x) : Math.sign(x) * (1 - farErfc(Math.abs(x)));
}

export function erfc(x: number): number {
  return x >= 0.8 ? farErfc(x) : 1 - erf(x);
}

function stirlingCorrection(x: number): number {
  return STIRLING.reduceRight((sum, coefficient) => coefficient + sum / (x * x), 0) / x;
}

export function gamma(x: number): number {
  if (x === 0) return 1 / x;
  if (x > 172 || Number.isNaN(x)) return x * Infinity;
  if (x < 0)
    return Number.isInteger(x) || x === -Infinity ? Number.NaN : Math.PI / Math.sin(Math.PI * (x % 2)) / gamma(1 - x);
  if (x === 1 || x === 0.5) return x === 1 ? 1 : Math.sqrt(Math.PI);
  if (Number.isInteger(2 * x)) return (x - 1) * gamma(x - 1);
  if (x < STIRLING_FROM) return gamma(x + 1) / x;
  const root = x ** (x / 2 - 0.25);
  return root * Math.exp(-x) * root * Math.sqrt(2 * Math.PI) * Math.exp(stirlingCorrection(x));
}

export function logGamma(x: number): number {
  if (Math.abs(x) === Infinity || (x <= 0 && Number.isInteger(x))) return Infinity;
  if (x < -100) return Math.log(Math.PI / Math.abs(Math.sin(Math.PI * (x % 2)))) - logGamma(1 - x);
  return x < 100 ? Math.log(Math.abs(gamma(x))) : (x - 0.5) * Math.log(x) - x + LOG_ROOT_TWO_PI + stirlingCorrection(x);
}

/** Bessel's integral, for which the midpoint rule converges very fast. */
export function besselJ(order: number, x: number): number {
  if (!Number.isFinite(x)) return Number.isNaN(x) ? x : 0;
  if (x === 0) return order === 0 ? 1 : 0;
  if (Math.abs(x) > 1e6)
    return (
      Math.sqrt(2 / Math.PI / Math.abs(x)) *
      Math.cos(Math.abs(x) - ((2 * order + 1) * Math.PI) / 4) *
      Math.sign(x) ** order
    );
  const steps = 32 + Math.ceil(Math.abs(x) + Math.abs(order));
  let sum = 0;
  for (let step = 0.5; step < steps; step++) {
    const angle = (Math.PI * step) / steps;
    sum += Math.cos(order * angle - x * Math.sin(angle));
  }
  return sum / steps;
}

/** Neumann's expansion for the orders 0 and 1, and the recurrence upwards from them. */
export function besselY(order: number, x: number): number {
  if (!(x > 0) || x === Infinity) return x === 0 ? -Infinity : x > 0 ? 0 : Number.NaN;
  if (order < 0) return (-1) ** order * besselY(-order, x);
  if (x > 1e4)
    return Math.sqrt(2 / Math.PI / x) * Math.sin(x - ((2 * order + 1) * Math.PI) / 4 + (4 * order ** 2 - 1) / (8 * x));
  const logarithm = Math.log(x / 2) + 0.5772156649015329;
  let [current, next] = [logarithm * besselJ(0, x), logarithm * besselJ(1, x) - besselJ(0, x) / x];
  for (let index = 1; index < x + 20; index++) {
    const weight = (-1) ** index / index;
    current -= 2 * weight * besselJ(2 * index, x);
    next += weight * (besselJ(2 * index - 1, x) - besselJ(2 * index + 1, x));
  }
  for (let index = 1; index <= order; index++) [current, next] = [next, ((2 * index) / x) * next - current];
  return (2 / Math.PI) * current;
}
