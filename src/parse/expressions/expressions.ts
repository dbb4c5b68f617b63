/** Infix expressions, by precedence climbing. Chains are read in loops, so that their length costs no stack. */

import { isListTarget } from "../../ast/forms.ts";
import type {
  AssignableOperator,
  BinaryOperator,
  ComparisonOperator,
  Conditional,
  Expression,
  LogicalOperator,
} from "../../ast/index.ts";
import { acceptBareword, findSub } from "../calls/barewords.ts";
import {
  checkBitwiseOperands,
  checkCondition,
  checkControlFlowPrecedence,
  checkLogicalOperands,
  pardonIfConstant,
} from "../checks/conditions.ts";
import { checkAssignment, checkModifiable } from "../checks/lvalues.ts";
import { checkScalarOperand } from "../checks/void-context.ts";
import { bindPattern } from "../literals/patterns.ts";
import { parsePlainLiteral } from "../literals/plain-literals.ts";
import { list } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { describeAssignment, describeOperator } from "../reports/descriptions.ts";
import { descend, warn, warnUntilStable } from "../reports/diagnostics.ts";
import { warnings } from "../reports/messages.ts";
import { expect, syntaxError } from "../reports/syntax-errors.ts";
import { checkArgumentsUse } from "../statements/signatures.ts";
import { isDigit, isOneOf, isSpace } from "../text/characters.ts";
import { INFIX_WORDS, isKeyword } from "../text/keywords.ts";
import { nameEnd } from "../text/names.ts";
import { type Operator, Precedence, peekOperator } from "./operators.ts";
import { parseOperand } from "./terms.ts";
import { beforeFatComma } from "./words.ts";

/** Reads an expression whose operators bind at least as tightly as `loosest`. */
export function parseExpression(parser: Parser, loosest: number = Precedence.lowOr): Expression {
  descend(parser, "expression");
  let left = parsePlainLiteral(parser) ?? parseOperand(parser);
  for (;;) {
    const operator = peekOperator(parser);
    if (!operator || operator.precedence < loosest) break;
    if (operator.precedence === Precedence.comma) left = list(left.start, parseMoreItems(parser, left), false);
    else left = parseInfix(parser, left, operator);
  }
  parser.depth--;
  return left;
}

/** Whether an optional operand is there. */
export function startsTerm(parser: Parser): boolean {
  if (parser.pendingTerm) return true;
  switch (parser.peek()) {
    case "":
    case ")":
    case "]":
    case "}":
    case ";":
    case ",":
    case "=":
    case ">":
    case "?":
    case "|":
    case "^":
      return false;
    case ":":
      return parser.look(1) === ":";
    case ".":
      return isDigit(parser.code(1));
    case "&":
      return parser.look(1) !== "&";
    case "-":
      return parser.look(1) !== ">";
    case "!":
      return parser.look(1) !== "=" && parser.look(1) !== "~";
    case "<":
      return parser.look(1) !== "=";
    default: {
      const word = parser.peekWord();
      if (!INFIX_WORDS.has(word) || !isKeyword(parser, word)) return true;
      const end = parser.at + word.length;
      return (parser.characterAt(end) === ":" && nameEnd(parser) > end) || beforeFatComma(parser, end);
    }
  }
}

/** The arguments of a list operator, which may be none. */
export function parseItems(parser: Parser): Expression[] {
  return startsTerm(parser) ? parseMoreItems(parser, parseExpression(parser, Precedence.assignment)) : [];
}

function parseMoreItems(parser: Parser, first: Expression): Expression[] {
  const items = [first];
  while (parser.eat(",") || parser.eat("=>")) {
    const literal = parsePlainLiteral(parser);
    if (literal) items.push(literal);
    else if (startsTerm(parser)) items.push(parseExpression(parser, Precedence.assignment));
  }
  return items;
}

export function itemsOf(expression: Expression): Expression[] {
  return expression.kind === "List" && !expression.parenthesized ? expression.items : [expression];
}

/** The items up to and including `closer`, after its opening bracket has been consumed. */
export function parseItemsUntil(parser: Parser, closer: string): Expression[] {
  const items = !parser.pendingTerm && isOneOf(parser.peek(), closer) ? [] : itemsOf(parseEnclosed(parser, closer));
  expect(parser, closer);
  if (closer === "]") parser.noteLine();
  else if (closer === ")") parser.callEnd = parser.at;
  return items;
}

function parseEnclosed(parser: Parser, closer: string): Expression {
  if (!parser.pendingTerm && parser.peek() === "") expect(parser, closer);
  return parseExpression(parser);
}

