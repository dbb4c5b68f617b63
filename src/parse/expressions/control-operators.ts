/** The operators that run other code or jump: `do`, `eval`, `require`, `return`, `goto` and the loop controls. */

import { moduleFile } from "../../../runtime/program/module-files.ts";
import { unwrap } from "../../ast/forms.ts";
import type { Expression, LoopJump, StringLiteral } from "../../ast/index.ts";
import { acceptBareword, findSub } from "../calls/barewords.ts";
import { parseUnaryArguments } from "../calls/builtin-calls.ts";
import { inScalarContext } from "../calls/prototype-arguments.ts";
import { overridingCall } from "../calls/sub-calls.ts";
import { seesHeredoc } from "../literals/heredocs.ts";
import { parseVersionLiteral } from "../literals/numbers.ts";
import { asSub, bareword, builtin, evalString, isBareword, list, topic } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { fail } from "../reports/diagnostics.ts";
import { errors } from "../reports/messages.ts";
import { queueNear, syntaxError } from "../reports/syntax-errors.ts";
import { parseBlock } from "../statements/statements.ts";
import { isDigit } from "../text/characters.ts";
import { isKeyword, overrideOf, QUOTE_WORDS } from "../text/keywords.ts";
import { readName, readWord, startsName } from "../text/names.ts";
import { parseExpression, parseItems, startsTerm } from "./expressions.ts";
import { Precedence } from "./operators.ts";

function parseOneOperand(parser: Parser, start: number, description: string): Expression {
  const operands = parseUnaryArguments(parser, false);
  if (operands.length > 1) queueNear(parser, errors.tooManyArguments(description));
  return operands[0] ?? topic(start);
}

export function parseDo(parser: Parser, start: number, explicit: boolean): Expression {
  if (parser.peek() === "{") return { kind: "Do", start, body: parseBlock(parser) };
  const word = parser.peekWord();
  // `do NAME(LIST)` once called a sub.
  const oldCall = word !== "CORE" && !isKeyword(parser, word) && parser.match(/\$?\w+\s*\(/y);
  if (oldCall) parser.at += oldCall[0].length - 1;
  if (oldCall || !startsTerm(parser)) syntaxError(parser);
  const file = parseOneOperand(parser, start, 'do "file"');
  const override = explicit ? undefined : overrideOf(parser, "do");
  return override ? overridingCall(parser, start, override, [inScalarContext(file)]) : builtin(start, "do", [file]);
}

export function parseEval(parser: Parser, start: number, bytes: boolean): Expression {
  if (!bytes && parser.peek() === "{") return { kind: "EvalBlock", start, body: parseBlock(parser) };
  const source = parseOneOperand(parser, start, 'eval "string"');
  return evalString(start, source, parser.scopes.visibleToEval(), bytes);
}

export function parseRequire(parser: Parser, start: number, explicit: boolean): Expression {
  parser.noteLine();
  if (parser.peek() === "<" && !seesHeredoc(parser)) queueNear(parser, errors.anglesInRequire);
  const written = parser.match(/v\d+\s*[;}]/y)
    ? parseVersionLiteral(parser)
    : (parseModuleName(parser) ?? parseOneOperand(parser, start, "require"));
  const operand = isBareword(written) ? fileOfModule(parser, written) : written;
  const override = explicit ? undefined : overrideOf(parser, "require");
  if (!override) return { kind: "Require", start, operand };
  if (operand.kind === "Version") operand.number = decimalVersion(operand.value);
  return overridingCall(parser, start, override, [inScalarContext(operand)]);
}

function fileOfModule(parser: Parser, module: StringLiteral): Expression {
  acceptBareword(parser, module);
  if (module.value.startsWith("::")) fail(parser, errors.requireLeadingColons(module.value));
  parser.compileTime.mention("%", `${module.value}::`);
  return bareword(module.start, moduleFile(module.value));
}

/** `v5.10.1` is 5.010001. */
function decimalVersion(parts: string): number {
  return [...parts].reduce((sum, part, place) => sum + (part.codePointAt(0) ?? 0) / 1000 ** place, 0);
}

/** A word after `require` names a module even if a sub has that name. */
function parseModuleName(parser: Parser): Expression | undefined {
  const word = parser.peekWord();
  const { at, offset } = parser;
  if (!startsName(parser) || (word[0] === "v" && isDigit(word.charCodeAt(1)))) return undefined;
  const name = readName(parser);
  const isOperator = name === word && (isKeyword(parser, word) || QUOTE_WORDS.has(word));
  const continues =
    /^CORE::\w+$/.test(name) || parser.sees("->") || parser.sees("(") || (parser.sees(".") && findSub(parser, name));
  if (
    !continues &&
    !(isOperator && (word.startsWith("__") || word === "shift" || word === "undef" || startsTerm(parser)))
  ) {
    return bareword(offset, name.replace(/::$/, ""));
  }
  parser.at = at;
  return undefined;
}

export function parseReturn(parser: Parser, start: number): Expression {
  const items = parseItems(parser);
  return { kind: "Return", start, value: items.length > 1 ? list(start, items, false) : items[0] };
}

function parseLabel(parser: Parser): string | Expression | undefined {
  const word = parser.peekWord();
  if (word && !isKeyword(parser, word) && !parser.match(/[\w:]+\s*(?:\(|->)/y)) return readWord(parser);
  if (!startsTerm(parser)) return undefined;
  const label = parseExpression(parser, Precedence.assignment);
  const inner = unwrap(label);
  if (inner.kind === "List" && inner.items.length === 0) return undefined;
  acceptBareword(parser, inner);
  return inner.kind === "String" && inner.value !== "" ? inner.value : label;
}

export function parseLoopJump(parser: Parser, start: number, jump: LoopJump["jump"]): Expression {
  return { kind: "LoopJump", start, jump, label: parseLabel(parser) };
}

export function parseGoto(parser: Parser, start: number): Expression {
  const target = parseLabel(parser) ?? "";
  return { kind: "Goto", start, target: typeof target === "string" ? target : asSub(target) };
}
