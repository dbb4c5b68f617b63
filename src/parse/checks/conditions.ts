/** Expressions that are tested for truth: what perl adds to them, and what it warns of. */

import { COMPARISONS, isConstant, isListTarget, isLiteral, unwrap } from "../../ast/forms.ts";
import type { Expression, LogicalOperator } from "../../ast/index.ts";
import { builtin, isBareword, not, topic } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { fail, type Place, warn } from "../reports/diagnostics.ts";
import { errors, warnings } from "../reports/messages.ts";

/** Functions that give undef only at their end, though their last value may be false. */
const ITERATORS: Record<string, string> = {
  readline: "<HANDLE> construct",
  "<<>>": "<HANDLE> construct",
  glob: "glob construct",
  readdir: "readdir() operator",
  each: "each() operator",
};

function iteratorOf(parser: Parser, node: Expression): string | undefined {
  if (node.kind === "Builtin") return Object.hasOwn(ITERATORS, node.name) ? ITERATORS[node.name] : undefined;
  return parser.globCalls.has(node) ? ITERATORS.glob : undefined;
}

function assignedIterator(parser: Parser, node: Expression): string | undefined {
  if (node.kind !== "Assignment" || isListTarget(node.target)) return undefined;
  return iteratorOf(parser, unwrap(node.value));
}

/** `while (<FH>)` is `while (defined($_ = <FH>))`. */
export function loopCondition(parser: Parser, test: Expression): Expression {
  const inner = unwrap(test);
  const { start } = inner;
  if (iteratorOf(parser, inner)) {
    return builtin(start, "defined", [{ kind: "Assignment", start, target: topic(start), value: inner }]);
  }
  if (assignedIterator(parser, inner)) return builtin(start, "defined", [inner]);
  checkCondition(parser, test);
  return test;
}

/**
 * Perl drops the code that a constant test rules out before `strict subs` sees it. The value of a constant sub is not
 * known here, so the barewords from `start` on all pass.
 */
export function pardonIfConstant(parser: Parser, test: Expression, start: number): void {
  if (parser.strictBarewords.size === 0 || !isConstant(test)) return;
  for (const word of parser.strictBarewords.keys()) {
    if (word.start >= start && word !== unwrap(test)) parser.strictBarewords.delete(word);
  }
}

/** The test of `until`. */
export function negatedCondition(parser: Parser, test: Expression): Expression {
  checkShortCircuit(parser, test);
  return not(test);
}

/** `line` is negative while the statement has none yet. */
function placeOfTest(parser: Parser, line: number): Place {
  return { line: line < 0 ? parser.line : line, pragmas: parser.pragmas };
}

export function checkCondition(parser: Parser, test: Expression, line = parser.statementLine): void {
  const inner = unwrap(test);
  if (inner.kind === "Assignment" && isLiteral(inner.value) && !isListTarget(inner.target))
    warn(parser, warnings.assignmentAsCondition, placeOfTest(parser, line));
}

/** A test that perl makes a logical operator of. It says nothing of a bareword where there is an `else` or a `:`. */
function checkShortCircuit(parser: Parser, test: Expression, line = parser.statementLine): void {
  checkCondition(parser, test, line);
  const inner = unwrap(test);
  if (isBareword(inner) && !parser.strictBarewords.has(inner))
    warn(parser, warnings.barewordAsCondition, placeOfTest(parser, line));
}

/** The test of `&&`, `||`, a modifier, or an `if` without `else`. */
export function checkGuard(parser: Parser, test: Expression, line = parser.statementLine): void {
  checkShortCircuit(parser, test, line);
  const iterator = assignedIterator(parser, unwrap(test));
  if (iterator) warn(parser, warnings.valueCanBeZero(iterator), placeOfTest(parser, line));
}

/** `return $x or die` returns before it gets to the `or`. */
export function checkControlFlowPrecedence(parser: Parser, left: Expression): void {
  const leaves = left.kind === "Return" || left.kind === "Goto" || left.kind === "LoopJump";
  if (leaves || (left.kind === "Builtin" && (left.name === "die" || left.name === "exit") && !left.parenthesized)) {
    warn(parser, warnings.controlFlowPrecedence);
  }
}

export function checkLogicalOperands(
  parser: Parser,
  operator: LogicalOperator,
  left: Expression,
  right: Expression,
): void {
  const alwaysRuns = left.kind === "Number" && (left.value === 0) !== (operator === "&&");
  if (!alwaysRuns) pardonIfConstant(parser, left, Math.min(left.start, right.start));

  if (operator === "//") return checkShortCircuit(parser, left);
  checkGuard(parser, left);
  const neverRuns = left.kind === "Number" && !alwaysRuns;
  if (neverRuns && right.kind === "Declaration" && right.declarator === "my") fail(parser, errors.myInFalseConditional);
}

export function checkBitwiseOperands(parser: Parser, operator: string, left: Expression, right: Expression): void {
  const isNumericComparison = (node: Expression): boolean =>
    node.kind === "Binary" && /^(?:[<>]=?|[=!]=|<=>)$/.test(node.operator) && !isConstant(node);
  if (isNumericComparison(left) || isNumericComparison(right)) warn(parser, warnings.bitwisePrecedence(operator));
}

/** `when (EXPR)` matches against `$_` unless the expression is plainly a test already. */
export function whenCondition(test: Expression): Expression {
  if (isBoolean(test)) return test;
  return { kind: "Binary", start: test.start, operator: "~~", left: topic(test.start), right: test };
}

function isBoolean(test: Expression): boolean {
  const node = unwrap(test);
  switch (node.kind) {
    case "Logical":
      return isBoolean(node.left) && (node.operator !== "&&" || isBoolean(node.right));
    case "Binary":
      return COMPARISONS.has(node.operator) || ["~~", "xor", "isa"].includes(node.operator);
    case "Unary":
      return node.operator === "!";
    case "FileTest":
      return !"sMAC".includes(node.test);
    case "Builtin":
      return ["defined", "exists", "eof"].includes(node.name);
    case "ListTransform":
      return node.name !== "map";
    case "Call":
      return !node.constant;
    default:
      return ["ComparisonChain", "Match", "MethodCall", "Range"].includes(node.kind);
  }
}
