// Number theory on JavaScript's own big integers.

export function absolute(integer: bigint): bigint {
  return integer < 0n ? -integer : integer;
}

export function order<T>(left: T, right: T): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

/** The remainder with the divisor's sign. */
export function flooredRemainder(dividend: bigint, divisor: bigint): bigint {
  const remainder = dividend % divisor;
  return remainder !== 0n && remainder < 0n !== divisor < 0n ? remainder + divisor : remainder;
}

export function flooredQuotient(dividend: bigint, divisor: bigint): bigint {
  return dividend >= 0n && divisor > 0n
    ? dividend / divisor
    : (dividend - flooredRemainder(dividend, divisor)) / divisor;
}

export function greatestCommonDivisor(left: bigint, right: bigint): bigint {
  while (right !== 0n) [left, right] = [right, left % right];
  return absolute(left);
}

export function leastCommonMultiple(left: bigint, right: bigint): bigint {
  return left === 0n || right === 0n ? 0n : absolute((left / greatestCommonDivisor(left, right)) * right);
}

/** At most three too many. */
function roughBitLength(integer: bigint): bigint {
  return BigInt(integer.toString(16).length * 4);
}

/** The floor of the root, by Newton's method from above. */
export function root(integer: bigint, degree: bigint): bigint {
  const bits = roughBitLength(integer);
  if (integer < 2n || degree >= bits) return integer === 0n ? 0n : 1n;
  for (let guess = 1n << (bits / degree + 1n); ; ) {
    const better = ((degree - 1n) * guess + integer / guess ** (degree - 1n)) / degree;
    if (better >= guess) return guess;
    guess = better;
  }
}

/** The floor of the logarithm of a positive integer, in a base above 1. */
export function logarithm(integer: bigint, base: bigint): bigint {
  if (integer < base) return 0n;
  const even = 2n * logarithm(integer, base * base);
  return base ** (even + 1n) <= integer ? even + 1n : even;
}

/** `last * (last - step) * ...`, of `count` factors. Halving keeps the operands of like size. */
function descendingProduct(last: bigint, step: bigint, count: bigint): bigint {
  if (count <= 1n) return count === 1n ? last : 1n;
  const half = count / 2n;
  return descendingProduct(last, step, half) * descendingProduct(last - half * step, step, count - half);
}

export function factorial(integer: bigint, step = 1n): bigint {
  return descendingProduct(integer, step, (integer + step - 1n) / step);
}

export function binomial(total: bigint, chosen: bigint): bigint {
  const fewer = chosen < total - chosen ? chosen : total - chosen;
  return fewer < 0n ? 0n : descendingProduct(total, 1n, fewer) / factorial(fewer);
}

export function modularPower(base: bigint, exponent: bigint, modulus: bigint): bigint {
  let result = 1n % modulus;
  for (const bit of exponent.toString(2)) {
    result = (result * result) % modulus;
    if (bit === "1") result = (result * base) % modulus;
  }
  return result;
}

export function modularInverse(integer: bigint, modulus: bigint): bigint | undefined {
  let [remainder, next, factor, nextFactor] = [flooredRemainder(integer, absolute(modulus)), absolute(modulus), 1n, 0n];
  while (next !== 0n) {
    const quotient = remainder / next;
    [remainder, next, factor, nextFactor] = [
      next,
      remainder - quotient * next,
      nextFactor,
      factor - quotient * nextFactor,
    ];
  }
  return remainder === 1n ? flooredRemainder(factor, modulus) : undefined;
}

/** The terms 0 to `last` of the sequence in which each is the sum of the two before it. `last` may be negative. */
export function* additiveSequence(first: bigint, second: bigint, last: bigint): Generator<bigint> {
  let [term, next] = [first, second];
  for (let remaining = absolute(last); remaining >= 0n; remaining--) {
    yield term;
    [term, next] = last < 0n ? [next - term, term] : [next, term + next];
  }
}

/** Most significant first. */
export function digitsIn(integer: bigint, base: bigint): bigint[] {
  const digits = [integer % base];
  for (let rest = integer / base; rest > 0n; rest /= base) digits.push(rest % base);
  return digits.reverse();
}

export function fromDigits(digits: bigint[], base: bigint): bigint {
  return digits.reduce((sum, digit) => sum * base + digit, 0n);
}

export function trailingZeros(digits: string): number {
  let end = digits.length;
  while (end > 1 && digits[end - 1] === "0") end--;
  return digits.length - end;
}

export function digitSum(integer: bigint): bigint {
  return BigInt([...`${absolute(integer)}`].reduce((sum, digit) => sum + Number(digit), 0));
}
