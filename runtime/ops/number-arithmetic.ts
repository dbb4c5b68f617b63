import { BIG } from "../values/numerals.ts";
import type { Numeric } from "../values/value.ts";
import { add, divide, multiply, subtract } from "./arithmetic.ts";

// For operands that are known to be numbers. V8 keeps floats unboxed only through a function whose slow path has never run,
// and the general operators take theirs for every string and object in the program.

export function sumOf(left: Numeric, right: Numeric): Numeric {
  if (typeof left === "number" && typeof right === "number" && Math.abs(left + right) < BIG) return left + right;
  return add(left, right) as Numeric;
}

export function differenceOf(left: Numeric, right: Numeric): Numeric {
  if (typeof left === "number" && typeof right === "number" && Math.abs(left - right) < BIG) return left - right;
  return subtract(left, right) as Numeric;
}

/** Integers have no negative zero, so a zero product with a negative factor takes some thought. */
export function productOf(left: Numeric, right: Numeric): Numeric {
  if (typeof left === "number" && typeof right === "number") {
    const product = left * right;
    if (product === 0) return Object.is(product, 0) ? 0 : Number(multiply(left, right));
    if (Math.abs(product) < BIG) return product;
  }
  return multiply(left, right) as Numeric;
}

export function quotientOf(left: Numeric, right: Numeric): Numeric {
  if (typeof left === "number" && typeof right === "number" && right !== 0) return left / right;
  return divide(left, right) as Numeric;
}
