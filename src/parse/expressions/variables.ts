/** What follows a sigil: a name, a reference or a block, and the first subscript, which decides the container. */

import type { Block, Expression, Named, Sigil } from "../../ast/index.ts";
import { findSub } from "../calls/barewords.ts";
import { blockOf, builtin, call, dereference } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { fail, warn } from "../reports/diagnostics.ts";
import { errors, warnings } from "../reports/messages.ts";
import { expect, syntaxError } from "../reports/syntax-errors.ts";
import { resolveVariable } from "../resolution.ts";
import { parseOperandBlock } from "../statements/statements.ts";
import { isDigit, isOneOf } from "../text/characters.ts";
import { isKeyword } from "../text/keywords.ts";
import { nameEnd, readName, takeName } from "../text/names.ts";
import type { Source } from "../text/source.ts";
import { parseItemsUntil } from "./expressions.ts";
import { nextSubscript, parseElement, parsePostfix, parseSlice } from "./subscripts.ts";

export type Mode = Source["inside"];

/** A name as written, or the expression that gives a reference. */
export type Referent = string | Expression;

const CARET_NAME = /\^([A-Z[\\\]^_?])/y;

export function named(parser: Parser, start: number, sigil: Sigil, referent: Referent): Named {
  if (typeof referent === "string") return resolveVariable(parser, start, sigil, referent);
  return dereference(start, sigil, referent);
}

/** A variable of any sigil but `&`, with its first subscript. */
export function parseVariable(parser: Parser, mode: Mode): Expression {
  const start = parser.offset;
  const sigil = parser.look() as Sigil;
  parser.at++;
  if (
    sigil === "$" &&
    parser.look() === "#" &&
    (parser.startsWord(parser.at + 1) || isOneOf(parser.look(1), "{$:+-@"))
  ) {
    parser.at++;
    return { kind: "LastIndex", start, array: named(parser, start, "@", parseReferent(parser, "@", mode)) };
  }
  if (mode === "code" && parser.code() <= 32) parser.peek();
  if (parser.look() === "{" && sigil !== "*") {
    const subscripted = parseSubscriptInBraces(parser, start, sigil);
    if (subscripted) return subscripted;
  }
  const referent = parseReferent(parser, sigil, mode);
  if (mode === "code" || parser.look(-1) !== "}") return withSubscript(parser, start, sigil, referent, mode);
  // In a quote, `${name}` is complete, and a bracket after `${ BLOCK }` is always a subscript.
  if (typeof referent === "string") return named(parser, start, sigil, referent);
  return withSubscript(parser, start, sigil, referent, "string");
}

function withSubscript(parser: Parser, start: number, sigil: Sigil, referent: Referent, mode: Mode): Expression {
  const bracket = nextSubscript(parser, mode);
  if (bracket === "" || (sigil === "*" && bracket === "[")) {
    if (sigil === "$" && (referent === "#" || referent === "*")) fail(parser, errors.unsupportedVariable(referent));
    if (sigil === "@" && mode !== "code" && typeof referent === "string") checkInterpolatedArray(parser, referent);
    return named(parser, start, sigil, referent);
  }
  const container = named(parser, start, sigil === "*" ? "*" : bracket === "[" ? "@" : "%", referent);
  if (sigil === "$" || sigil === "*") return parseElement(parser, start, container);
  return parseSlice(parser, start, container, sigil === "%");
}

function checkInterpolatedArray(parser: Parser, name: string): void {
  if (!/^[A-Za-z:]/.test(name) || parser.scopes.find("@", name)) return;
  if (parser.pragmas.hintHash?.has(`builtin/@${name}`)) return;
  const qualified = name.includes("::") ? name : `${parser.pragmas.package}::${name}`;
  const known = parser.compileTime.hasSlot("@", qualified) || ["ARGV", "INC", "DB::args"].includes(name);
  if (!known) warn(parser, warnings.unintendedArray(name));
}

/** `${name[0]}` and `@{name{a}}` mean the same as without the outer braces. */
function parseSubscriptInBraces(parser: Parser, start: number, sigil: Sigil): Expression | undefined {
  const from = parser.at;
  parser.at++;
  const name = parser.peek() === "^" || parser.startsWord() ? readBracedName(parser) : undefined;
  if (name === undefined || name === "sub" || !isOneOf(parser.peek(), "[{")) {
    parser.at = from;
    return undefined;
  }
  if (isKeyword(parser, name))
    warn(parser, warnings.ambiguousBraces(sigil, name + (parser.look() === "[" ? "[...]" : "{...}")));
  const subscripted = parsePostfix(parser, withSubscript(parser, start, sigil, name, "code"), "code");
  expect(parser, "}");
  return subscripted;
}

