/** Blocks, labels, and the choice among the kinds of statement. */

import type { Block, Located, Statement } from "../../ast/index.ts";
import { refuseAwaits } from "../checks/awaits.ts";
import { checkAscii } from "../checks/later-versions.ts";
import { checkVoidStatements } from "../checks/void-context.ts";
import { parseAsync } from "../expressions/async.ts";
import { seesAnonymousHash } from "../expressions/braces.ts";
import { isDeclarator } from "../expressions/declarations.ts";
import { parseExpression } from "../expressions/expressions.ts";
import { beforeFatComma } from "../expressions/words.ts";
import { builtin } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { descend, queueAt } from "../reports/diagnostics.ts";
import { errors } from "../reports/messages.ts";
import { expect, syntaxError, unexpectedAfterTerm } from "../reports/syntax-errors.ts";
import { afterBlanks } from "../text/characters.ts";
import { isKeyword, QUOTE_WORDS } from "../text/keywords.ts";
import { readWord } from "../text/names.ts";
import { endClass, parseAdjust, parseClass, parseField } from "./classes.ts";
import { parseBareBlock, parseDefer, parseGiven, parseIf, parseTry, parseWhen } from "./compound-statements.ts";
import { parseFormat, seesFormat } from "./formats.ts";
import { parseFor, parseWhile } from "./loops.ts";
import { methodClass } from "./methods.ts";
import { parsePackage, parseUse } from "./modules.ts";
import { MODIFIERS, modified } from "./statement-modifiers.ts";
import { isPhase, parseLexicalSub, parseNamedSub } from "./subroutines.ts";

