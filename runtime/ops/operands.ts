import { toNumber } from "../values/convert.ts";
import { NumifiedString } from "../values/dual.ts";
import { hooks } from "../values/hooks.ts";
import { BIG, fromBigInt, isNumeral, shortNumeral } from "../values/numerals.ts";
import { firstName, isUndefItself } from "../values/operand-names.ts";
import { isBlessed } from "../values/referent.ts";
import { isCell, valueIn } from "../values/scalar.ts";
import { site } from "../values/site.ts";
import { charactersOf, Utf8String } from "../values/text.ts";
import type { Unfetched } from "../values/unfetched.ts";
import type { Item, Numeric, Text, Value } from "../values/value.ts";
import { pendingNames, warnUndefined } from "../values/warnings.ts";
import { operandText } from "./strings/operands.ts";

/**
 * What an operator's slow path wants to know of its operands: their names for a warning, as in `"$x,$y"`,
 * after a `=` when the operator assigns to the left one. `*` is the name that `namedElement` has noted.
 */
export type OperandNotes = string | undefined;

export function isAssigning(notes: OperandNotes): boolean {
  return notes?.charCodeAt(0) === 61;
}

function warnOperand(description: string, notes: OperandNotes, side: 0 | 1): void {
  if (site.pragmas.warnings === undefined && !hooks.warnsByDefault && !hooks.forcedWarnings) return;
  // `$x += 1` and its kin take an undefined `$x` as their starting point.
  if (side === 0 && isAssigning(notes) && /^(integer )?(add|subtr)|^concat|bitwise (x?or)/.test(description)) return;
  const both = notes?.replace("=", "").split(",") ?? [];
  const isNameless = both[0] && both[1] && isUndefItself(hooks.scalarNamed?.(both[side]));
  const name = isNameless ? "" : firstName(both[side] ?? "", both);
  const { names, usurper } = pendingNames();
  // The names of an outer operation may wait before this one's. Those on text come to their left operand first.
  const isFirst = side === 0 && notes?.endsWith(",*") && /concat|string|bitwise/.test(description);
  if (name === "*") warnUndefined(description, (isFirst ? names.shift() : names.pop()) ?? "");
  else warnUndefined(description, (name && side === 1 && usurper) || name);
}

/** A number, a truth value, or a string that is plainly one, as most that come from files are. NaN for anything else. */
export function plainNumber(value: Value): number {
  if (typeof value === "number") return value;
  if (value instanceof NumifiedString) return value.plain;
  return typeof value === "string" ? shortNumeral(value) : typeof value === "boolean" ? Number(value) : Number.NaN;
}

export function numberOperand(value: Value, description: string, notes: OperandNotes, side: 0 | 1): Numeric {
  if (value !== undefined) return toNumber(value, description);
  warnOperand(description, notes, side);
  return 0;
}

export function textOperand(value: Value, description: string, notes: OperandNotes, side: 0 | 1): Text {
  if (value !== undefined) return operandText(value);
  warnOperand(description, notes, side);
  return "";
}

/** The value of an operand that may be `Unfetched`. @inline */
export function fetched(operand: Value): Value {
  return typeof operand === "object" && operand.fetched ? operand.fetched() : operand;
}

/** The `value` of an operand, for an operator that is about to convert it. */
export function converting(operand: Value, value: Value, conversion: string): Value {
  return typeof operand === "object" && operand !== value ? (operand as Unfetched).through(value, conversion) : value;
}

/** Null unless an operand's class overloads the operator. `first` and `second` are the operands before they were fetched. */
export function overloaded(
  operator: string,
  left: Value,
  right: Value,
  notes?: OperandNotes,
  numeric?: boolean,
  first: Item = left,
  second: Item = right,
): Value | null {
  if (hooks.overloading === undefined || !(isBlessed(left) || isBlessed(right))) return null;
  return hooks.overloading.binary(operator, left, right, isAssigning(notes), numeric, first, second);
}

/** The same where the method is to get variables as themselves. Null too for one with magic, which the operator fetches. */
export function overloadedOnItems(operator: string, first: Item, second: Item): Value | null {
  if ([first, second].some((item) => isCell(item) && item.magic && !item.magic.transparent)) return null;
  return overloaded(operator, valueIn(first), valueIn(second), undefined, false, first, second);
}

export function overloadedUnary(operator: string, operand: Value, numeric?: boolean): Value | null {
  return hooks.overloading !== undefined && isBlessed(operand)
    ? hooks.overloading.unary(operator, operand, numeric)
    : null;
}

export interface NumericOperator {
  symbol: string;
  /** Perl's name for it in messages. */
  description: string;
  apply(left: Numeric, right: Numeric): Value;
}

/** The slow path of a numeric operator. Like perl, it converts the right operand first. */
export function applyNumeric(operator: NumericOperator, one: Value, other: Value, notes: OperandNotes): Value {
  const left = fetched(one);
  const right = fetched(other);
  const result = overloaded(operator.symbol, left, right, notes, false, one, other);
  if (result !== null) return result;
  const second = numberOperand(converting(other, right, "0+"), operator.description, notes, 1);
  const first = numberOperand(converting(one, left, "0+"), operator.description, notes, 0);
  // `-=` on an undefined variable negates its operand, and a float's zero has a sign.
  if (left === undefined && second === 0 && operator.symbol === "-" && isAssigning(notes) && countsAsFloat(right))
    return -0;
  const value = operator.apply(first, second);
  if (operator.description.startsWith("integer")) return value;
  if (value === 0 && operator.symbol === "*" && (countsAsFloat(left) || countsAsFloat(right)))
    return Number(first) * Number(second);
  const large = typeof value === "bigint" || (typeof value === "number" && Math.abs(value) >= BIG);
  if (!large || !"+-**".includes(operator.symbol)) return value;
  // Whether a large result is exact depends on where its operands came from.
  if (countsAsFloat(right) || (countsAsFloat(left) && !(left === undefined && isAssigning(notes))))
    return Number(operator.apply(Number(first), Number(second)));
  return operator.apply(wholeIfText(left, first), wholeIfText(right, second));
}

/** What is not wholly a number counts as a float, even if that is 0. So does "2.0", though not "2.0e3". */
export function countsAsFloat(value: Value): boolean {
  if (value instanceof NumifiedString) return countsAsFloat(value.text);
  if (typeof value !== "string" && !(value instanceof Utf8String)) return value === undefined;
  return !isNumeral(charactersOf(value)) || /\.[^e]*$/i.test(charactersOf(value));
}

/** Whether it is undefined, or a string that is no number. */
export function drawsWarning(value: Value): boolean {
  if (value instanceof NumifiedString) return drawsWarning(value.text);
  return typeof value === "string" || value instanceof Utf8String
    ? !isNumeral(charactersOf(value))
    : value === undefined;
}

/** A string such as "1e18" counts as an integer. */
export function wholeIfText(value: Value, number: Numeric): Numeric {
  return (typeof value === "string" || value instanceof NumifiedString) && Number.isInteger(number)
    ? fromBigInt(BigInt(number))
    : number;
}
