import { toUnsigned } from "../values/convert.ts";
import { isNumber } from "../values/dual.ts";
import { fail } from "../values/errors.ts";
import { BIG, fromBigInt } from "../values/numerals.ts";
import { isBlessed, Referent } from "../values/referent.ts";
import { HINT_INTEGER, hasHint } from "../values/site.ts";
import { charactersOf, isWide, textLike } from "../values/text.ts";
import type { Numeric, Text, Value } from "../values/value.ts";
import {
  applyNumeric,
  type NumericOperator,
  numberOperand,
  type OperandNotes,
  overloaded,
  overloadedUnary,
  textOperand,
} from "./operands.ts";

const WORD = 2 ** 32;

/** 64 bits as a value: unsigned, or signed under `use integer`. */
function fromBits(bits: bigint): Numeric {
  if (hasHint(HINT_INTEGER)) return fromBigInt(BigInt.asIntN(64, bits));
  // Each comparison of bigints is a call, and `fromBigInt` makes three.
  const unsigned = BigInt.asUintN(64, bits);
  return unsigned < 1_000_000_000_000_000n ? Number(unsigned) : unsigned;
}

function isSmall(number: Value): number is number {
  return typeof number === "number" && number >= 0 && number < BIG;
}

function isPrimitiveNumber(value: Value): value is Numeric {
  return typeof value === "bigint" || typeof value === "number";
}

function bytesOf(text: Text, description: string): string {
  const bytes = charactersOf(text);
  if (isWide(bytes))
    fail(`Use of strings with code points over 0xFF as arguments to ${description} operator is not allowed`);
  return bytes;
}

interface BitOperator extends NumericOperator {
  word(left: number, right: number): number;
}

function bitOperator(
  symbol: string,
  name: string,
  word: BitOperator["word"],
  long: (x: bigint, y: bigint) => bigint,
): BitOperator {
  const apply = (left: Numeric, right: Numeric): Value => {
    if (isSmall(left) && isSmall(right)) {
      const result = word(left / WORD, right / WORD) * WORD + (word(left, right) >>> 0);
      if (result < BIG) return result;
    }
    return fromBits(long(toUnsigned(left), toUnsigned(right)));
  };
  return { symbol, description: `bitwise ${name} (${symbol})`, word, apply };
}

const OPERATORS: Record<string, BitOperator> = {
  "&": bitOperator(
    "&",
    "and",
    (x, y) => x & y,
    (x, y) => x & y,
  ),
  "|": bitOperator(
    "|",
    "or",
    (x, y) => x | y,
    (x, y) => x | y,
  ),
  "^": bitOperator(
    "^",
    "xor",
    (x, y) => x ^ y,
    (x, y) => x ^ y,
  ),
};

function combineTexts(
  operator: BitOperator,
  description: string,
  left: Value,
  right: Value,
  notes: OperandNotes,
): Text {
  const first = textOperand(left, description, notes, 0);
  const second = textOperand(right, description, notes, 1);
  const [x, y] = [bytesOf(first, description), bytesOf(second, description)];
  const length = operator.symbol === "&" ? Math.min(x.length, y.length) : Math.max(x.length, y.length);
  let result = "";
  for (let index = 0; index < length; index++)
    result += String.fromCharCode(operator.word(x.charCodeAt(index), y.charCodeAt(index)));
  return textLike(typeof first === "string" ? second : first, result);
}

/** Works on the bytes of strings unless an operand is a number. */
function combine(operator: BitOperator, left: Value, right: Value, notes: OperandNotes): Value {
  if (isPrimitiveNumber(left) && isPrimitiveNumber(right)) return operator.apply(left, right);
  if (isNumber(left) || isNumber(right)) return applyNumeric(operator, left, right, notes);
  const result = overloaded(operator.symbol, left, right, notes);
  return result !== null ? result : combineTexts(operator, operator.description, left, right, notes);
}

