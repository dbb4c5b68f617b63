/** Built-in functions that parse as their prototypes say. */

import { isLiteral, unwrap } from "../../ast/forms.ts";
import type { BuiltinCall, Expression } from "../../ast/index.ts";
import type { Builtin } from "../../builtins/index.ts";
import { checkBuiltin, checkOpenPrecedence, checkUnaryAmbiguity } from "../checks/builtin-checks.ts";
import { globCall } from "../expressions/angles.ts";
import { parseExpression, parseItems, parseItemsUntil, startsTerm } from "../expressions/expressions.ts";
import { Precedence } from "../expressions/operators.ts";
import { asSub, builtin, list, sigilOf, string, topic } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { describe, describeBuiltin } from "../reports/descriptions.ts";
import { queue } from "../reports/diagnostics.ts";
import { errors } from "../reports/messages.ts";
import { queueNear } from "../reports/syntax-errors.ts";
import { impliedVariable } from "../resolution.ts";
import { asHandle, parseHandleWord } from "./barewords.ts";
import { isSlurpy, type Prototype, prototypeOf } from "./prototypes.ts";

/** After these, `//` is the defined-or operator and not an empty pattern. */
const BEFORE_DEFINED_OR = new Set([
  "shift",
  "pop",
  "getc",
  "pos",
  "readline",
  "readlink",
  "readpipe",
  "undef",
  "umask",
]);
/** These take a bareword as a handle, though their prototypes do not say so. */
const HANDLE_FIRST = new Set(["chdir", "truncate"]);

/** The operand of a named unary operator, or whatever is in the parentheses after it. */
export function parseUnaryArguments(parser: Parser, beforeDefinedOr: boolean): Expression[] {
  if (!parser.pendingTerm) {
    if (parser.eat("(")) return parseItemsUntil(parser, ")");
    if (!startsTerm(parser) || (beforeDefinedOr && (parser.sees("//") || parser.sees("~~")))) return [];
  }
  return [parseExpression(parser, Precedence.shift)];
}

export function parseBuiltin(
  parser: Parser,
  start: number,
  name: string,
  declaration: Builtin,
  explicit: boolean,
): Expression {
  const prototype = prototypeOf(declaration.prototype ?? declaration.syntax ?? "@");
  const arity = name === "chomp" || name === "chop" ? "unary" : prototype.arity;
  if (arity === "list") parser.noteLine();
  const parenthesized = parser.eat("(");
  if (name === "open" && !parenthesized) checkOpenPrecedence(parser);
  if (arity === "unary" && !parenthesized) checkUnaryAmbiguity(parser, name);
  if (prototype.slots[0] === "*") parser.pendingTerm = parseHandleWord(parser);
  let operands: Expression[];
  if (parenthesized) operands = parseItemsUntil(parser, ")");
  else if (arity === "none") operands = [];
  else operands = arity === "list" ? parseItems(parser) : parseUnaryArguments(parser, BEFORE_DEFINED_OR.has(name));
  const node = builtin(start, name, operands, parenthesized);
  arrangeOperands(parser, node, prototype);
  if (declaration.topic && operands.length === 0) node.arguments.push(topic(start));
  fillDefaults(parser, node, prototype);
  checkBuiltin(parser, node);
  return name === "glob" && !explicit ? globCall(parser, start, node.arguments) : node;
}

function arrangeOperands(parser: Parser, node: BuiltinCall, { slots, required, arity }: Prototype): void {
  const { name, start } = node;
  const [first] = node.arguments;
  if (name === "scalar" && node.arguments.length > 1) node.arguments = [list(start, node.arguments, true)];
  // A list that is the whole of the arguments is the arguments: `atan2((1, 2))`.
  else if (
    (arity === "list" || name === "readpipe") &&
    node.arguments.length === 1 &&
    first.kind === "List" &&
    !isSlurpy(slots[0])
  ) {
    node.arguments = [...first.items];
  } else if (
    required > 1 &&
    node.arguments.length === 1 &&
    first.kind === "Declaration" &&
    first.target.kind === "List"
  ) {
    node.arguments = first.target.items.map((item) => (item.kind === "Variable" ? { ...first, target: item } : item));
  }
  const operands = node.arguments;
  if (operands.length < required) queueNear(parser, errors.notEnoughArguments(describeBuiltin(name)));
  if (operands.length > slots.length && !isSlurpy(slots.at(-1))) {
    queueNear(parser, errors.tooManyArguments(describeBuiltin(name)));
  }
  for (let index = 0; index < operands.length && index < slots.length; index++) {
    const slot = slots[index];
    if (slot === "*" || (index === 0 && HANDLE_FIRST.has(name))) operands[index] = asHandle(parser, operands[index]);
    if (slot[0] === "\\") operands[index] = referentOperand(parser, name, operands[index], slot.slice(1), index);
  }
}

function referentOperand(parser: Parser, name: string, operand: Expression, sigils: string, index: number): Expression {
  const inner = unwrap(operand);
  if (sigils.includes("$")) return sigils.includes("&") ? asSub(inner) : inner;
  if (sigils.includes(sigilOf(inner) ?? "$")) return inner;
  const wanted = sigils === "@" ? "array" : sigils === "%" ? "hash" : "hash or array";
  const mayBeReference = !isLiteral(inner) && sigilOf(inner) !== "%" && sigilOf(inner) !== "*";
  if (mayBeReference && sigils === "@") queueNear(parser, errors.forbiddenOnScalar(name));
  else {
    if (mayBeReference && sigils !== "%") queue(parser, errors.forbiddenOnScalar(name));
    queueNear(parser, errors.argumentType(index + 1, name, wanted, describe(inner)));
  }
  return inner;
}

function fillDefaults(parser: Parser, node: BuiltinCall, { topicAfter }: Prototype): void {
  const { name, start, arguments: operands } = node;
  if (operands.length === topicAfter) operands.push(topic(start));
  if (name === "split") fillSplit(node);
  if (operands.length > 0) return;
  if (name === "stat" || name === "lstat" || name === "pos") operands.push(topic(start));
  else if (name === "readline") operands.push(impliedVariable(parser, start, "*", "ARGV"));
  else if (name === "shift" || name === "pop") {
    operands.push(impliedVariable(parser, start, "@", parser.scopes.sub.hasArguments ? "_" : "ARGV"));
  }
}

function fillSplit({ start, arguments: operands }: BuiltinCall): void {
  const separator = operands.length > 0 ? unwrap(operands[0]) : string(start, " ");
  operands[0] =
    separator.kind === "Match" && separator.subject.kind === "Variable" && separator.subject.name === "main::_"
      ? { kind: "QuoteRegex", start: separator.start, pattern: separator.pattern }
      : separator;
  if (operands.length === 1) operands.push(topic(start));
}
