import { BIG } from "../../runtime/values/numerals.ts";
import { unwrap } from "../ast/forms.ts";
import type { Binary, Binding, Expression } from "../ast/index.ts";
import type { Facts } from "./facts.ts";
import { typeOf } from "./types.ts";

/** The bounds of an integer that is too small to be a bigint, on which JavaScript's operators agree with Perl's. */
export type Interval = readonly [least: number, most: number];

const SIZE: Interval = [0, 2 ** 32];
/** A loop that counts by ones from a small start would take days to get this far. */
const FARTHEST_COUNT = 2 ** 48;

const known = new WeakMap<Facts, Map<Expression, Interval | undefined>>();

function spanning(...ends: number[]): Interval | undefined {
  return ends.every((end) => Math.abs(end) < BIG) ? [Math.min(...ends), Math.max(...ends)] : undefined;
}

/** A variable that is given a value once: by its declaration, or by a loop over a range. */
function variableInterval(facts: Facts, binding: Binding): Interval | undefined {
  const variable = facts.variables.get(binding);
  const source = variable?.type === "number" && variable.sources.length === 1 ? variable.sources[0] : undefined;
  if (typeof source !== "object") return undefined;
  if (source.kind !== "Range") return intervalOf(facts, source);
  const first = variable?.written ? undefined : intervalOf(facts, source.left);
  return first && spanning(first[0], intervalOf(facts, source.right)?.[1] ?? first[1] + FARTHEST_COUNT);
}

/** Whether a loop that counts up from this value can never reach a bigint. */
export function isSmallStart(facts: Facts, node: Expression): boolean {
  return (intervalOf(facts, node)?.[1] ?? BIG) + FARTHEST_COUNT < BIG;
}

function binaryInterval(facts: Facts, node: Binary): Interval | undefined {
  const right = intervalOf(facts, node.right);
  if (!right) return undefined;
  const left = intervalOf(facts, node.left);
  if (node.operator === "&") return right[0] >= 0 && typeOf(facts, node.left) !== "any" ? [0, right[1]] : undefined;
  if (!left) return undefined;
  switch (node.operator) {
    case "+":
      return spanning(left[0] + right[0], left[1] + right[1]);
    case "-":
      return spanning(left[0] - right[1], left[1] - right[0]);
    case "*":
      return spanning(...left.flatMap((factor) => [factor * right[0], factor * right[1]]));
    case "%":
      return left[0] >= 0 && right[0] > 0 ? [0, right[1] - 1] : undefined;
    default:
      return undefined;
  }
}

function compute(facts: Facts, node: Expression): Interval | undefined {
  switch (node.kind) {
    case "Number":
      return Number.isInteger(node.value) && !node.float ? spanning(node.value as number) : undefined;
    case "LastIndex":
      return [-1, SIZE[1]];
    case "Variable":
    case "Dereference":
      if (node.sigil === "@") return SIZE;
      return node.kind === "Variable" && node.binding ? variableInterval(facts, node.binding) : undefined;
    case "Unary": {
      const operand = node.operator === "-" ? intervalOf(facts, node.operand) : undefined;
      return operand && [0 - operand[1], 0 - operand[0]];
    }
    case "Binary":
      return binaryInterval(facts, node);
    case "Builtin":
      if (node.name === "scalar") return intervalOf(facts, node.arguments[0]);
      return node.name === "index" || node.name === "rindex" ? [-1, SIZE[1]] : undefined;
    default:
      return undefined;
  }
}

/** The interval of an expression in scalar context, if it has one. */
export function intervalOf(facts: Facts, expression: Expression): Interval | undefined {
  if (!facts.optimize) return undefined;
  const node = unwrap(expression);
  const intervals = known.get(facts) ?? new Map<Expression, Interval | undefined>();
  known.set(facts, intervals);
  if (!intervals.has(node)) intervals.set(node, undefined).set(node, compute(facts, node));
  return intervals.get(node);
}
