import { toCharacters } from "../values/convert.ts";
import { NumifiedString } from "../values/dual.ts";
import { fail } from "../values/errors.ts";
import { BIG, fromBigInt, isNumeral } from "../values/numerals.ts";
import { isBlessed } from "../values/referent.ts";
import { textLike, Utf8String } from "../values/text.ts";
import type { Numeric, Value } from "../values/value.ts";
import {
  applyNumeric,
  countsAsFloat,
  isAssigning,
  type NumericOperator,
  numberOperand,
  type OperandNotes,
  overloadedUnary,
  plainNumber,
} from "./operands.ts";

/** Whether perl would do integer arithmetic on it. */
export function isIntegral(number: Numeric): boolean {
  return typeof number === "bigint" || Number.isSafeInteger(number);
}

/** The float result, unless it is large and both operands are integers, so that it must be exact. */
function exactly(
  float: number,
  left: Numeric,
  right: Numeric,
  exact: (left: bigint, right: bigint) => bigint,
): Numeric {
  const small = Math.abs(float) < BIG && typeof left === "number" && typeof right === "number";
  if (!(isIntegral(left) && isIntegral(right))) return float;
  if (small) return float + 0;
  const result = fromBigInt(exact(BigInt(left), BigInt(right)));
  return typeof result === "number" && Math.abs(result) >= BIG ? float : result;
}

// V8 keeps a result unboxed only if every path that has ever run gives what it knows to be a number. So strings that are
// plain numbers take a path of their own in each operator, and only warnings, objects and large integers go further.

const ADDITION: NumericOperator = {
  symbol: "+",
  description: "addition (+)",
  apply: (left: Numeric, right: Numeric): Value => exactly(Number(left) + Number(right), left, right, (x, y) => x + y),
};

export function add(left: Value, right: Value, notes?: OperandNotes): Value {
  if (typeof left === "number" && typeof right === "number" && Math.abs(left + right) < BIG) return left + right;
  const sum = +plainSum(left, right, notes);
  return Math.abs(sum) < BIG ? sum : applyNumeric(ADDITION, left, right, notes);
}

function plainSum(left: Value, right: Value, notes: OperandNotes): number {
  return (left === undefined && isAssigning(notes) ? 0 : plainNumber(left)) + plainNumber(right);
}

const SUBTRACTION: NumericOperator = {
  symbol: "-",
  description: "subtraction (-)",
  apply: (left: Numeric, right: Numeric): Value => exactly(Number(left) - Number(right), left, right, (x, y) => x - y),
};

export function subtract(left: Value, right: Value, notes?: OperandNotes): Value {
  if (typeof left === "number" && typeof right === "number" && Math.abs(left - right) < BIG) return left - right;
  const difference = plainNumber(left) - plainNumber(right);
  return Math.abs(difference) < BIG ? difference : applyNumeric(SUBTRACTION, left, right, notes);
}

const MULTIPLICATION: NumericOperator = {
  symbol: "*",
  description: "multiplication (*)",
  apply: (left: Numeric, right: Numeric): Value => exactly(Number(left) * Number(right), left, right, (x, y) => x * y),
};

export function multiply(left: Value, right: Value, notes?: OperandNotes): Value {
  const product =
    typeof left === "number" && typeof right === "number" ? left * right : plainNumber(left) * plainNumber(right);
  if (product === 0) return +zeroProduct(left, right, product);
  return Math.abs(product) < BIG ? product : applyNumeric(MULTIPLICATION, left, right, notes);
}

/** Integers have no negative zero. */
function zeroProduct(left: Value, right: Value, zero: number): number {
  if (typeof left !== "number" || typeof right !== "number")
    return applyNumeric(MULTIPLICATION, left, right, undefined) as number;
  return Number.isSafeInteger(left) && Number.isSafeInteger(right) ? 0 : zero;
}

const DIVISION: NumericOperator = {
  symbol: "/",
  description: "division (/)",
  apply(left: Numeric, right: Numeric): Value {
    if (right === 0) fail("Illegal division by zero");
    const beyondFloats = typeof left === "bigint" && (left > 2n ** 53n || left < -(2n ** 53n));
    if (beyondFloats && isIntegral(right) && left % BigInt(right) === 0n) return fromBigInt(left / BigInt(right));
    return Number(left) / Number(right);
  },
};

