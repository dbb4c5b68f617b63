/** Operands: a term with its prefix and postfix operators. */

import type { Expression, Unary } from "../../ast/index.ts";
import { acceptBareword } from "../calls/barewords.ts";
import { checkModifiable, checkPostfixOperand, checkSoleOperand } from "../checks/lvalues.ts";
import { parseHeredoc, seesHeredoc } from "../literals/heredocs.ts";
import { parseNumber } from "../literals/numbers.ts";
import { parseMatch } from "../literals/patterns.ts";
import { areConstant } from "../literals/plain-literals.ts";
import { parseCommand, parseDoubleQuoted, parseSingleQuoted } from "../literals/quotes.ts";
import { asSub, list } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { describe } from "../reports/descriptions.ts";
import { warn } from "../reports/diagnostics.ts";
import { warnings } from "../reports/messages.ts";
import { syntaxError } from "../reports/syntax-errors.ts";
import { isDigit } from "../text/characters.ts";
import { startsName } from "../text/names.ts";
import { parseAngles } from "./angles.ts";
import { parseExpression, parseItemsUntil } from "./expressions.ts";
import { parseFileTest, seesFileTest } from "./file-tests.ts";
import { Precedence } from "./operators.ts";
import { parsePostfix } from "./subscripts.ts";
import { parseAmpersand, parseVariable } from "./variables.ts";
import { parseWord } from "./words.ts";

export function parseOperand(parser: Parser): Expression {
  const pending = parser.pendingTerm;
  parser.pendingTerm = undefined;
  const prefixed = pending ? undefined : parsePrefixed(parser);
  if (prefixed) return prefixed;
  const term = parsePostfix(parser, pending ?? parseTerm(parser), "code");
  const sign = parser.peek();
  if ((sign !== "+" && sign !== "-") || parser.look(1) !== sign) return term;
  parser.at += 2;
  return increment(parser, term.start, sign, false, term);
}

function increment(parser: Parser, start: number, sign: "+" | "-", prefix: boolean, target: Expression): Expression {
  const node: Expression = { kind: "Increment", start, operator: sign === "+" ? "++" : "--", prefix, target };
  if (prefix) checkModifiable(parser, target, describe(node), true);
  else checkPostfixOperand(parser, target, describe(node));
  checkSoleOperand(parser, target, describe(node));
  return node;
}

function parsePrefixed(parser: Parser): Expression | undefined {
  const first = parser.peek();
  const start = parser.offset;
  switch (first) {
    case "!":
      return parseUnary(parser, "!");
    case "~":
      return parseUnary(parser, parser.look(1) === "." && parser.hasFeature("bitwise") ? "~." : "~");
    case "\\":
      parser.at++;
      if (parser.source.parent && parser.source.inside === "code" && isDigit(parser.code()))
        warn(parser, warnings.backreferenceInCode(parser.look()));
      return { kind: "Reference", start, operand: referenced(parseExpression(parser, Precedence.power)) };
    case "+":
    case "-":
      if (parser.look(1) === first) {
        parser.at += 2;
        return increment(parser, start, first, true, parseExpression(parser, Precedence.term));
      }
      if (first === "-") return seesFileTest(parser) ? undefined : parseNegation(parser);
      parser.at++;
      return parseExpression(parser, Precedence.power);
    default:
      return undefined;
  }
}

function parseUnary(parser: Parser, operator: Unary["operator"]): Unary {
  const start = parser.offset;
  parser.at += operator.length;
  return { kind: "Unary", start, operator, operand: parseExpression(parser, Precedence.power) };
}

/** `-word` is a string even under `strict`. */
function parseNegation(parser: Parser): Expression {
  const negation = parseUnary(parser, "-");
  acceptBareword(parser, negation.operand);
  return negation;
}

/** `\&name` and `\(&a, &b)` refer to the subs, without calling them. */
function referenced(operand: Expression): Expression {
  if (operand.kind !== "List") return asSub(operand);
  return list(operand.start, operand.items.map(referenced), operand.parenthesized);
}

function parseTerm(parser: Parser): Expression {
  const first = parser.peek();
  const start = parser.offset;
  switch (first) {
    case "$":
    case "@":
    case "%":
    case "*":
      parser.noteLine();
      return parseVariable(parser, "code");
    case "&":
      return parser.look(1) === "&" ? syntaxError(parser) : parseAmpersand(parser);
    case "(":
      parser.at++;
      return parseParenthesized(parser, start);
    case "[":
    case "{": {
      parser.at++;
      const items = parseItemsUntil(parser, first === "[" ? "]" : "}");
      return { kind: first === "[" ? "AnonymousArray" : "AnonymousHash", start, items, constant: areConstant(items) };
    }
    case "'":
      return parseSingleQuoted(parser, start);
    case '"':
      return parseDoubleQuoted(parser, start);
    case "`":
      return parseCommand(parser, start);
    case "/":
      return parseMatch(parser, start);
    case "<":
      parser.noteLine();
      return seesHeredoc(parser) ? parseHeredoc(parser) : parseAngles(parser);
    case "-":
      return parseFileTest(parser);
    default:
      if (isDigit(parser.code()) || (first === "." && isDigit(parser.code(1)))) return parseNumber(parser);
      return startsName(parser) ? parseWord(parser) : syntaxError(parser);
  }
}

function parseParenthesized(parser: Parser, start: number): Expression {
  const items = parseItemsUntil(parser, ")");
  parser.callEnd = -1;
  return parseListSlice(parser, list(start, items, true));
}

/** The subscript of `(LIST)[...]` or `qw(...)[...]`, if there is one. */
export function parseListSlice(parser: Parser, items: Expression): Expression {
  if (!parser.eat("[")) return items;
  const indexes = list(parser.offset, parseItemsUntil(parser, "]"), false);
  return { kind: "ListSlice", start: items.start, list: items, indexes };
}