function parseInfix(parser: Parser, left: Expression, { text, precedence }: Operator): Expression {
  const { start } = left;
  parser.at += text.length;
  switch (precedence) {
    case Precedence.assignment:
      return parseAssignment(parser, left, text);
    case Precedence.conditional:
      return parseConditional(parser, left);
    case Precedence.equality:
    case Precedence.relation:
      return parseComparison(parser, left, text, precedence);
    case Precedence.binding:
      return bindPattern(parser, left, parseExpression(parser, precedence + 1), text === "!~");
    case Precedence.lowOr:
    case Precedence.lowAnd:
    case Precedence.or:
    case Precedence.and: {
      const right = parseExpression(parser, precedence + 1);
      checkControlFlowPrecedence(parser, left);
      if (text === "xor" || text === "^^") return { kind: "Binary", start, operator: "xor", left, right };
      const operator = text === "or" ? "||" : text === "and" ? "&&" : (text as LogicalOperator);
      checkLogicalOperands(parser, operator, left, right);
      return { kind: "Logical", start, operator, left, right };
    }
    case Precedence.range: {
      const right = parseExpression(parser, precedence + 1);
      if (peekOperator(parser)?.precedence === precedence) syntaxError(parser);
      return { kind: "Range", start, operator: text === ".." ? ".." : "...", left, right };
    }
    default: {
      const right = parseExpression(parser, precedence === Precedence.power ? precedence : precedence + 1);
      if (precedence <= Precedence.bitAnd) checkBitwiseOperands(parser, text, left, right);
      return { kind: "Binary", start, operator: text as BinaryOperator, left, right };
    }
  }
}

function parseAssignment(parser: Parser, target: Expression, text: string): Expression {
  const { start } = target;
  if (text === "=" && isSpace(parser.code(1)) && isOneOf(parser.look(), "+-*/%.^&|<")) {
    warn(parser, warnings.reversedOperator(parser.look()));
  }
  if (text === "=") checkHandlerName(parser, target);
  const value = parseExpression(parser, Precedence.assignment);
  if (text === "=") {
    checkAssignment(parser, target);
    if (!isListTarget(target)) checkScalarOperand(parser, value);
    checkArgumentsUse(parser, describeAssignment(target), value);
    return { kind: "Assignment", start, target, value };
  }
  const operator = (text === "^^=" ? "xor" : text.slice(0, -1)) as AssignableOperator | LogicalOperator;
  checkModifiable(parser, target, describeOperator(text), true);
  return { kind: "CompoundAssignment", start, operator, target, value };
}

/** `$SIG{INT} = handler;` calls the sub. */
function checkHandlerName(parser: Parser, target: Expression): void {
  const element = target.kind === "Local" ? target.target : target;
  if (element.kind !== "Element" || element.container.kind !== "Variable" || element.container.name !== "main::SIG")
    return;
  const name = parser.match(/[ \t]*(\w+)[ \t]*;/y)?.[1];
  if (name && findSub(parser, name)) warn(parser, warnings.unquotedHandler(name));
}

function parseConditional(parser: Parser, first: Expression): Expression {
  const chain: Pick<Conditional, "test" | "consequent">[] = [];
  let last = first;
  do {
    checkCondition(parser, last);
    const consequent = parseExpression(parser, Precedence.assignment);
    expect(parser, ":");
    chain.push({ test: last, consequent });
    last = parseExpression(parser, Precedence.range);
  } while (parser.eat("?"));
  for (const { test } of chain) pardonIfConstant(parser, test, test.start);
  return chain.reduceRight<Expression>(
    (alternate, { test, consequent }) => ({ kind: "Conditional", start: test.start, test, consequent, alternate }),
    last,
  );
}

function isChainable(text: string): text is ComparisonOperator {
  return text !== "<=>" && text !== "cmp" && text !== "~~" && text !== "isa";
}

function parseComparison(parser: Parser, left: Expression, text: string, precedence: number): Expression {
  const { start } = left;
  if (text === "~~") warnUntilStable(parser, warnings.experimentalSwitch("Smartmatch"));
  if (text === "!=" && parser.match(/~\s*(?:[/?"'`]|(?:m|s|y|tr)\b)/y)) warn(parser, warnings.negatedTilde);
  const right = parseExpression(parser, precedence + 1);
  if (text === "isa") acceptBareword(parser, right);
  let next = peekOperator(parser);
  if (next?.precedence !== precedence) return { kind: "Binary", start, operator: text as BinaryOperator, left, right };
  if (!isChainable(text)) syntaxError(parser);
  const operators = [text];
  const operands = [left, right];
  for (; next?.precedence === precedence; next = peekOperator(parser)) {
    if (!isChainable(next.text)) syntaxError(parser);
    parser.at += next.text.length;
    operators.push(next.text);
    operands.push(parseExpression(parser, precedence + 1));
  }
  return { kind: "ComparisonChain", start, operators, operands };
}