export function divide(left: Value, right: Value, notes?: OperandNotes): Value {
  if (typeof left === "number" && typeof right === "number" && right !== 0) return left / right;
  const quotient = plainNumber(left) / plainNumber(right);
  return quotient !== 0 && Math.abs(quotient) < BIG ? quotient : applyNumeric(DIVISION, left, right, notes);
}

const MODULUS: NumericOperator = {
  symbol: "%",
  description: "modulus (%)",
  apply(left: Numeric, right: Numeric): Value {
    if (typeof left === "bigint" && left > 0n && Number.isSafeInteger(right) && right > 0 && right < BIG)
      return Number(left % BigInt(right));
    const dividend = Math.trunc(Number(left));
    const divisor = Math.trunc(Number(right));
    if (divisor === 0) fail("Illegal modulus zero");
    const fits = (number: Numeric): boolean => typeof number === "bigint" || Math.abs(number) < 2 ** 64;
    if ((Math.abs(dividend) < BIG && Math.abs(divisor) < BIG) || !fits(left) || !fits(right)) {
      const rest = dividend % divisor;
      return rest !== 0 && rest < 0 !== divisor < 0 ? rest + divisor : rest + 0;
    }
    const modulus = typeof right === "bigint" ? right : BigInt(divisor);
    return fromBigInt((((typeof left === "bigint" ? left : BigInt(dividend)) % modulus) + modulus) % modulus);
  },
};

/** `%` for positive integers below 2**52, without the call into C that JavaScript's makes beyond 32 bits. */
export function remainder(dividend: number, divisor: number): number {
  return divisor > dividend ? dividend : dividend - Math.floor(dividend / divisor) * divisor;
}

export function modulo(left: Value, right: Value, notes?: OperandNotes): Value {
  if (typeof left === "number" && typeof right === "number" && left >= 0 && right >= 1 && left < BIG) {
    return (left | 0) === left && (right | 0) === right
      ? (left | 0) % (right | 0)
      : remainder(Math.floor(left), Math.floor(right));
  }
  return applyNumeric(MODULUS, left, right, notes);
}

const EXPONENTIATION: NumericOperator = {
  symbol: "**",
  description: "exponentiation (**)",
  apply(left: Numeric, right: Numeric): Value {
    const base = Number(left);
    const exponent = Number(right);
    if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
    // V8's pow misses the nearest float for some powers of ten, and C's does not.
    const float = base === 10 && (exponent | 0) === exponent ? Number(`1e${exponent}`) : base ** exponent;
    if (Math.abs(float) < BIG || !isIntegral(left) || !isIntegral(right) || exponent < 0) return float;
    // `100 ** 1000` is a common way to write infinity.
    if (exponent * Math.log2(Math.abs(base)) > 1025) return float;
    // Perl's result is an integer where the bits of the base show that it fits, unless the base is a power of two.
    const digits = BigInt(left).toString(2).replace("-", "");
    const exact = BigInt(left) ** BigInt(right);
    return /^10*$/.test(digits) || digits.length * exponent > 64 ? Number(exact) : fromBigInt(exact);
  },
};

export function power(left: Value, right: Value, notes?: OperandNotes): Value {
  if (typeof left === "number" && right === 2 && left * left < BIG) return left * left;
  if (typeof left === "number" && right === 0.5 && left > 0) return Math.sqrt(left);
  return applyNumeric(EXPONENTIATION, left, right, notes);
}

/** Minus before a string that is no number changes or adds its sign. */
export function negateText(operand: Value): Value | null {
  if (operand instanceof NumifiedString && !isNumeral(toCharacters(operand))) return negateText(operand.text);
  if (typeof operand !== "string" && !(operand instanceof Utf8String)) return null;
  const text = toCharacters(operand);
  if (/^[A-Za-z_]/.test(text)) return textLike(operand, `-${text}`);
  if (text[0] === "+" || (text[0] === "-" && !isNumeral(text))) {
    return textLike(operand, (text[0] === "-" ? "+" : "-") + text.slice(1));
  }
  return null;
}

export function negate(operand: Value, notes?: OperandNotes): Value {
  if (typeof operand === "number") return 0 - operand;
  const result = overloadedUnary("neg", operand);
  if (result !== null) return result;
  const plain = isBlessed(operand) ? (operand.converted("0+") ?? operand) : operand;
  const text = negateText(plain);
  if (text !== null) return text;
  const number = numberOperand(plain, "negation (-)", notes, 0);
  return typeof number === "bigint" ? fromBigInt(-number) : countsAsFloat(plain) ? -number : 0 - number;
}
