/** The inside of a pattern: its variables and code blocks. Its own syntax is left to the runtime. */

import { isAscii } from "../../../runtime/encodings/utf8.ts";
import { HINT_RE_EVAL } from "../../../runtime/values/site.ts";
import type { Pattern, PatternCode } from "../../ast/index.ts";
import { evalString, string, verbatim } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { fail } from "../reports/diagnostics.ts";
import { errors } from "../reports/messages.ts";
import { parseBlockAsSub } from "../statements/subroutines.ts";
import { endOfLine, isOneOf, upperHex } from "../text/characters.ts";
import type { Quoted } from "../text/delimiters.ts";
import { readNamedCharacter } from "./escapes.ts";
import { type Part, parseParts, seesCaseEscape, seesVariable } from "./interpolation.ts";
import { overloaded } from "./overloaded-constants.ts";

const CODE_GROUP = /\(\?\??(?=\{)/y;

const ORDINARY_TEXT = /[^\\$@[\](#]+/y;

interface Reading {
  interpolates: boolean;
  extended: boolean;
  inClass: boolean;
}

export function parsePattern(parser: Parser, quoted: Quoted, flags: string): Pattern {
  const { text, offset, characters, opener } = quoted;
  if (!/[$@].|\\[LUFQluEN]|\(\?\??\{/s.test(text)) {
    const use = opener === "'" ? "q" : "qq";
    return interpolating(
      parser,
      text ? [overloaded(parser, "qr", text, verbatim(offset, text, characters), use)] : [],
      flags,
    );
  }
  const reading: Reading = { interpolates: opener !== "'", extended: flags.includes("x"), inClass: false };
  const parts = parser.within(quoted, "pattern", () => {
    if (reading.interpolates) return parseParts(parser, (escaped) => readPatternText(parser, reading, !escaped));
    const plain: Part[] = [];
    while (parser.at < text.length) plain.push(readPatternText(parser, reading, true));
    return plain;
  });
  return interpolating(parser, parts, flags);
}

function isPlainText(part: Part): boolean {
  return part.kind === "String" && !/\(\?\??\{/.test(part.value);
}

/** Under `use re "eval"`, what is interpolated may hold code, which sees the lexicals as a string `eval` does. */
export function interpolating(parser: Parser, parts: Part[], flags: string): Pattern {
  if (!parser.hasHint(HINT_RE_EVAL) || parts.every(isPlainText)) return { parts, flags };
  const { start } = parts[0];
  return { parts, flags, evaluator: evalString(start, string(start, ""), parser.scopes.visibleBindings()) };
}

/** Reads up to the next variable, case escape or code. Comments hide all three, and `\N{name}` becomes `\N{U+...}`. */
function readPatternText(parser: Parser, reading: Reading, allowsCode: boolean): Part {
  const { text, offset: start } = parser;
  if (allowsCode && !reading.inClass && parser.match(CODE_GROUP)) return parsePatternCode(parser);
  let value = "";
  while (parser.at < text.length) {
    if (reading.interpolates && (seesVariable(parser) || seesCaseEscape(parser))) break;
    if (allowsCode && !reading.inClass && parser.match(CODE_GROUP)) break;
    if (parser.match(/\\N\{(?![ \t]*(?:U\+|,?[ \t]*\d+[ \t,\d]*\}))/y)) {
      parser.at += 2;
      value += byCodePoints(readNamedCharacter(parser).text);
    } else {
      const end = patternTokenEnd(parser, reading);
      value += text.slice(parser.at, end);
      parser.at = end;
    }
  }
  const literal = string(start, value, parser.source.characters && !isAscii(value));
  return overloaded(parser, "qr", value, literal, reading.interpolates ? "qq" : "q");
}

/** Steps over an escape, a comment or a run of ordinary text, and notes when a bracketed class opens or closes. */
function patternTokenEnd(parser: Parser, reading: Reading): number {
  const { text, at } = parser;
  const first = parser.look();
  if (first === "\\") return Math.min(at + 2, text.length);
  if (isOneOf(first, "[]")) reading.inClass = first === "[";
  if (!reading.inClass && first === "#" && reading.extended) return endOfLine(text, at);
  const comment = reading.inClass ? null : parser.match(/\(\?#[^)]*/y);
  return at + ((comment ?? parser.match(ORDINARY_TEXT))?.[0].length ?? 1);
}

function parsePatternCode(parser: Parser): PatternCode {
  const { at: from, offset: start } = parser;
  parser.at = parser.text.indexOf("{", from);
  const { sub } = parseBlockAsSub(parser);
  if (parser.look() !== ")") fail(parser, errors.unterminatedPatternCode);
  parser.at++;
  return {
    kind: "PatternCode",
    start,
    text: parser.text.slice(from, parser.at),
    sub: Object.assign(sub, { inPattern: true }),
  };
}

/** The runtime takes `\N{_}` for a name that stands for no characters. */
function byCodePoints(text: string): string {
  const codes = Array.from(text, (character) => upperHex(character.codePointAt(0) ?? 0, 2));
  return codes.length === 0 ? "\\N{_}" : `\\N{U+${codes.join(".")}}`;
}
