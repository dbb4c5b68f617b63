import type { Expression } from "../../ast/index.ts";
import { verbatim } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { fail } from "../reports/diagnostics.ts";
import { errors } from "../reports/messages.ts";
import { endOfLine } from "../text/characters.ts";
import { excerptOf } from "../text/delimiters.ts";
import type { Source } from "../text/source.ts";
import { interpolateString } from "./interpolation.ts";
import { overloaded } from "./overloaded-constants.ts";
import { command } from "./quotes.ts";

const QUOTED_TAG = /[ \t]*(["'`])((?:\\.|(?!\1).)*)(\1?)/y;

export function seesHeredoc(parser: Parser): boolean {
  return parser.look(1) === "<" && parser.look(2) !== ">";
}

export function parseHeredoc(parser: Parser): Expression {
  const start = parser.offset;
  parser.at += 2;
  const indented = parser.look() === "~";
  if (indented) parser.at++;
  const [tag, quote] = readTag(parser);
  const [source, at] = sourceOfBody(parser);
  const newline = endOfLine(source.text, at);
  const bodyStart = source.afterNewline(newline);
  const terminator = findTerminator(source, bodyStart, tag, indented);
  if (!terminator) fail(parser, errors.unterminatedString(tag), parser.line);
  const written = source.text.slice(bodyStart, terminator.start);
  const text = terminator.indentation ? unindent(parser, written, terminator.indentation) : written;
  const body = excerptOf(parser, text, source.offset + bodyStart, source.lineAt(bodyStart));
  skipBody(parser, source, newline, terminator.end);
  if (quote === "'") return overloaded(parser, "q", body.text, verbatim(start, body.text, body.characters), "q");
  const interpolated = interpolateString(parser, start, body, "qq");
  return quote === "`" ? command(parser, start, interpolated) : interpolated;
}

/** Code steps over a body when it gets to the end of the line. From a string, the body is cut out. */
function skipBody(parser: Parser, source: Source, newline: number, end: number): void {
  if (source.inside !== "string") {
    source.heredocNewline = newline;
    source.heredocEnd = end;
    return;
  }
  const line = source.lineAt(end);
  source.replaceFrom(newline + 1, source.text.slice(end));
  source.renumber(newline + 1, line);
  if (source === parser.source) parser.text = source.text;
}

function readTag(parser: Parser): [tag: string, quote: string] {
  const quoted = parser.match(QUOTED_TAG);
  if (quoted) {
    const [whole, quote, tag, closer] = quoted;
    if (!closer) fail(parser, errors.unterminatedHeredocTag);
    parser.at += whole.length;
    return [tag.replaceAll(`\\${quote}`, quote), quote];
  }
  const quote = parser.look() === "\\" ? "'" : '"';
  const from = quote === "'" ? parser.at + 1 : parser.at;
  parser.at = parser.wordEnd(from);
  if (parser.at === from) fail(parser, errors.bareHeredoc);
  return [parser.text.slice(from, parser.at), quote];
}

/** Inside a quote, the body is on the quote's next line if it has one, and otherwise after the quote. */
function sourceOfBody(parser: Parser): [Source, number] {
  let { source, at } = parser;
  while (source.parent && !source.text.includes("\n", at)) {
    source = source.parent;
    at = source.resumeAt;
  }
  return [source, at];
}

function findTerminator(
  { text, parent }: Source,
  from: number,
  tag: string,
  indented: boolean,
): { start: number; end: number; indentation: string } | undefined {
  for (let start = from; start < text.length || (start === text.length && (parent || tag === "")); ) {
    const newline = endOfLine(text, start);
    const tagStart = (text.charAt(newline - 1) === "\r" ? newline - 1 : newline) - tag.length;
    if (tagStart >= start && (indented || tagStart === start) && text.startsWith(tag, tagStart)) {
      const indentation = text.slice(start, tagStart);
      if (/^[ \t]*$/.test(indentation)) return { start, end: Math.min(newline + 1, text.length), indentation };
    }
    start = newline + 1;
  }
  return undefined;
}

function unindent(parser: Parser, body: string, indentation: string): string {
  const lines = body.split("\n").map((line, index) => {
    if (line.startsWith(indentation)) return line.slice(indentation.length);
    return line === "" || line === "\r" ? line : fail(parser, errors.heredocIndentation(index + 1));
  });
  return lines.join("\n");
}