/** What follows `sub` if no name does. */
const ANONYMOUS = /\s*(?:[{(]|:(?!:))/y;

/** A block in a scope of its own. */
export function parseBlock(parser: Parser): Block {
  return parser.scoped(() => parseBraces(parser, false));
}

/** The block of `map`, `print` or a dereference, where a `{` that comes first is an anonymous hash. */
export function parseOperandBlock(parser: Parser): Block {
  return parser.scoped(() => parseBraces(parser, true));
}

/** A block in the current scope. */
export function parseBraces(parser: Parser, hashFirst: boolean): Block {
  expect(parser, "{");
  descend(parser, "statement");
  const start = parser.offset - 1;
  const { line } = parser;
  const statements = parseStatements(parser, hashFirst);
  expect(parser, "}");
  parser.depth--;
  parser.statementLine = line;
  return { kind: "Block", start, statements };
}

/** All the statements of the unit, or of an excerpt that is code. */
export function parseStatementsToEnd(parser: Parser): Block {
  const start = parser.offset;
  const statements = parseStatements(parser, false);
  if (parser.peek() !== "") {
    queueAt(parser, errors.unmatchedBracket(parser.look()), "at end of line");
    syntaxError(parser);
  }
  return { kind: "Block", start, statements };
}

function parseStatements(parser: Parser, hashFirst: boolean): Statement[] {
  const statements: Statement[] = [];
  if (hashFirst && parser.peek() === "{") statements.push(parseSimpleStatement(parser, parser.locate()));
  for (let next = parser.peek(); next !== "" && next !== "}" && next !== "]"; next = parser.peek()) {
    const statement = parseStatement(parser);
    if (statement) statements.push(statement);
  }
  if (!parser.data) checkAscii(parser);
  endClass(parser);
  checkVoidStatements(parser, statements);
  statements.push(...parser.scopes.takeDefinitions());
  return statements;
}

function parseStatement(parser: Parser): Statement | undefined {
  if (parser.look() === "_") {
    checkAscii(parser);
    if (parser.readEndMarker()) return undefined;
  }
  const { line } = parser;
  const labels = parseLabels(parser);
  const place = parser.locate();
  parser.statementLine = labels ? line : -1;
  const ends = parser.look() === "}" || parser.look() === "" || parser.eat(";");
  const statement = ends ? undefined : (parseCompound(parser, place) ?? parseSimpleStatement(parser, place));
  if (!labels) return statement;
  return statement ? Object.assign(statement, { labels }) : { kind: "EmptyStatement", ...place, labels };
}

function parseLabels(parser: Parser): string[] | undefined {
  let labels: string[] | undefined;
  for (let word = parser.peekWord(); word; word = parser.peekWord()) {
    const colon = afterBlanks(parser.text, parser.at + word.length);
    if (parser.characterAt(colon) !== ":" || parser.characterAt(colon + 1) === ":") break;
    if (QUOTE_WORDS.has(word) || word === "sub") break;
    labels = [...(labels ?? []), readWord(parser)];
    parser.at = colon + 1;
  }
  return labels;
}

/** The keyword that comes next, consumed along with any `CORE::`. A lexical sub hides it, except after a term. */
function readKeyword(parser: Parser, afterTerm = false): string {
  const explicit = parser.peek() === "C" && parser.eat("CORE::");
  const word = parser.peekWord();
  parser.at += word.length;
  if (explicit) return word;
  if (!word || (parser.look() === ":" && parser.look(1) === ":") || beforeFatComma(parser, parser.at)) return "";
  if (!afterTerm && parser.scopes.find("&", word)) return "";
  return isKeyword(parser, word) || isPhase(word) || word === "AUTOLOAD" || word === "DESTROY" ? word : "";
}

/** Consumes the next keyword if it is `word`. */
export function eatKeyword(parser: Parser, word: string): boolean {
  const first = parser.peek();
  const { at } = parser;
  if ((first === word[0] || first === "C") && readKeyword(parser) === word) return true;
  parser.at = at;
  return false;
}

/** Any statement but an expression; nothing is consumed when there is none. */
function parseCompound(parser: Parser, place: Located): Statement | undefined {
  const { at } = parser;
  if (parser.look() === "{") return seesAnonymousHash(parser) ? undefined : parseBareBlock(parser, place);
  if (!parser.startsWord()) return undefined;
  const statement = parseAfterKeyword(parser, place, readKeyword(parser), at);
  if (!statement) parser.at = at;
  return statement;
}

function parseAfterKeyword(parser: Parser, place: Located, word: string, keywordAt: number): Statement | undefined {
  switch (word) {
    case "if":
    case "unless":
      return parseIf(parser, place, word === "unless");
    case "while":
    case "until":
      return parseWhile(parser, place, word === "until");
    case "for":
    case "foreach":
      return parseFor(parser, place);
    case "sub":
      return parser.match(ANONYMOUS) ? undefined : parseNamedSub(parser, place);
    case "async": {
      const introducer = parseAsync(parser);
      return parser.match(ANONYMOUS) ? undefined : parseNamedSub(parser, place, introducer);
    }
    case "use":
    case "no":
      return parseUse(parser, place, word === "use");
    case "package":
      return parsePackage(parser, place);
    case "class":
      return parseClass(parser, place);
    case "field":
      return parseField(parser, place);
    case "ADJUST":
      return parseAdjust(parser, place);
    case "method":
      return parser.match(ANONYMOUS) ? undefined : parseNamedSub(parser, place, { home: methodClass(parser) });
    case "format":
      return seesFormat(parser) ? parseFormat(parser, place) : undefined;
    case "try":
      return parseTry(parser, place);
    case "defer":
      return parseDefer(parser, place);
    case "given":
      return parseGiven(parser, place);
    case "when":
    case "default":
      return parseWhen(parser, place, word === "when");
  }
  if (word === "my" && eatKeyword(parser, "method"))
    return parseLexicalSub(parser, place, word, { home: methodClass(parser) });
  if (isDeclarator(word) && eatKeyword(parser, "async"))
    return parseLexicalSub(parser, place, word, parseAsync(parser));
  if (isDeclarator(word)) return eatKeyword(parser, "sub") ? parseLexicalSub(parser, place, word) : undefined;
  if (!isPhase(word) && word !== "AUTOLOAD" && word !== "DESTROY") return undefined;
  if (!parser.sees("{") && !parser.match(/[;:]|\([^)]*\)\s*\{/y)) return undefined;
  parser.at = keywordAt;
  return parseNamedSub(parser, place);
}

function parseSimpleStatement(parser: Parser, { start, pragmas }: Located): Statement {
  const expression = parser.eat("...") ? builtin(start, "...", []) : parseExpression(parser);
  const modifierAt = parser.at;
  const modifier = parser.startsWord() ? readKeyword(parser, true) : "";
  let statement: Statement;
  if (modifier && MODIFIERS.has(modifier)) {
    const modifierLine = parser.line;
    if (modifier.startsWith("for")) refuseAwaits(parser, errors.packageLoop, start);
    const operand = parseExpression(parser);
    parser.noteLine();
    const line = modifier.startsWith("for") ? modifierLine : parser.statementLine;
    statement = modified(parser, { start, line, pragmas }, expression, modifier, operand);
  } else {
    parser.at = modifierAt;
    parser.noteLine();
    statement = { kind: "ExpressionStatement", start, line: parser.statementLine, pragmas, expression };
  }
  endStatement(parser);
  parser.scopes.introduce();
  return statement;
}

/** The last statement of a block or file needs no semicolon. */
export function endStatement(parser: Parser): void {
  if (parser.eat(";") || parser.look() === "}" || parser.look() === "" || parser.readEndMarker()) return;
  if (parser.look() === "]") queueAt(parser, errors.unmatchedBracket("]"), "at end of line");
  unexpectedAfterTerm(parser);
}
