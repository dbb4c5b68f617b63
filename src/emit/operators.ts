import { HINT_INTEGER } from "../../runtime/values/site.ts";
import { isSingle } from "../analyze/arity.ts";
import { hasEffects } from "../analyze/effects.ts";
import { contains } from "../analyze/walk.ts";
import { isLiteral, unwrap } from "../ast/forms.ts";
import type { Binary, BinaryOperator, ComparisonChain, Expression, Interpolation, Range, Unary } from "../ast/index.ts";
import * as b from "./builders.ts";
import { condition } from "./conditions.ts";
import type { Want } from "./destination.ts";
import type { Emitter } from "./emitter.ts";
import { byContext, list, scalar } from "./expression.ts";
import { markNumericUse } from "./numeric-use.ts";
import { namedOperand, namedOperands } from "./operand-names.ts";
import { numberOperation } from "./optimized/numbers.ts";
import { reduction } from "./optimized/reductions.ts";
import { hasCell } from "./variables.ts";

const FUNCTIONS: Partial<Record<BinaryOperator, string>> = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "%": "modulo",
  "**": "power",
  ".": "concat",
  x: "repeat",
  "&": "bitAnd",
  "|": "bitOr",
  "^": "bitXor",
  "<<": "shiftLeft",
  ">>": "shiftRight",
  "<=>": "compareNumbers",
  cmp: "compareTexts",
};
const INTEGER_FUNCTIONS: Partial<Record<BinaryOperator, string>> = {
  "+": "integerAdd",
  "-": "integerSubtract",
  "*": "integerMultiply",
  "/": "integerDivide",
  "%": "integerModulo",
};
/** These give JavaScript booleans. */
const TESTS: Partial<Record<BinaryOperator, string>> = {
  "==": "equal",
  "!=": "unequal",
  "<": "less",
  ">": "greater",
  "<=": "atMost",
  ">=": "atLeast",
  eq: "sameText",
  ne: "differentText",
};
export function isComparison(operator: BinaryOperator): boolean {
  return operator in TESTS || /^[lg][te]$/.test(operator);
}

/** With `test`, a comparison gives a JavaScript boolean, whatever an overloaded one returns. */
export function applyOperator(
  e: Emitter,
  operator: BinaryOperator,
  left: b.JsExpression,
  right: b.JsExpression,
  notes: b.JsExpression | undefined,
  test = false,
): b.JsExpression {
  if (e.hasHint(HINT_INTEGER)) {
    const name = INTEGER_FUNCTIONS[operator];
    if (name) return e.call(name, left, right, notes);
    if (/^(?:[=!]=|[<>]=?|<=>|\*\*)$/.test(operator))
      [left, right] = [left, right].map((value) => e.call("integerOperand", value));
  }
  if (/^[&|^]/.test(operator) && (operator.length > 1 || e.hasFeature("bitwise")))
    return e.call("bitwise", b.literal(operator), left, right, notes);
  const name = FUNCTIONS[operator] ?? (test ? TESTS[operator] : undefined);
  if (name) return e.call(name, left, right, notes);
  if (operator === "~~" || operator === "isa")
    return e.call(operator === "isa" ? "isInstance" : "smartmatch", left, right);
  const compared = e.call("compared", b.literal(operator), left, right, notes);
  return test ? e.call("isTrue", compared) : compared;
}

/** Perl reads a variable when the operator runs, so after the right operand has had its effects on it. */
function isReadLate(e: Emitter, left: Expression, right: Expression): boolean {
  if (left.kind !== "Variable" || left.sigil !== "$" || !hasEffects(right)) return false;
  return (
    hasCell(e, left) ||
    e.variable(left.binding as NonNullable<typeof left.binding>).captured ||
    contains(right, (node) => node.kind === "Variable" && node.binding === left.binding)
  );
}

/** `a . b . c`, which nests to the left, as one list. */
function concatenated(node: Expression): Expression[] {
  const parts: Expression[] = [];
  for (; node.kind === "Binary" && node.operator === "."; node = node.left) parts.push(node.right);
  return [node, ...parts.reverse()];
}

function joinParts(e: Emitter, parts: Expression[]): b.JsExpression {
  const rivals = parts.filter((part) => !isLiteral(part)).length > 1;
  const [first, second] = parts;
  const steps: b.JsExpression[] = [];
  // The first variable is read only once the second operand, or the `FETCH` of a tied one, has run.
  const fetchMayChange =
    second.kind === "Variable" &&
    second.sigil === "$" &&
    hasCell(e, second) &&
    first.kind === "Variable" &&
    first.binding &&
    !hasCell(e, first) &&
    e.variable(first.binding).captured;
  if (fetchMayChange || isReadLate(e, first, second)) e.computed.set(second, e.stable(scalar(e, second), steps));
  const values = parts.map((part) => namedOperand(e, part, rivals));
  if (steps.length > 0) e.computed.delete(second);
  return b.sequence([
    ...steps,
    e.call("interpolate", ...(values.length > 1000 ? [b.spread(b.array(values))] : values)),
  ]);
}

