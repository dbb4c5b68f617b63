// Tests, and what they tell of the variables in them.

import type { AnyNode } from "acorn";
import { type Atom, booleanOf, isNullish, mayBeFalse, mayBeTrue, NOTHING, union, type Value } from "./atoms.ts";
import { evaluate } from "./expressions.ts";
import { type Frame, joined, type Known } from "./frame.ts";
import type { Variable } from "./scopes.ts";

/** What is known if it is true, and if false. Undefined where it cannot be. */
export interface Outcome {
  value: Value;
  ifTrue: Known | undefined;
  ifFalse: Known | undefined;
}

/** The variable that a simple test is about, as in `typeof x === "string"`, `x.flag` or `isCell(x)`. */
function subjectOf(frame: Frame, node: AnyNode | undefined): Variable | undefined {
  switch (node?.type) {
    case "Identifier":
    case "ThisExpression": {
      const variable = frame.flow.scopes.variables.get(node);
      return variable?.closure || (variable?.isMutable && !variable.isLocal) ? undefined : variable;
    }
    case "UnaryExpression":
      return subjectOf(frame, node.argument);
    case "BinaryExpression":
      return /^(?:[=!]==?|instanceof)$/.test(node.operator) ? subjectOf(frame, node.left) : undefined;
    case "MemberExpression":
      return node.computed || node.object.type === "MemberExpression" ? undefined : subjectOf(frame, node.object);
    case "ChainExpression":
      return subjectOf(frame, node.expression);
    case "CallExpression":
      return node.arguments.length === 1 && node.arguments[0].type === "Identifier"
        ? subjectOf(frame, node.arguments[0])
        : undefined;
    default:
      return undefined;
  }
}

/** Whether a test has one answer for all objects of a kind. */
function goesByKind(node: AnyNode): boolean {
  if (node.type === "UnaryExpression") return goesByKind(node.argument);
  if (node.type !== "BinaryExpression") return node.type === "Identifier";
  return goesByKind(node.left) && (node.right.type === "Literal" || node.right.type === "UnaryExpression");
}

/** Tries a test with each atom that its subject may be. */
function simpleTest(frame: Frame, node: AnyNode): Outcome {
  const { flow } = frame;
  const { effects } = flow;
  const value = evaluate(frame, node);
  const { known } = frame;
  const [canBeTrue, canBeFalse] = [value.some(mayBeTrue), value.some(mayBeFalse)];
  const variable = canBeTrue && canBeFalse && flow.effects === effects ? subjectOf(frame, node) : undefined;
  const atoms = variable ? frame.read(variable) : NOTHING;
  if (atoms.length < 2)
    return { value, ifTrue: canBeTrue ? known : undefined, ifFalse: canBeFalse ? known : undefined };
  const [passing, failing]: Atom[][] = [[], []];
  const byKind = goesByKind(node) ? new Map<unknown, Value>() : undefined;
  for (const atom of atoms) {
    frame.known = frame.knowing(variable as Variable, [atom], known);
    const result = byKind?.get(atom.kind) ?? evaluate(frame, node);
    if (!atom.isPrimitive) byKind?.set(atom.kind, result);
    if (result.some(mayBeTrue)) passing.push(atom);
    if (result.some(mayBeFalse)) failing.push(atom);
  }
  frame.known = known;
  const narrowed = (kept: Atom[]): Known | undefined =>
    kept.length === 0
      ? undefined
      : kept.length === atoms.length
        ? known
        : frame.knowing(variable as Variable, kept, known);
  return { value, ifTrue: narrowed(passing), ifFalse: narrowed(failing) };
}

const NEVER: Outcome = { value: NOTHING, ifTrue: undefined, ifFalse: undefined };

/** Evaluates a node where `known` holds, if there is such a place. */
export function evaluateGiven(frame: Frame, known: Known | undefined, node: AnyNode): Value {
  return known ? frame.perhaps(() => evaluate(frame, node), known) : NOTHING;
}

/** The part of a left operand that is the result of `&&`, `||` or `??`. */
export function shortCircuit(operator: string, left: Value): Value {
  return left.filter(operator === "&&" ? mayBeFalse : operator === "||" ? mayBeTrue : (atom) => !isNullish(atom));
}

function compoundTest(frame: Frame, node: AnyNode): Outcome | undefined {
  if (node.type === "ParenthesizedExpression") return test(frame, node.expression);
  if (node.type === "UnaryExpression" && node.operator === "!") {
    const { ifTrue, ifFalse } = test(frame, node.argument);
    return { value: booleanOf(ifFalse !== undefined, ifTrue !== undefined), ifTrue: ifFalse, ifFalse: ifTrue };
  }
  if (node.type !== "LogicalExpression" || node.operator === "??") return undefined;
  const left = test(frame, node.left);
  const isAnd = node.operator === "&&";
  const onward = isAnd ? left.ifTrue : left.ifFalse;
  const right = onward ? frame.perhaps(() => test(frame, node.right), onward) : NEVER;
  return {
    value: union(shortCircuit(node.operator, left.value), right.value),
    ifTrue: isAnd ? right.ifTrue : joined(frame.known, left.ifTrue, right.ifTrue),
    ifFalse: isAnd ? joined(frame.known, left.ifFalse, right.ifFalse) : right.ifFalse,
  };
}

export function test(frame: Frame, node: AnyNode): Outcome {
  const { flow } = frame;
  const { effects } = flow;
  const outcome = compoundTest(frame, node);
  if (!outcome) return simpleTest(frame, node);
  flow.note(node, outcome.value, effects);
  return outcome;
}
