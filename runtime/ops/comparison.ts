import { encodeUtf8 } from "../encodings/utf8.ts";
import { codePointIn } from "../values/code-points.ts";
import { isTrue, toSigned } from "../values/convert.ts";
import { NumifiedString } from "../values/dual.ts";
import { formatNumber } from "../values/numerals.ts";
import { mayOverload, Referent } from "../values/referent.ts";
import { HINT_BYTES, HINT_INTEGER, hasHint } from "../values/site.ts";
import { charactersOf, Utf8String } from "../values/text.ts";
import type { Numeric, Text, Value } from "../values/value.ts";
import {
  converting,
  drawsWarning,
  fetched,
  numberOperand,
  type OperandNotes,
  overloaded,
  overloadedUnary,
  plainNumber,
  textOperand,
} from "./operands.ts";

const WORDS: Record<string, string> = { "==": "eq", "!=": "ne", "<": "lt", ">": "gt", "<=": "le", ">=": "ge" };

/** Operators from this character on compare strings. */
const LETTERS = 97;

interface Comparison {
  /** Perl's name for it in messages. */
  description: string;
  numeric: boolean;
  /** Its value when the left operand is less, equal and greater, and when either is NaN. */
  results: Value[];
}

const COMPARISONS = new Map<string, Comparison>();

function comparisonFor(operator: string): Comparison {
  const word = WORDS[operator] ?? operator;
  const numeric = !/^[a-z]/.test(operator);
  const description =
    operator === "<=>" || operator === "cmp"
      ? `${numeric ? "numeric" : "string"} comparison (${operator})`
      : numeric
        ? `numeric ${word} (${operator})`
        : `string ${operator}`;
  const comparison = { description, numeric, results: [-1, 0, 1, Number.NaN].map((order) => holds(operator, order)) };
  COMPARISONS.set(operator, comparison);
  return comparison;
}

/** NaN when either is. */
function numericOrder(left: Numeric, right: Numeric): number {
  if (typeof left === "number" && typeof right === "number")
    return left < right ? -1 : left > right ? 1 : left === right ? 0 : Number.NaN;
  // Against a float, perl compares a large integer as a float.
  const [x, y] =
    typeof left === typeof right || Number.isSafeInteger(left) || Number.isSafeInteger(right)
      ? [left, right]
      : [Number(left), Number(right)];
  return x < y ? -1 : x > y ? 1 : x >= y ? 0 : Number.NaN;
}

function unitsOf(text: Text): string {
  return text instanceof Utf8String && hasHint(HINT_BYTES) ? encodeUtf8(text.characters) : charactersOf(text);
}

/** By code point, which is not the order of UTF-16 units once surrogates take part. */
export function textOrder(left: Text, right: Text): number {
  const x = unitsOf(left);
  const y = unitsOf(right);
  if (x === y) return 0;
  if (typeof left !== "string" && typeof right !== "string" && (left.astral || right.astral)) {
    let index = 0;
    while (x[index] === y[index]) index++;
    // The strings may part at the second unit of a character.
    if ((x.codePointAt(index - 1) ?? 0) > 0xffff) index--;
    return index === x.length || codePointIn(x, index) < codePointIn(y, index) ? -1 : 1;
  }
  return x < y ? -1 : 1;
}

function byteOrder(left: string, right: string): number {
  return left === right ? 0 : left < right ? -1 : 1;
}

/** Any comparison, with whatever an overloaded one returns. The functions below are for conditions. */
export function compared(operator: string, left: Value, right: Value, notes?: OperandNotes): Value {
  if (typeof left === "number" && typeof right === "number" && operator.charCodeAt(0) < LETTERS)
    return holds(operator, numericOrder(left, right));
  if (typeof left === "string" && typeof right === "string" && operator.charCodeAt(0) >= LETTERS)
    return operator === "eq" ? left === right : holds(operator, byteOrder(left, right));
  return comparedSlowly(operator, left, right, notes);
}

/** Under `use integer`, an operand that draws a warning has not been truncated yet. */
function comparedNumber(value: Value, description: string, notes: OperandNotes, side: 0 | 1): Numeric {
  if (!hasHint(HINT_INTEGER) || !(drawsWarning(value) || value instanceof Referent))
    return numberOperand(value, description, notes, side);
  return toSigned(numberOperand(value, description.replace("numeric", "integer"), notes, side));
}

function comparedSlowly(operator: string, one: Value, other: Value, notes: OperandNotes): Value {
  const left = fetched(one);
  const right = fetched(other);
  const result = overloaded(operator, left, right, undefined, false, one, other);
  if (result !== null) return result;
  const { description, numeric, results } = COMPARISONS.get(operator) ?? comparisonFor(operator);
  // A test for equality needs no addresses, which a handle on a promise would refuse.
  const same = results[0] === results[2] && (left as Referent)?.isHash ? isSame(left, right) : undefined;
  if (same !== undefined) return results[Number(same)];
  let order: number;
  if (numeric) {
    const second = comparedNumber(converting(other, right, "0+"), description, notes, 1);
    order = numericOrder(comparedNumber(converting(one, left, "0+"), description, notes, 0), second);
  } else {
    const first = textOperand(converting(one, left, '""'), description, notes, 0);
    order = textOrder(first, textOperand(converting(other, right, '""'), description, notes, 1));
  }
  return results[Number.isNaN(order) ? 3 : order + 1];
}

