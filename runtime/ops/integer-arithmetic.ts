import { toNumber, toSigned } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { BIG, fromBigInt } from "../values/numerals.ts";
import { isBlessed } from "../values/referent.ts";
import type { Numeric, Value } from "../values/value.ts";
import { negateText } from "./arithmetic.ts";
import { applyNumeric, drawsWarning, type NumericOperator, type OperandNotes, overloadedUnary } from "./operands.ts";

// Under `use integer` arithmetic is C's: signed, truncating and wrapping at 64 bits.

type Operation = (left: Value, right: Value, notes?: OperandNotes) => Value;

/** @inline */
function isWord(value: Value): value is number {
  return typeof value === "number" && (value | 0) === value;
}

/** @inline */
function isWhole(value: Value): value is number {
  return typeof value === "number" && Math.floor(value) === value && Math.abs(value) < BIG / 2;
}

function truncated(number: Numeric): Numeric {
  return typeof number === "number" && Math.abs(number) < BIG ? Math.trunc(number) + 0 : toSigned(number);
}

function integerOperation(
  symbol: string,
  name: string,
  small: (x: number, y: number) => number,
  large: (x: bigint, y: bigint) => bigint,
): Operation {
  const operator: NumericOperator = {
    symbol,
    description: `integer ${name} (${symbol})`,
    apply(left: Numeric, right: Numeric): Value {
      const x = truncated(left);
      const y = truncated(right);
      if (y === 0 && symbol === "/") fail("Illegal division by zero");
      if (y === 0 && symbol === "%") fail("Illegal modulus zero");
      const result = typeof x === "number" && typeof y === "number" ? small(x, y) : BIG;
      return Math.abs(result) < BIG ? result + 0 : fromBigInt(BigInt.asIntN(64, large(BigInt(x), BigInt(y))));
    },
  };
  return (left, right, notes) =>
    typeof left === "number" && typeof right === "number"
      ? operator.apply(left, right)
      : applyNumeric(operator, left, right, notes);
}

const ADDITION = integerOperation(
  "+",
  "addition",
  (x, y) => x + y,
  (x, y) => x + y,
);
const SUBTRACTION = integerOperation(
  "-",
  "subtraction",
  (x, y) => x - y,
  (x, y) => x - y,
);
const MULTIPLICATION = integerOperation(
  "*",
  "multiplication",
  (x, y) => x * y,
  (x, y) => x * y,
);
const DIVISION = integerOperation(
  "/",
  "division",
  (x, y) => (x - (x % y)) / y,
  (x, y) => x / y,
);
const MODULUS = integerOperation(
  "%",
  "modulus",
  (x, y) => x % y,
  (x, y) => x % y,
);

export function integerAdd(left: Value, right: Value, notes?: OperandNotes): Value {
  return isWhole(left) && isWhole(right) ? left + right + 0 : ADDITION(left, right, notes);
}

export function integerSubtract(left: Value, right: Value, notes?: OperandNotes): Value {
  return isWhole(left) && isWhole(right) ? left - right + 0 : SUBTRACTION(left, right, notes);
}

export function integerMultiply(left: Value, right: Value, notes?: OperandNotes): Value {
  return isWord(left) && isWord(right) && Math.abs(left * right) < BIG
    ? left * right + 0
    : MULTIPLICATION(left, right, notes);
}

export function integerDivide(left: Value, right: Value, notes?: OperandNotes): Value {
  return isWord(left) && isWord(right) && right !== 0 ? Math.trunc(left / right) + 0 : DIVISION(left, right, notes);
}

export function integerModulo(left: Value, right: Value, notes?: OperandNotes): Value {
  return isWord(left) && isWord(right) && right !== 0 ? (left % right) + 0 : MODULUS(left, right, notes);
}

export function integerNegate(operand: Value): Value {
  const result = overloadedUnary("neg", operand);
  return result !== null
    ? result
    : (negateText(operand) ?? integerSubtract(0, toNumber(operand, "integer negation (-)")));
}

/** An operand of a comparison. An object, and what draws a warning, is left for the operator to deal with. */
export function integerOperand(value: Value): Value {
  return isWord(value) || isBlessed(value) || drawsWarning(value) ? value : truncated(toNumber(value));
}
