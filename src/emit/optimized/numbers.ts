import type { BinaryOperator as JsOperator } from "estree";
import { HINT_INTEGER } from "../../../runtime/values/site.ts";
import { intervalOf, isWord, type Operation, operationInterval } from "../../analyze/intervals.ts";
import * as b from "../builders.ts";
import type { Emitter } from "../emitter.ts";

const FUNCTIONS: Record<string, string> = { "+": "sumOf", "-": "differenceOf", "*": "productOf", "/": "quotientOf" };
const COMPARISONS: Record<string, JsOperator> = {
  "==": "===",
  "!=": "!==",
  "<": "<",
  ">": ">",
  "<=": "<=",
  ">=": ">=",
};

/** Whether JavaScript's operator gives the exact result. It may give a negative zero where a factor is negative. */
function isExact(e: Emitter, { operator, left, right }: Operation): boolean {
  const [first, second] = [intervalOf(e.facts, left), intervalOf(e.facts, right)];
  if (!first || !second || !"+-*%".includes(operator)) return false;
  if (operator === "*" && (first[0] < 0 || second[0] < 0)) return false;
  if (operator === "%" && first[1] >= 2 ** 31) return false;
  return operationInterval(e.facts, { operator, left, right }) !== undefined;
}

/** JavaScript's bit operators give a signed number. `most` is the greatest that the result can be. */
export function unsigned(bits: b.JsExpression, most: number): b.JsExpression {
  return most < 2 ** 31 ? bits : b.binary(bits, ">>>", b.literal(0));
}

/** A bit operator on numbers of 32 bits. */
function wordOperation(
  e: Emitter,
  operation: Operation,
  left: b.JsExpression,
  right: b.JsExpression,
): b.JsExpression | undefined {
  const { operator } = operation;
  const [first, second] = [intervalOf(e.facts, operation.left), intervalOf(e.facts, operation.right)];
  const result = operationInterval(e.facts, operation);
  if (!result || !second || ![first, second, result].every(isWord)) return undefined;
  if (operator === ">>") return second[1] < 32 ? b.binary(left, ">>>", right) : undefined;
  return unsigned(b.binary(left, operator as JsOperator, right), result[1]);
}

/** An operator whose operands are known to be numbers. */
export function numberOperation(
  e: Emitter,
  operation: Operation,
  left: b.JsExpression,
  right: b.JsExpression,
): b.JsExpression | undefined {
  const { operator } = operation;
  if (/^(?:[&|^]|<<|>>)$/.test(operator)) return wordOperation(e, operation, left, right);
  if (!e.facts.optimize || !(operator in FUNCTIONS || operator in COMPARISONS || operator === "%")) return undefined;
  if (isExact(e, operation)) return b.binary(left, operator as JsOperator, right);
  if (e.hasHint(HINT_INTEGER) || e.typeOf(operation.right) !== "number" || e.typeOf(operation.left) !== "number")
    return undefined;
  if (operator in FUNCTIONS) return e.call(FUNCTIONS[operator], left, right);
  // Perl and JavaScript disagree only on a large integer against a large float.
  const oneIsSmall = intervalOf(e.facts, operation.left) ?? intervalOf(e.facts, operation.right);
  return operator in COMPARISONS && oneIsSmall ? b.binary(left, COMPARISONS[operator], right) : undefined;
}
