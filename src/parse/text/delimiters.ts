/** Finding the end of a quote, which perl does before it looks at what is inside. */
import { decodeUtf8, encodeUtf8, isAscii } from "../../../runtime/encodings/utf8.ts";
import type { Parser } from "../parser.ts";
import { fail, warn } from "../reports/diagnostics.ts";
import { errors, warnings } from "../reports/messages.ts";
import { endOfLine, isSpace } from "./characters.ts";
import type { Excerpt } from "./source.ts";

export interface Quoted extends Excerpt {
  opener: string;
  closer: string;
}

const MIRRORED: Record<string, string> = {
  "«": "»",
  "»": "«",
  "“": "”",
  "”": "“",
  "‘": "’",
  "’": "‘",
  "‹": "›",
  "›": "‹",
};

export function closerOf(opener: string): string {
  return opener === "(" ? ")" : opener === "[" ? "]" : opener === "{" ? "}" : opener === "<" ? ">" : opener;
}

/** The partner of a bracket under the `extra_paired_delimiters` feature. Unicode puts most right after the opener. */
function extraCloserOf(opener: string): string | undefined {
  const next = String.fromCodePoint((opener.codePointAt(0) ?? 0) + 1);
  return MIRRORED[opener] ?? (/^\p{Ps}\p{Pe}$/u.test(opener + next) ? next : undefined);
}

/** The offset of the closer that balances `nesting`, or -1 when there is none before `limit`. */
export function findCloser(
  text: string,
  from: number,
  opener: string,
  closer: string,
  nesting: { depth: number },
  limit = text.length,
): number {
  const open = opener.charCodeAt(0);
  const close = closer.charCodeAt(0);
  for (let at = from; at < limit; at++) {
    const code = text.charCodeAt(at);
    if (code === close && (closer.length === 1 || text.startsWith(closer, at))) {
      if (--nesting.depth === 0) return at;
    } else if (code === 92) at++;
    else if (code === open && (opener.length === 1 || text.startsWith(opener, at))) nesting.depth++;
  }
  return -1;
}

/** Text as an excerpt: characters under `use utf8`, and with the line ends of a CRLF file made plain. */
export function excerptOf(parser: Parser, written: string, offset: number, line: number): Excerpt {
  const text = parser.hasCarriageReturns ? written.replaceAll("\r\n", "\n") : written;
  if (!parser.decodes || isAscii(text)) return { text, offset, line, characters: parser.source.characters };
  return { text: decodeUtf8(text) ?? fail(parser, errors.malformedUtf8), offset, line, characters: true };
}

function readWideOpener(parser: Parser): [opener: string, closer: string] {
  const opener = parser.text.slice(parser.at, parser.at + parser.characterLength(parser.at));
  const character = parser.wideCharacter(parser.at) || opener;
  const partner = extraCloserOf(character);
  parser.at += opener.length;
  if (!partner) return [opener, opener];
  if (!parser.hasFeature("extra_paired_delimiters")) {
    warn(parser, warnings.deprecatedDelimiter(character));
    return [opener, opener];
  }
  warn(parser, warnings.experimentalDelimiter(opener));
  return [opener, parser.decodes ? encodeUtf8(partner) : partner];
}

/**
 * Reads from an opening delimiter through its closer. A backslash before either is dropped, unless they are brackets
 * and `keepEscapes` is set, as in a pattern.
 */
export function readDelimited(parser: Parser, keepEscapes: boolean, unterminated?: string): Quoted {
  if (isSpace(parser.code())) parser.peek();
  if (parser.code() > 127) return readUntilCloser(parser, ...readWideOpener(parser), keepEscapes, unterminated);
  const opener = parser.look();
  parser.at += opener.length;
  return readUntilCloser(parser, opener, closerOf(opener), keepEscapes, unterminated);
}

/** The second part of `s` or `tr`: it has delimiters of its own only when the first was in brackets. */
export function readSecondPart(parser: Parser, { opener, closer }: Quoted, unterminated: string): Quoted {
  if (opener === closer) return readUntilCloser(parser, opener, closer, false, unterminated);
  parser.peek();
  return readDelimited(parser, false, unterminated);
}

function readUntilCloser(
  parser: Parser,
  opener: string,
  closer: string,
  keepEscapes: boolean,
  unterminated: string | undefined,
): Quoted {
  const { text, source, offset, line } = parser;
  const nesting = { depth: 1 };
  let written = "";
  let end = -1;
  if (opener && source.heredocNewline >= parser.at) {
    // A quote that runs past the end of the line goes on after the here-documents that the line has opened.
    const lineEnd = endOfLine(text, source.heredocNewline);
    end = findCloser(text, parser.at, opener, closer, nesting, lineEnd);
    if (end < 0) {
      written = text.slice(parser.at, lineEnd + 1);
      parser.at = source.heredocEnd;
    }
  }
  if (opener && end < 0) end = findCloser(text, parser.at, opener, closer, nesting);
  if (end < 0) fail(parser, unterminated ?? errors.unterminatedString(closer), line);
  written += text.slice(parser.at, end);
  parser.at = end + closer.length;
  parser.longQuote =
    parser.line > line ? { delimiters: opener + closer, firstLine: line, lastLine: parser.line } : undefined;
  if (!(keepEscapes && opener !== closer) && written.includes("\\")) {
    written = written.replace(/\\(.)/gs, (pair, next: string, at: number, whole: string) =>
      whole.startsWith(opener, at + 1) || whole.startsWith(closer, at + 1) ? next : pair,
    );
  }
  const excerpt = excerptOf(parser, written, offset, line);
  return { text: excerpt.text, offset, line, characters: excerpt.characters, opener, closer };
}
