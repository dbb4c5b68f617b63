/** `format NAME =`: each picture line, with the line of values under it, becomes a call of `formline`. */

import type { Expression, Located, Statement } from "../../ast/index.ts";
import { perform } from "../actions.ts";
import { itemsOf } from "../expressions/expressions.ts";
import { blockValue } from "../expressions/variables.ts";
import { builtin, implicitSub, verbatim } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { queueAt, throwQueued } from "../reports/diagnostics.ts";
import { errors } from "../reports/messages.ts";
import { syntaxError } from "../reports/syntax-errors.ts";
import { endOfLine } from "../text/characters.ts";
import { excerptOf } from "../text/delimiters.ts";
import { nameEnd, qualify, readName } from "../text/names.ts";
import { parseBlock, parseStatementsToEnd } from "./statements.ts";
import { insideSub } from "./subroutines.ts";

const LAST_LINE = /\.[ \t\r]*(?:\n|$)/y;

export function seesFormat(parser: Parser): boolean {
  parser.peek();
  parser.at = nameEnd(parser);
  return parser.sees("=");
}

export function parseFormat(parser: Parser, place: Located): Statement {
  parser.at = place.start - parser.source.offset;
  readName(parser);
  parser.peek();
  const name = qualify(parser, readName(parser) || "STDOUT");
  parser.eat("=");
  if (!parser.match(/[ \t\r]*(?:#|\n|$)/y)) syntaxError(parser);
  nextLine(parser);
  const statements = insideSub(parser, "closure", () => parseLines(parser));
  const sub = implicitSub(place, name, { kind: "Block", start: place.start, statements }, parser.line);
  return perform(parser, { kind: "Format", ...place, sub: Object.assign(sub, { isFormat: true }) });
}

function nextLine(parser: Parser): void {
  parser.at = Math.min(parser.source.afterNewline(endOfLine(parser.text, parser.at)), parser.text.length);
}

function parseLines(parser: Parser): Statement[] {
  const statements: Statement[] = [];
  while (!parser.match(LAST_LINE)) {
    if (parser.look() === "") {
      queueAt(parser, errors.unterminatedFormat, "at end of line");
      queueAt(parser, errors.missingBracket, "at end of line");
      throwQueued(parser);
    }
    const { at, offset: start, line, pragmas } = parser;
    const written = parser.text.slice(at, endOfLine(parser.text, at) + 1);
    nextLine(parser);
    if (written[0] === "#") continue;
    const picture = excerptOf(parser, written, start, line);
    const hasFields = /[@^]/.test(written);
    const values = hasFields ? parseValues(parser) : [];
    const expression = builtin(start, "formline", [verbatim(start, picture.text, picture.characters), ...values]);
    statements.push({ kind: "ExpressionStatement", start, line: hasFields ? line + 1 : line, pragmas, expression });
    parser.scopes.introduce();
  }
  parser.at++;
  return statements;
}

/** The values end with their line, unless a bracket is still open there. Braces around them all are not a hash. */
function parseValues(parser: Parser): Expression[] {
  if (parser.match(LAST_LINE)) return [];
  if (parser.match(/[ \t]*\{/y)) {
    const items = itemsOf(blockValue(parseBlock(parser)));
    nextLine(parser);
    return items;
  }
  const { text } = parser;
  parser.text = text.slice(0, endOfValues(text, parser.at));
  const items = itemsOf(blockValue(parseStatementsToEnd(parser)));
  parser.text = text;
  nextLine(parser);
  return items;
}

function endOfValues(text: string, from: number): number {
  const piece = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\\n])*'|[$@%]\W(?<![{[])|#.*|[\s\S]/y;
  let depth = 0;
  piece.lastIndex = from;
  for (let found = piece.exec(text); found; found = piece.exec(text)) {
    if (found[0] === "{" || found[0] === "[") depth++;
    else if (found[0] === "}" || found[0] === "]") depth--;
    else if (found[0] === "\n" && depth <= 0) return found.index;
  }
  return endOfLine(text, from);
}