export function bitAnd(left: Value, right: Value, notes?: OperandNotes): Value {
  if (typeof left === "number" && typeof right === "number" && right >>> 0 === right && Math.abs(left) < BIG)
    return (left & right) >>> 0;
  if (typeof left === "bigint" && typeof right === "number" && right >>> 0 === right)
    return (Number(BigInt.asUintN(32, left)) & right) >>> 0;
  return combine(OPERATORS["&"], left, right, notes);
}

export function bitOr(left: Value, right: Value, notes?: OperandNotes): Value {
  if (typeof left === "number" && typeof right === "number" && left >>> 0 === left && right >>> 0 === right)
    return (left | right) >>> 0;
  return combine(OPERATORS["|"], left, right, notes);
}

export function bitXor(left: Value, right: Value, notes?: OperandNotes): Value {
  if (typeof left === "number" && typeof right === "number" && left >>> 0 === left && right >>> 0 === right)
    return (left ^ right) >>> 0;
  return combine(OPERATORS["^"], left, right, notes);
}

/** Under the `bitwise` feature, `&` is always numeric and `&.` always works on strings. */
export function bitwise(symbol: string, left: Value, right: Value, notes?: OperandNotes): Value {
  const operator = OPERATORS[symbol[0]];
  const numeric = symbol.length === 1;
  const result = overloaded(symbol, left, right, notes, numeric);
  if (result !== null) return result;
  return numeric
    ? applyNumeric({ ...operator, description: `numeric ${operator.description}` }, left, right, notes)
    : combineTexts(operator, `string ${operator.description.replace(")", ".)")}`, left, right, notes);
}

const COUNTS = /* @__PURE__ */ Array.from({ length: 65 }, (_, count) => BigInt(count));

/** A negative count shifts the other way. */
function shifted(number: Numeric, count: number): Numeric {
  const bits = hasHint(HINT_INTEGER) ? BigInt.asIntN(64, toUnsigned(number)) : toUnsigned(number);
  const places = COUNTS[Math.min(64, Math.trunc(Math.abs(count)) || 0)];
  return fromBits(count < 0 ? bits >> places : bits << places);
}

const LEFT_SHIFT: NumericOperator = {
  symbol: "<<",
  description: "left bitshift (<<)",
  apply: (left: Numeric, right: Numeric): Value => shifted(left, Number(right)),
};
const RIGHT_SHIFT: NumericOperator = {
  symbol: ">>",
  description: "right bitshift (>>)",
  apply: (left: Numeric, right: Numeric): Value => shifted(left, -Number(right)),
};

export function shiftLeft(left: Value, right: Value, notes?: OperandNotes): Value {
  if (isSmall(left) && typeof right === "number" && (right & 31) === right) {
    const result = Math.floor(left) * ((1 << right) >>> 0);
    if (result < BIG) return result;
  }
  if (typeof left === "bigint" && typeof right === "number") return shifted(left, right);
  return applyNumeric(LEFT_SHIFT, left, right, notes);
}

export function shiftRight(left: Value, right: Value, notes?: OperandNotes): Value {
  if (isSmall(left) && typeof right === "number" && (right & 31) === right)
    return left < WORD ? left >>> right : Math.floor(left / ((1 << right) >>> 0));
  if (typeof left === "bigint" && typeof right === "number") return shifted(left, -right);
  return applyNumeric(RIGHT_SHIFT, left, right, notes);
}

/** `~`, and with `form`, the `bitwise` feature's numeric `~` and its `~.`. */
export function complement(given: Value, form?: "numeric" | "string"): Value {
  const result = overloadedUnary(form === "string" ? "~." : "~", given, form === "numeric");
  if (result !== null) return result;
  const operand = !form && isBlessed(given) ? (given.converted("0+") ?? given) : given;
  const description = form === "string" ? "string 1's complement (~)" : "1's complement (~)";
  if (form ? form === "numeric" : isNumber(operand) || operand instanceof Referent) {
    return fromBits(~toUnsigned(numberOperand(operand, description, undefined, 0)));
  }
  const bytes = bytesOf(textOperand(operand, description, undefined, 0), description);
  return bytes.replace(/./gs, (byte) => String.fromCharCode(byte.charCodeAt(0) ^ 255));
}
