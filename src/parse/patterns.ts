/** `m//`, `qr//`, `s///`, and binding with `=~`. The pattern's own syntax is left to the runtime. */

import { isAscii } from "../../runtime/encodings/utf8.ts";
import { HINT_RE_EVAL } from "../../runtime/values/site.ts";
import { isAggregate } from "../ast/forms.ts";
import type { Block, Expression, Pattern, PatternCode } from "../ast/index.ts";
import { endOfLine, isOneOf } from "./characters.ts";
import { overloaded } from "./constants.ts";
import { type Quoted, readDelimited, readSecondPart } from "./delimiters.ts";
import { describe, shortName } from "./descriptions.ts";
import { fail, queueAt, warn } from "./diagnostics.ts";
import { readNamedCharacter } from "./escapes.ts";
import { interpolateString, type Part, parseParts, seesCaseEscape, seesVariable } from "./interpolation.ts";
import { checkModifiable } from "./lvalues.ts";
import { errors, warnings } from "./messages.ts";
import { not, string, topic } from "./nodes.ts";
import type { Parser } from "./parser.ts";
import { singleQuoted, verbatim } from "./quotes.ts";
import { parseStatementsToEnd } from "./statements.ts";
import { parseBlockAsSub } from "./subroutines.ts";
import { precedingContext, queueNear } from "./syntax-errors.ts";

const PATTERN_FLAGS = "msixnpodlua";
const CHARSETS = "dlua";
const CODE_GROUP = /\(\?\??(?=\{)/y;
const ORDINARY_TEXT = /[^\\$@[\](#]+/y;

export function parseMatch(parser: Parser, start: number): Expression {
  parser.noteLine();
  const quoted = readDelimited(parser, true, errors.unterminatedSearch);
  const flags = readFlags(parser, start, "gc");
  if (flags.includes("c") && !flags.includes("g")) warn(parser, warnings.uselessModifier("c", "without /g"));
  const pattern = parsePattern(parser, quoted, flags);
  return { kind: "Match", start, subject: topic(start), pattern, once: quoted.opener === "?" };
}

export function parseQuoteRegex(parser: Parser, start: number): Expression {
  parser.noteLine();
  const quoted = readDelimited(parser, true, errors.unterminatedSearch);
  return { kind: "QuoteRegex", start, pattern: parsePattern(parser, quoted, readFlags(parser, start, "")) };
}

export function parseSubstitution(parser: Parser, start: number): Expression {
  parser.noteLine();
  const search = readDelimited(parser, true, errors.unterminatedPart("Substitution", "pattern"));
  const second = readSecondPart(parser, search, errors.unterminatedPart("Substitution", "replacement"));
  const flags = readFlags(parser, start, "gcer");
  if (flags.includes("c")) warn(parser, warnings.uselessModifier("c", "in s///"));
  const pattern = parsePattern(parser, search, flags);
  const replacement = parseReplacement(parser, second, flags.split("e").length - 1);
  return { kind: "Substitution", start, subject: topic(start), pattern, replacement };
}

/** The first `/e` makes the replacement a block, and each further one a string `eval` of its result. */
function parseReplacement(parser: Parser, quoted: Quoted, evaluations: number): Expression {
  const start = quoted.offset;
  if (evaluations === 0) {
    return quoted.opener === "'" ? singleQuoted(parser, start, quoted) : interpolateString(parser, start, quoted, "s");
  }
  const body: Block = parser.within(quoted, "code", () => parser.scoped(() => parseStatementsToEnd(parser)));
  let replacement: Expression = { kind: "Do", start, body };
  for (let count = 1; count < evaluations; count++) {
    replacement = {
      kind: "EvalString",
      start,
      source: replacement,
      bytes: false,
      visible: parser.scopes.visibleBindings(),
    };
  }
  return replacement;
}

function readFlags(parser: Parser, start: number, operatorFlags: string): string {
  const written = parser.match(/\w*/y)?.[0] ?? "";
  parser.at += written.length;
  let flags = "";
  for (const flag of written) {
    const problem = flagProblem(flag, flags, PATTERN_FLAGS + operatorFlags);
    if (problem) queueAt(parser, problem, precedingContext(parser, start - parser.source.offset));
    else flags += flag;
  }
  return withDefaultFlags(parser, flags);
}

function flagProblem(flag: string, earlier: string, allowed: string): string | undefined {
  if (!allowed.includes(flag)) return errors.unknownModifier(flag);
  if (!CHARSETS.includes(flag)) return undefined;
  const charset = earlier.replace(/[^dlua]/g, "");
  if (charset === "" || charset + flag === "aa") return undefined;
  return charset[0] === flag ? errors.repeatedModifier(flag) : errors.exclusiveModifiers(charset[0], flag);
}

/** Adds the flags of `use re '/flags'`. A character set or an `x` that is written wins over them. */
function withDefaultFlags(parser: Parser, flags: string): string {
  const defaults = parser.pragmas.hintHash?.get("reflags");
  if (typeof defaults !== "string") return flags;
  const hasCharset = /[dlua]/.test(flags);
  return (
    flags + [...defaults].filter((flag) => !flags.includes(flag) && !(hasCharset && CHARSETS.includes(flag))).join("")
  );
}

function parsePattern(parser: Parser, quoted: Quoted, flags: string): Pattern {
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
function interpolating(parser: Parser, parts: Part[], flags: string): Pattern {
  if (!(parser.pragmas.hints & HINT_RE_EVAL) || parts.every(isPlainText)) return { parts, flags };
  const { start } = parts[0];
  const visible = parser.scopes.visibleBindings();
  return { parts, flags, evaluator: { kind: "EvalString", start, source: string(start, ""), bytes: false, visible } };
}

interface Reading {
  interpolates: boolean;
  extended: boolean;
  inClass: boolean;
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
      const codes = Array.from(readNamedCharacter(parser).text, (character) => character.codePointAt(0) ?? 0);
      value +=
        codes.length === 0
          ? "\\N{_}"
          : `\\N{U+${codes.map((code) => code.toString(16).toUpperCase().padStart(2, "0")).join(".")}}`;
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

/** `subject =~ right`. Anything on the right that is no match, substitution or `tr` is a pattern. */
export function bindPattern(parser: Parser, subject: Expression, right: Expression, negated: boolean): Expression {
  const { start } = subject;
  let bound: Expression;
  if (right.kind === "Match") bound = { ...right, start, subject };
  else if (right.kind === "Substitution" || right.kind === "Transliteration") {
    bound = { ...right, start, subject };
    const copies = (right.kind === "Substitution" ? right.pattern.flags : right.flags).includes("r");
    const counts = right.kind === "Transliteration" && onlyCounts(right.search, right.replacement, right.flags);
    if (copies && negated) queueNear(parser, errors.negatedResult(right.kind === "Substitution" ? "s///r" : "tr///r"));
    if (!copies && !counts) checkModifiable(parser, subject, describe(right), true);
  } else {
    const pattern = interpolating(parser, [right], withDefaultFlags(parser, ""));
    bound = { kind: "Match", start, subject, pattern, once: false };
  }
  if (isAggregate(subject)) {
    const variable = subject.kind === "Variable" ? shortName(subject) : undefined;
    warn(parser, warnings.bindsAggregate(describe(bound), variable, subject.sigil));
  }
  return negated ? not(bound) : bound;
}

function onlyCounts(search: [number, number][], replacement: [number, number][], flags: string): boolean {
  return (
    !/[ds]/.test(flags) && (replacement.length === 0 || (!flags.includes("c") && `${search}` === `${replacement}`))
  );
}
