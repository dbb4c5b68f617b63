import { BIG } from "../../runtime/values/numerals.ts";
import { unwrap } from "../ast/forms.ts";
import type { Binding, Expression } from "../ast/index.ts";
import { isSingle } from "./arity.ts";
import type { Facts, VariableFacts } from "./facts.ts";
import { narrow } from "./narrow.ts";
import { typeOf } from "./types.ts";

/** The bounds of an integer that is too small to be a bigint, on which JavaScript's operators agree with Perl's. */
export type Interval = readonly [least: number, most: number];

export interface Operation {
  operator: string;
  left: Expression;
  right: Expression;
}

const SIZE: Interval = [0, 2 ** 32];
const WORD: Interval = [0, 2 ** 32 - 1];
/** Perl's integers end a little further on. */
const LARGEST_NATURAL = 1.8e19;
/** A loop that counts by ones from a small start would take days to get this far. */
const FARTHEST_COUNT = 2 ** 48;

interface Knowledge {
  intervals: Map<Expression, Interval | undefined>;
  /** The variables that are assigned to more than once, and only ever hold 32 bits. */
  words: Set<VariableFacts>;
}

const known = new WeakMap<Facts, Knowledge>();

export function isWord(interval: Interval | undefined): boolean {
  return interval !== undefined && interval[0] >= 0 && interval[1] <= WORD[1];
}

/** Supposes that all are words, and drops each that is then given anything else. */
function knowledgeOf(facts: Facts): Knowledge {
  let knowledge = known.get(facts);
  if (knowledge) return knowledge;
  const changing = [...facts.variables.values()].filter(({ type, sources }) => type === "number" && sources.length > 1);
  const { intervals, words } = (knowledge = { intervals: new Map(), words: new Set(changing) });
  known.set(facts, knowledge);
  narrow(words, ({ sources }) => {
    const stays = sources.every((source) => typeof source === "object" && isWord(intervalOf(facts, source)));
    if (!stays) intervals.clear();
    return stays;
  });
  return knowledge;
}

function spanning(...ends: number[]): Interval | undefined {
  return ends.every((end) => Math.abs(end) < BIG) ? [Math.min(...ends), Math.max(...ends)] : undefined;
}

/** A word, or a variable that is given a value once: by its declaration, or by a loop over a range. */
export function variableInterval(facts: Facts, binding: Binding): Interval | undefined {
  const variable = facts.variables.get(binding);
  if (variable && knowledgeOf(facts).words.has(variable)) return WORD;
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

/** The greatest number of as many bits. */
function allBits(most: number): number {
  return 2 ** most.toString(2).length - 1;
}

/** The most that an operator can make of natural numbers up to these. */
function boundOf(operator: string, left: number, right: number): number {
  if (operator === "+" || operator === "*") return operator === "+" ? left + right : left * right;
  if (operator === "<<") return right < 32 ? left * 2 ** right : Infinity;
  return operator === "|" || operator === "^" ? allBits(Math.max(left, right)) : Infinity;
}

/** A bound for a natural number that perl works out exactly, though it may be a bigint. Infinity for anything else. */
export function naturalBound(facts: Facts, expression: Expression, depth = 0): number {
  const node = unwrap(expression);
  const interval = intervalOf(facts, node);
  if (interval) return interval[0] >= 0 ? interval[1] : Infinity;
  if (node.kind !== "Binary" || depth > 8) return Infinity;
  const [left, right] = [node.left, node.right].map((operand) => naturalBound(facts, operand, depth + 1));
  const bound = left + right < Infinity ? boundOf(node.operator, left, right) : Infinity;
  return bound < LARGEST_NATURAL ? bound : Infinity;
}

function maskedInterval(facts: Facts, mask: Expression, other: Expression): Interval | undefined {
  const bits = intervalOf(facts, mask);
  const isPlain = (): boolean => facts.conventions?.program.overloads === false || typeOf(facts, other) !== "any";
  return bits && bits[0] >= 0 && isPlain() ? [0, bits[1]] : undefined;
}

export function operationInterval(facts: Facts, node: Operation): Interval | undefined {
  const { operator } = node;
  if (operator === "&")
    return maskedInterval(facts, node.right, node.left) ?? maskedInterval(facts, node.left, node.right);
  const right = intervalOf(facts, node.right);
  if (!right) return undefined;
  // Under `use integer` a larger number would be negative.
  if (operator === "%") return right[0] > 0 && naturalBound(facts, node.left) < 2 ** 63 ? [0, right[1] - 1] : undefined;
  const left = intervalOf(facts, node.left);
  if (!left) return undefined;
  switch (operator) {
    case "+":
      return spanning(left[0] + right[0], left[1] + right[1]);
    case "-":
      return spanning(left[0] - right[1], left[1] - right[0]);
    case "*":
      return spanning(...left.flatMap((factor) => [factor * right[0], factor * right[1]]));
    default:
      if (left[0] < 0 || right[0] < 0) return undefined;
      return spanning(
        0,
        operator === ">>" ? Math.floor(left[1] / 2 ** right[0]) : boundOf(operator, left[1], right[1]),
      );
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
      return operationInterval(facts, node);
    case "CompoundAssignment":
      return unwrap(node.target).kind === "Variable" && isSingle(node)
        ? operationInterval(facts, { operator: node.operator, left: node.target, right: node.value })
        : undefined;
    case "Conditional": {
      const [first, second] = [intervalOf(facts, node.consequent), intervalOf(facts, node.alternate)];
      return first && second && spanning(...first, ...second);
    }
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
  const { intervals } = knowledgeOf(facts);
  if (!intervals.has(node)) intervals.set(node, undefined).set(node, compute(facts, node));
  return intervals.get(node);
}