export function binary(e: Emitter, node: Binary, want: Want, test = false): b.JsExpression {
  const { operator, left, right } = node;
  if (operator === "xor") return b.binary(condition(e, left), "!==", condition(e, right));
  if (!isSingle(node)) {
    const repeated = (): b.JsExpression => e.call("repeatList", list(e, [left]), namedOperand(e, right));
    return byContext(e, want, repeated, () => e.call("repeat", scalar(e, left), scalar(e, right)));
  }
  if (operator === "~~") return applyOperator(e, operator, smartOperand(e, left), smartOperand(e, right), undefined);
  if (operator === "." && left.kind === "Binary" && left.operator === ".") return joinParts(e, concatenated(node));
  const plain = (): b.JsExpression => operation(e, node, test);
  return reduction(e, node, plain) ?? plain();
}

function operation(e: Emitter, node: Binary, test: boolean): b.JsExpression {
  const { operator, left, right } = node;
  const steps = markNumericUse(e, node);
  const { values, notes } = namedOperands(e, [left, right]);
  const second = isReadLate(e, left, right) ? e.stable(values[1], steps) : values[1];
  return b.sequence([
    ...steps,
    numberOperation(e, node, values[0], second) ??
      applyOperator(e, operator, values[0], second, notes, test || e.typeOf(node) === "boolean"),
  ]);
}

/** `~~` and `given` take arrays, hashes, slices and patterns by reference. */
export function smartOperand(e: Emitter, operand: Expression): b.JsExpression {
  const node = unwrap(operand);
  const { start } = node;
  if (node.kind === "Match" && node.subject.kind === "Variable" && node.subject.name === "main::_")
    return scalar(e, { kind: "QuoteRegex", pattern: node.pattern, start });
  if (node.kind === "Slice") return scalar(e, { kind: "AnonymousArray", items: [node], start });
  const aggregate =
    (node.kind === "Variable" || node.kind === "Dereference") && (node.sigil === "@" || node.sigil === "%");
  return scalar(e, aggregate ? { kind: "Reference", operand: node, start } : node);
}

export function comparisonChain(e: Emitter, node: ComparisonChain): b.JsExpression {
  const link = (index: number, left: b.JsExpression): b.JsExpression => {
    const operator = node.operators[index];
    const value = scalar(e, node.operands[index + 1]);
    if (index === node.operators.length - 1) return applyOperator(e, operator, left, value, undefined);
    const [right, result] = [e.temporary(), e.temporary()];
    const holds = e.call(
      "isTrue",
      b.assign(result, applyOperator(e, operator, left, b.assign(right, value), undefined)),
    );
    return b.conditional(holds, link(index + 1, right), result);
  };
  return link(0, scalar(e, node.operands[0]));
}

export function unary(e: Emitter, node: Unary): b.JsExpression {
  const { operator, operand } = node;
  if (operator === "!")
    return e.typeOf(operand) === "any" && !(operand.kind === "Builtin" && operand.name === "keys")
      ? e.call("not", scalar(e, operand))
      : b.not(condition(e, operand));
  if (operator !== "-") {
    const form = operator === "~." ? "string" : e.hasFeature("bitwise") ? "numeric" : undefined;
    return e.call("complement", namedOperand(e, operand), form && b.literal(form));
  }
  if (e.hasHint(HINT_INTEGER)) return e.call("integerNegate", scalar(e, operand));
  if (operand.kind === "Number" && typeof operand.value === "number")
    return b.literal(operand.value === 0 && !operand.float ? 0 : -operand.value);
  const { values, notes } = namedOperands(e, [operand]);
  return e.call("negate", values[0], notes);
}

export function interpolation(e: Emitter, { parts }: Interpolation): b.JsExpression {
  if (parts.length > 2) return joinParts(e, parts);
  if (parts.length < 2) return parts.length === 0 ? b.literal("") : e.call("stringify", namedOperand(e, parts[0]));
  const { values, notes } = namedOperands(e, parts);
  return e.call("concat", values[0], values[1], notes);
}

/** A constant end of a flip-flop is a line number of the input. */
function flipFlopTest(e: Emitter, node: Expression): b.JsExpression {
  return e.thunk(() =>
    isLiteral(node)
      ? e.call("isInputLine", b.method(b.member(e.glob("main::."), "scalar"), "get"), scalar(e, node))
      : scalar(e, node),
  );
}

export function range(e: Emitter, node: Range, want: Want): b.JsExpression {
  return byContext(
    e,
    want,
    () => e.call("range", namedOperand(e, node.left), namedOperand(e, node.right)),
    () => {
      const state = e.names.take("between");
      e.instance.push(b.declare("const", state, e.call("flipFlop", b.literal(node.operator === "..."))));
      return b.method(b.id(state), "step", flipFlopTest(e, node.left), flipFlopTest(e, node.right));
    },
  );
}
