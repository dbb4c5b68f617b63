import type { BinaryOperator } from "estree";
import * as ir from "../ir/index.ts";
import { rewriteExpressions } from "../ir/walk.ts";
import { type Intervals, intervalsOf, isWord, OPERATORS } from "./intervals.ts";
import { type Types, typesOf } from "./types.ts";

// Arithmetic on what is known to be numbers takes JavaScript's operators where those are exact, and else a short way.

const FUNCTIONS: Partial<Record<ir.RuntimeName, ir.RuntimeName>> = {
  add: "sumOf",
  subtract: "differenceOf",
  multiply: "productOf",
  divide: "quotientOf",
};
const COMPARISONS: Partial<Record<ir.RuntimeName, BinaryOperator>> = {
  equal: "===",
  unequal: "!==",
  less: "<",
  greater: ">",
  atMost: "<=",
  atLeast: ">=",
};

function onIntegers(intervals: Intervals, node: ir.Operation): ir.Expression | undefined {
  const operator = OPERATORS[node.name];
  const [left, right] = node.operands as ir.Expression[];
  const result = operator && intervals.of(node);
  const [first, second] = result ? [intervals.of(left), intervals.of(right)] : [];
  if (!operator || !result || !first || !second) return undefined;
  // A negative factor may give a negative zero.
  if (operator === "*") return first[0] < 0 || second[0] < 0 ? undefined : ir.binary(left, operator, right);
  if (operator === "%") return first[1] < 2 ** 31 ? ir.binary(left, operator, right) : undefined;
  if (operator === "+" || operator === "-") return ir.binary(left, operator, right);
  if (![first, second, result].every(isWord)) return undefined;
  if (operator === ">>") return second[1] < 32 ? ir.binary(left, ">>>", right) : undefined;
  // JavaScript's bit operators give a signed number.
  const bits = ir.binary(left, operator, right);
  return result[1] < 2 ** 31 ? bits : ir.binary(bits, ">>>", ir.literal(0));
}

function onNumbers(types: Types, intervals: Intervals, node: ir.Operation): ir.Expression | undefined {
  const [name, comparison] = [FUNCTIONS[node.name], COMPARISONS[node.name]];
  const [left, right] = node.operands as ir.Expression[];
  if (!(name ?? comparison) || types.of(right) !== "number" || types.of(left) !== "number") return undefined;
  if (name) return { ...node, name, operands: [left, right] };
  // Perl and JavaScript disagree only on a large integer against a large float.
  return comparison && (intervals.of(left) ?? intervals.of(right)) && ir.binary(left, comparison, right);
}

export function specializeNumbers(unit: ir.Unit): void {
  const [types, intervals] = [typesOf(unit), intervalsOf(unit)];
  rewriteExpressions(unit, (node) => {
    const special = node.kind === "Operation" && (onIntegers(intervals, node) ?? onNumbers(types, intervals, node));
    return special ? intervals.replacing(node, special) : node;
  });
}