/** What a comparison makes of the result of `<=>` or `cmp`. */
export function holds(operator: string, order: number): Value {
  switch (operator) {
    case "==":
    case "eq":
      return order === 0;
    case "!=":
    case "ne":
      return order !== 0;
    case "<":
    case "lt":
      return order < 0;
    case ">":
    case "gt":
      return order > 0;
    case "<=":
    case "le":
      return order <= 0;
    case ">=":
    case "ge":
      return order >= 0;
    default:
      return Number.isNaN(order) ? undefined : order;
  }
}

function holdsOfNumbers(operator: string, left: Value, right: Value, notes: OperandNotes): boolean {
  const difference = plainNumber(left) - plainNumber(right);
  if (Number.isNaN(difference)) return isTrue(compared(operator, left, right, notes));
  if (difference === 0) return operator === "==" || operator === "<=" || operator === ">=";
  return operator === "!=" || operator[0] === (difference < 0 ? "<" : ">");
}

/** Plain references are compared without being given addresses. */
function isSame(left: Value, right: Value): boolean | undefined {
  if (!(left instanceof Referent && right instanceof Referent)) return undefined;
  return mayOverload(left) || mayOverload(right) ? undefined : left === right;
}

export function equal(left: Value, right: Value, notes?: OperandNotes): boolean {
  return typeof left === "number" && typeof right === "number"
    ? left === right
    : (isSame(left, right) ?? holdsOfNumbers("==", left, right, notes));
}

export function unequal(left: Value, right: Value, notes?: OperandNotes): boolean {
  if (typeof left === "number" && typeof right === "number") return left !== right;
  const same = isSame(left, right);
  return same === undefined ? holdsOfNumbers("!=", left, right, notes) : !same;
}

export function less(left: Value, right: Value, notes?: OperandNotes): boolean {
  return typeof left === "number" && typeof right === "number" ? left < right : holdsOfNumbers("<", left, right, notes);
}

export function greater(left: Value, right: Value, notes?: OperandNotes): boolean {
  return typeof left === "number" && typeof right === "number" ? left > right : holdsOfNumbers(">", left, right, notes);
}

export function atMost(left: Value, right: Value, notes?: OperandNotes): boolean {
  return typeof left === "number" && typeof right === "number"
    ? left <= right
    : holdsOfNumbers("<=", left, right, notes);
}

export function atLeast(left: Value, right: Value, notes?: OperandNotes): boolean {
  return typeof left === "number" && typeof right === "number"
    ? left >= right
    : holdsOfNumbers(">=", left, right, notes);
}

/** The characters of an operand that converts without a word, and compares by them. Undefined for any other. */
function plainCharacters(value: Value): string | undefined {
  if (typeof value === "string") return value;
  if (typeof value === "number") return formatNumber(value);
  if (typeof value === "boolean") return value ? "1" : "";
  if (value instanceof Utf8String) return hasHint(HINT_BYTES) ? undefined : value.characters;
  return value instanceof NumifiedString && typeof value.text === "string" ? value.text : undefined;
}

function holdsOfTexts(operator: "eq" | "ne", left: Value, right: Value, notes: OperandNotes): boolean {
  const first = plainCharacters(left);
  const second = plainCharacters(right);
  if (first === undefined || second === undefined) return isTrue(compared(operator, left, right, notes));
  return (first === second) === (operator === "eq");
}

export function sameText(left: Value, right: Value, notes?: OperandNotes): boolean {
  return typeof left === "string" && typeof right === "string"
    ? left === right
    : holdsOfTexts("eq", left, right, notes);
}

export function differentText(left: Value, right: Value, notes?: OperandNotes): boolean {
  return typeof left === "string" && typeof right === "string"
    ? left !== right
    : holdsOfTexts("ne", left, right, notes);
}

export function compareNumbers(left: Value, right: Value, notes?: OperandNotes): Value {
  if (typeof left === "number" && typeof right === "number")
    return left < right ? -1 : left > right ? 1 : left === right ? 0 : undefined;
  return compared("<=>", left, right, notes);
}

export function compareTexts(left: Value, right: Value, notes?: OperandNotes): Value {
  if (typeof left === "string" && typeof right === "string") return byteOrder(left, right);
  return compared("cmp", left, right, notes);
}

/** `!` where its value is used, which a class may overload. */
export function not(operand: Value): Value {
  const result = overloadedUnary("!", operand);
  return result === null ? !isTrue(operand) : result;
}
