/** "Useless use of ... in void context", for statements whose value nothing takes. */

import { isAggregate, isLiteral } from "../../ast/forms.ts";
import type { Block, Expression, Located, Statement } from "../../ast/index.ts";
import type { Parser } from "../parser.ts";
import { constantText, describe, shortName, subscriptText } from "../reports/descriptions.ts";
import { warn, warns } from "../reports/diagnostics.ts";
import { warnings } from "../reports/messages.ts";

/** Built-ins that do nothing but give a value. */
const PURE = new Set(
  `defined hex oct length vec index rindex sprintf unpack pack join reverse caller fileno eof tell getsockname
  getpeername getsockopt readlink telldir getppid getpgrp getpriority time times localtime gmtime getlogin prototype
  getpwnam getpwuid getgrnam getgrgid ref wantarray __SUB__ abs int sin cos exp log sqrt atan2 ord chr uc lc
  ucfirst lcfirst quotemeta crypt substr split`.split(/\s+/),
);

const DECLARATIONS = new Set(["SubDefinition", "PhaseBlock", "Use", "Format", "Class", "EmptyStatement", "LexicalSub"]);

function lastRunIndex(statements: Statement[]): number {
  return statements.findLastIndex(({ kind }) => !DECLARATIONS.has(kind));
}

/** Checks all but the last statement, whose context is that of the block. */
export function checkVoidStatements(parser: Parser, statements: Statement[]): void {
  if (statements.length < 2) return;
  const last = lastRunIndex(statements);
  for (let index = 0; index < last; index++) {
    checkStatement(parser, statements[index]);
    checkReachable(parser, statements[index], statements[index + 1]);
  }
}

/** Checks the last statement of a block whose value is not used. */
export function checkVoidBlock(parser: Parser, block: Block | undefined): void {
  const last = block?.statements[lastRunIndex(block.statements)];
  if (last) checkStatement(parser, last);
}

/** `%h{key}` gives a scalar only its last value. */
export function checkScalarSlice(parser: Parser, node: Expression): void {
  if (node.kind !== "Slice" || !node.pairs || node.container.kind !== "Variable") return;
  if (node.keys.kind === "List" ? node.keys.parenthesized : isAggregate(node.keys) || node.keys.kind === "Range")
    return;
  warn(parser, warnings.pairsInScalar(shortName(node.container).slice(1) + subscriptText(node.container, node.keys)));
}

/** In scalar context the comma operator drops all but its last operand. */
export function checkScalarOperand(parser: Parser, operand: Expression): void {
  if (operand.kind === "Sort") warn(parser, warnings.sortInScalar);
  checkScalarSlice(parser, operand);
  if (operand.kind !== "List" || operand.items.length === 0 || !warns(parser, "void")) return;
  const place = { start: operand.start, line: parser.line, pragmas: parser.pragmas };
  for (const item of operand.items.slice(0, -1)) checkExpression(parser, item, place);
  checkScalarOperand(parser, operand.items[operand.items.length - 1]);
}

function checkStatement(parser: Parser, statement: Statement): void {
  if (statement.kind === "ExpressionStatement") {
    checkVoidExpression(parser, statement.expression, statement);
  } else if (statement.kind === "BareBlock") checkVoidBlock(parser, statement.body);
  else if (statement.kind === "If") {
    for (const { body } of statement.branches) checkVoidBlock(parser, body);
    checkVoidBlock(parser, statement.otherwise);
  }
}

function checkReachable(parser: Parser, statement: Statement, next: Statement): void {
  const builtinName = (of: Statement): string =>
    of.kind === "ExpressionStatement" && of.expression.kind === "Builtin" ? of.expression.name : "";
  if (builtinName(statement) !== "exec" || DECLARATIONS.has(next.kind)) return;
  if (["die", "warn", "exit"].includes(builtinName(next))) return;
  warn(parser, warnings.unreachable, next);
  warn(parser, warnings.meantSystem, next);
}

/** Checks an expression whose value is never used, such as the step of a loop. */
export function checkVoidExpression(parser: Parser, expression: Expression | undefined, place: Located): void {
  if (expression && warns(parser, "void", place.pragmas)) checkExpression(parser, expression, place);
}

function checkExpression(parser: Parser, expression: Expression, place: Located): void {
  let node = expression;
  while (node.kind === "Logical" || node.kind === "Conditional") {
    // Perl drops the branches of a constant test before it looks.
    const test = node.kind === "Logical" ? node.left : node.test;
    if (isLiteral(test) || (test.kind === "Call" && test.constant)) return;
    if (node.kind === "Conditional") checkExpression(parser, node.consequent, place);
    node = node.kind === "Logical" ? node.right : node.alternate;
  }
  if (node.kind === "List") for (const item of node.items) checkExpression(parser, item, place);
  else if (node.kind === "Do" || node.kind === "EvalBlock") checkVoidBlock(parser, node.body);
  else {
    const what = uselessness(node);
    if (what && parser.errors.length === 0) warn(parser, warnings.uselessInVoid(what), place);
  }
}

function uselessness(node: Expression): string | undefined {
  const constant = constantText(node);
  // `1` and `0` are how Perl spells a statement that does nothing.
  if (constant) return constant === "0" || constant === "1" ? undefined : `a constant (${constant})`;
  switch (node.kind) {
    case "Variable":
      return node.binding ? describe(node) : "a variable";
    case "Dereference":
      return "a variable";
    case "Binary":
      return node.operator === "xor" || node.operator === "~~" ? undefined : describe(node);
    case "Unary":
      if (node.operator !== "!") return describe(node);
      return ["Match", "Substitution", "Transliteration"].includes(node.operand.kind)
        ? "negative pattern binding (!~)"
        : "not";
    case "Builtin":
      return PURE.has(node.name) && !(node.name === "substr" && node.arguments.length === 4)
        ? describe(node)
        : undefined;
    case "Substitution":
      return node.pattern.flags.includes("r") ? "non-destructive substitution (s///r)" : undefined;
    case "Transliteration":
      return node.flags.includes("r") ? "non-destructive transliteration (tr///r)" : undefined;
    case "Interpolation":
    case "Element":
    case "Slice":
    case "ListSlice":
    case "LastIndex":
    case "Reference":
    case "AnonymousArray":
    case "AnonymousHash":
    case "AnonymousSub":
    case "Range":
    case "Sort":
      return describe(node);
    default:
      return undefined;
  }
}