/** Reads what a sigil applies to. */
export function parseReferent(parser: Parser, sigil: Sigil, mode: Mode): Referent {
  if (parser.code() <= 32) parser.peek();
  if (parser.startsWord()) return readName(parser);
  const first = parser.look();
  if (first === "$" && startsReferent(parser, 1)) {
    const start = parser.offset;
    parser.at++;
    return named(parser, start, "$", parseReferent(parser, "$", mode));
  }
  if (first === "{") return parseBraced(parser, sigil);
  return readSpecialName(parser) ?? syntaxError(parser);
}

function startsReferent(parser: Parser, ahead: number): boolean {
  const next = parser.look(ahead);
  if (next === "$" || next === "{" || (next === ":" && parser.look(ahead + 1) === ":")) return true;
  return parser.startsWord(parser.at + ahead) || isDigit(parser.code(ahead));
}

/** A name that does not start with a letter: `::x`, `'x`, digits, `^W` or one punctuation mark. */
function readSpecialName(parser: Parser): string | undefined {
  if (isDigit(parser.code())) {
    const digits = parser.match(/\d+/y)?.[0] ?? "";
    if (digits.length > 1 && digits[0] === "0") fail(parser, errors.leadingZero);
    return takeName(parser, parser.at + digits.length);
  }
  const end = nameEnd(parser);
  if (end > parser.at && parser.code() < 128) return takeName(parser, end);
  const caret = parser.match(CARET_NAME);
  if (caret) {
    parser.at += 2;
    return String.fromCharCode(caret[1].charCodeAt(0) ^ 64);
  }
  const code = parser.code();
  const unicode = parser.decodes || parser.source.characters;
  if (!((code > 32 && code < 127) || (code > 160 && code !== 173 && !unicode))) return undefined;
  return parser.characterAt(parser.at++);
}

function readBracedName(parser: Parser): string | undefined {
  if (parser.startsWord()) return readName(parser);
  const caret = parser.match(CARET_NAME);
  const name = readSpecialName(parser);
  return caret ? name + takeName(parser, parser.wordEnd(parser.at)) : name;
}

function parseBraced(parser: Parser, sigil: Sigil): Referent {
  const from = parser.at;
  parser.at++;
  const isHash = parser.look() === "#" && parser.look(1) === "}";
  const first = isHash ? "#" : parser.peek();
  const name = first === "{" || (first === "}" && parser.look(1) !== "}") ? undefined : readBracedName(parser);
  if (name !== undefined && parser.eat("}")) {
    if (parser.source.inside === "code" && (isKeyword(parser, name) || findSub(parser, name)))
      warn(parser, warnings.ambiguousBraces(sigil, name));
    return name;
  }
  // This `sub` is a name that lacks its brace.
  if (name === "sub" && parser.look() === "") expect(parser, "}");
  parser.at = from;
  if (first === "}") syntaxError(parser);
  const body = parseOperandBlock(parser);
  const value = blockValue(body);
  // In a string, the code of `@{[ ]}` and `${\ }` is a statement with a line of its own.
  const [only] = body.statements;
  if (parser.source.inside === "string" && value.kind === "Call" && only.kind === "ExpressionStatement")
    return { kind: "Do", start: body.start, body: blockOf(only, builtin(value.start, "scalar", [value])) };
  const isCode = parser.source.inside === "string" && (value.kind === "AnonymousArray" || value.kind === "Reference");
  return isCode ? { kind: "Do", start: body.start, body } : value;
}

/** Whether it has a `local` or a match, which the end of a block around it would undo. */
function localizes(node: Expression): boolean {
  if (node.kind === "Call" || node.kind === "MethodCall" || node.kind === "Builtin")
    return node.arguments?.some(localizes) === true;
  if (node.kind === "List" || node.kind === "AnonymousArray") return node.items.some(localizes);
  return node.kind === "Reference" ? localizes(node.operand) : node.kind === "Local" || node.kind === "Match";
}

/** A block as an expression: its one expression where a scope would make no difference. */
export function blockValue(body: Block): Expression {
  const [only] = body.statements;
  const isBare = body.statements.length === 1 && only.kind === "ExpressionStatement" && !only.labels;
  if (isBare && !localizes(only.expression)) return only.expression;
  return { kind: "Do", start: body.start, body };
}

/** A scalar variable without subscripts, as the invocant of an indirect method call or the comparator of `sort`. */
export function parsePlainScalar(parser: Parser): Named {
  const start = parser.offset;
  parser.at++;
  return named(parser, start, "$", parseReferent(parser, "$", "code"));
}

/** `&name`, `&$code`, `&{...}`, with or without arguments. */
export function parseAmpersand(parser: Parser): Expression {
  const start = parser.offset;
  parser.noteLine();
  parser.at++;
  const callee = named(parser, start, "&", parseReferent(parser, "&", "code"));
  return call(start, callee, parser.eat("(") ? parseItemsUntil(parser, ")") : undefined, true);
}
