/** Errors that quote the source: perl shows the token it stopped at and the one before. */

import { encodeUtf8 } from "../../../runtime/encodings/utf8.ts";
import { codePointIn } from "../../../runtime/values/code-points.ts";
import type { Parser } from "../parser.ts";
import { isSpace, matchAt, upperHex } from "../text/characters.ts";
import { isKeyword } from "../text/keywords.ts";
import { fail, queueAt, runawayNote, throwQueued, warn } from "./diagnostics.ts";
import { errors, warnings } from "./messages.ts";

const STRING = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'`;
const PART = String.raw`(?:[^/\\]|\\.)*/`;
const PATTERN = String.raw`(?:(?:s|tr|y)/${PART}|(?:m|q[qrwx]?|(?<=~\s*))/)${PART}\w*`;
const OPERATOR = String.raw`<=>|\.\.\.?|[-=]>|[=!]~|\+\+|--|(?:\*\*|\|\||&&|//|<<|>>|[-+*/.%&|^<>=!])=?`;
const TOKEN = new RegExp(
  String.raw`${PATTERN}|<<~?(?:${STRING}|[A-Za-z_]\w*)|qw\([^)]*\)|\d+\.\d+|(?:\$#?|[@%&*])?(?:\w|::)+|\$[^\s{]|${STRING}|${OPERATOR}|\S`,
  "y",
);
const LAST_TOKEN = new RegExp(`(?:${TOKEN.source})$`);
/** Tokens after which perl has read on to the next one. */
const READS_AHEAD = /^(?:[$@]\w|[)(]|[A-Za-z_])/;
const MAX_CONTEXT = 200;

function previousToken(parser: Parser): { start: number; text: string } {
  let end = parser.at;
  while (end > 0 && isSpace(parser.codeAt(end - 1))) end--;
  const lineStart = Math.max(parser.text.lastIndexOf("\n", end - 1) + 1, end - MAX_CONTEXT);
  let start = end;
  let text = "";
  for (let at = lineStart; at < end; ) {
    const token = matchAt(TOKEN, parser.text, at)?.[0] ?? "";
    if (token === "#") break;
    if (token) [start, text] = [at, token];
    at += token.length || 1;
  }
  if (start + text.length <= end) return { start, text };
  text = LAST_TOKEN.exec(parser.text.slice(lineStart, end))?.[0] ?? "";
  return { start: end - text.length, text };
}

function nextTokenEnd(parser: Parser): number {
  const token = parser.match(TOKEN)?.[0] ?? "";
  let end = parser.at + token.length;
  if (!READS_AHEAD.test(token) || (isKeyword(parser, token) && !/^(?:my|our|state)$/.test(token))) return end;
  while (isSpace(parser.codeAt(end))) end++;
  return end;
}

function context(parser: Parser, end: number): string {
  const previous = previousToken(parser);
  const onOneLine = !parser.text.slice(previous.start + previous.text.length, parser.at).includes("\n");
  const remembered = onOneLine || parser.isEval || READS_AHEAD.test(previous.text);
  const text = parser.text.slice(remembered && end - previous.start < MAX_CONTEXT ? previous.start : parser.at, end);
  return `near "${parser.source.characters && !parser.options.characters ? encodeUtf8(text) : text}"`;
}

/** What perl quotes for an error inside the token at `start`: the token before it. */
export function precedingContext(parser: Parser, start: number): string {
  const { at } = parser;
  parser.at = start;
  const where = context(parser, start);
  parser.at = at;
  return where;
}

/** Queues an error about what has just been read. */
export function queueNear(parser: Parser, message: string): void {
  const closesCall = parser.at === parser.callEnd && message !== errors.syntax;
  if (closesCall) parser.at--;
  const next = parser.peek();
  const atEnd = next === "" || (next === ";" && parser.isEval);
  const where = atEnd ? "at EOF" : context(parser, nextTokenEnd(parser));
  if (closesCall) parser.at++;
  queueAt(parser, message, where);
}

/** Queues an error that perl finds on reading the last `length` characters, without looking further. */
export function queueBefore(parser: Parser, message: string, length = 1): void {
  parser.at -= length;
  const where = context(parser, parser.at + length);
  parser.at += length;
  queueAt(parser, message, where);
}

/** Queues an error that quotes the source from `start` to the position. */
export function queueQuoting(parser: Parser, message: string, start: number): void {
  queueAt(parser, message, `near "${parser.text.slice(start, parser.at)}"`);
}

export function syntaxError(parser: Parser): never {
  if (parser.peek() !== "" && (parser.code() > 126 || parser.code() < 32) && !parser.startsWord()) {
    failOnCharacter(parser);
  }
  queueNear(parser, errors.syntax);
  return throwQueued(parser);
}

function failOnCharacter(parser: Parser): never {
  const wide = parser.code() > 127 && (parser.decodes || parser.source.characters);
  const character = wide ? parser.wideCharacter(parser.at) : parser.look();
  if (character === "") fail(parser, errors.malformedUtf8);
  const code = codePointIn(character);
  const shown = wide ? `\\x{${code.toString(16)}}` : `\\x${upperHex(code, 2)}`;
  const line = parser.text.slice(parser.text.lastIndexOf("\n", parser.at) + 1, parser.at);
  return fail(parser, errors.unrecognizedCharacter(shown, line.slice(-10), line.length + 1));
}

function termKind(parser: Parser): string | undefined {
  const first = parser.peek();
  if (parser.startsWord()) return isKeyword(parser, parser.peekWord()) ? undefined : "Bareword";
  if (/\d/.test(first)) return "Number";
  if (first === "$") return parser.look(1) === "#" ? "Array length" : "Scalar";
  return { "@": "Array", '"': "String", "'": "String", "`": "Backticks", "\\": "Backslash" }[first];
}

function explainMissingOperator(parser: Parser): void {
  const kind = termKind(parser);
  if (!kind) return;
  const token = parser.match(TOKEN)?.[0] ?? "";
  const previous = previousToken(parser);
  // After `map { ... }` perl expects a list, even when it has taken the block for a hash.
  if (previous.text === "}" && kind === "Array") return;
  const ending = `, ${context(parser, parser.at + token.length)}\n${runawayNote(parser, parser.line)}`;
  warn(parser, warnings.operatorExpected(kind), undefined, ending);
  const gap = parser.text.slice(previous.start + previous.text.length, parser.at);
  if (gap.endsWith("\n")) warn(parser, warnings.missingSemicolon);
  else if (/^[A-Za-z_]/.test(previous.text) && gap) warn(parser, warnings.meantPredeclared(previous.text));
  else warn(parser, warnings.missingOperator(kind === "Bareword" || gap === "" ? token : gap + token));
}

/** The syntax error for a token that can neither go on with the expression before it nor end it. */
export function unexpectedAfterTerm(parser: Parser): never {
  explainMissingOperator(parser);
  return syntaxError(parser);
}

export function expect(parser: Parser, token: string): void {
  if (parser.eat(token)) return;
  if (parser.look() === "" && (token === "}" || token === "]")) {
    const { inside } = parser.source;
    queueAt(parser, errors.missingBracket, inside === "code" ? "at end of line" : `within ${inside}`);
  }
  if (token === "{" || token === "(") syntaxError(parser);
  unexpectedAfterTerm(parser);
}
