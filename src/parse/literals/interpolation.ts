/** The inside of double quotes and patterns: literal text, variables and case escapes. */

import { isAscii } from "../../../runtime/encodings/utf8.ts";
import { isNamed } from "../../ast/forms.ts";
import type { Expression, PatternCode } from "../../ast/index.ts";
import { parsePostfix } from "../expressions/subscripts.ts";
import { parseVariable } from "../expressions/variables.ts";
import { builtin, string, verbatim } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { queueAt, queueInQuote, throwQueued, warn } from "../reports/diagnostics.ts";
import { errors, warnings } from "../reports/messages.ts";
import { impliedVariable } from "../resolution.ts";
import { isDigit, isOneOf } from "../text/characters.ts";
import type { Excerpt } from "../text/source.ts";
import { readEscape } from "./escapes.ts";
import { overloaded } from "./overloaded-constants.ts";

export type Part = Expression | PatternCode;

const CASE_FUNCTIONS: Record<string, string> = {
  L: "lc",
  U: "uc",
  F: "fc",
  Q: "quotemeta",
  l: "lcfirst",
  u: "ucfirst",
};
const PLAIN_TEXT = /[^\\$@]+/y;

/** A case escape that is still open, with the parts that came before it. */
interface OpenCase {
  letter: string;
  start: number;
  before: Part[];
}

/** `use` tells an `overload::constant` handler what the string is for; `s` also makes `\1` mean `$1`. */
export function interpolateString(parser: Parser, start: number, excerpt: Excerpt, use: "qq" | "s"): Expression {
  const { text, characters } = excerpt;
  if (!/[\\$@]/.test(text))
    return overloaded(parser, "q", text, verbatim(start, text, characters), use === "s" ? use : "q");
  const parts = parser.within(excerpt, "string", () => parseParts(parser, () => readStringText(parser, use)));
  return joined(start, parts);
}

function joined(start: number, parts: Part[]): Expression {
  if (parts.length === 0) return string(start, "");
  if (parts.length === 1 && parts[0].kind === "String") return string(start, parts[0].value, parts[0].utf8);
  const expressions = parts.map((part) => (part.kind === "PatternCode" ? string(part.start, part.text) : part));
  return { kind: "Interpolation", start, parts: expressions };
}

/** Reads the whole of the current excerpt. `readText` takes whatever is neither a variable nor a case escape. */
export function parseParts(parser: Parser, readText: (inCaseEscape: boolean) => Part): Part[] {
  const open: OpenCase[] = [];
  let parts: Part[] = [];
  const close = (): string | undefined => {
    const innermost = open.pop();
    if (!innermost) return undefined;
    const { letter, start, before } = innermost;
    const [only] = parts;
    const isVariable = parts.length === 1 && (only.kind === "Variable" || only.kind === "Element");
    before.push(builtin(start, CASE_FUNCTIONS[letter], [isVariable ? only : joined(start, parts)]));
    parts = before;
    return letter;
  };
  const begin = (letter: string): void => {
    const rival = isOneOf(letter, "LUF") ? open.find((outer) => isOneOf(outer.letter, "LUF")) : undefined;
    // Only `\E` can end an escape that has nothing in it.
    if (rival && parts.length === 0) {
      queueAt(parser, errors.syntax, `near "${parser.text.slice(0, parser.at)}"`);
      throwQueued(parser);
    }
    while (rival && open.includes(rival)) close();
    open.push({ letter, start: parser.offset, before: parts });
    parts = [];
  };
  while (parser.at < parser.text.length) {
    if (!seesCaseEscape(parser)) {
      parts.push(seesVariable(parser) ? parseInterpolated(parser) : readText(open.length > 0));
      continue;
    }
    const escapes = parser.match(/\\L\\u|\\U\\l|\\[^E]\\E|\\./y)?.[0] ?? "";
    parser.at += escapes.length;
    if (escapes === "\\E") {
      // A `\u` or `\l` ends by itself, with the first thing that follows it.
      if (open.every(({ letter }) => isOneOf(letter, "lu"))) warn(parser, warnings.uselessEnd);
      // `\u` and `\l` end along with the escape around them.
      while (isOneOf(close() ?? "", "lu"));
    } else if (escapes[3] !== "E") {
      if (escapes.length > 2) begin(escapes[3]);
      begin(escapes[1]);
    }
  }
  while (open.length > 0) close();
  return parts;
}

export function seesCaseEscape(parser: Parser): boolean {
  return parser.look() === "\\" && isOneOf(parser.look(1), "LUFQluE");
}

export function seesVariable(parser: Parser): boolean {
  const sigil = parser.look();
  const next = parser.look(1);
  const inPattern = parser.source.inside === "pattern";
  if (sigil === "$") return !inPattern || (next !== "" && !isOneOf(next, "()| \r\n\t"));
  if (sigil !== "@") return false;
  return parser.startsWord(parser.at + 1) || isDigit(parser.code(1)) || isOneOf(next, inPattern ? ":'{$" : ":'{$+-");
}

function parseInterpolated(parser: Parser): Expression {
  const start = parser.offset;
  const mode = parser.source.inside;
  if (!parser.startsWord(parser.at + 1) && parser.match(/\$\s*$/y)) {
    queueInQuote(parser, errors.finalDollar);
    parser.at = parser.text.length;
    return string(start, "");
  }
  if (mode === "pattern" && parser.look(1) === "\\") warn(parser, warnings.unintendedSeparator);
  const { at } = parser;
  checkApostrophe(parser);
  const variable = parseVariable(parser, mode);
  const node = isClosed(parser, at, variable) ? variable : parsePostfix(parser, variable, mode);
  if (node.kind !== "Slice" && !isNamed(node, "@")) return node;
  return builtin(start, "join", [impliedVariable(parser, start, "$", '"'), node]);
}

/** "$name's" is `$name::s`. */
function checkApostrophe(parser: Parser): void {
  if (parser.characterAt(parser.wordEnd(parser.at + 2)) !== "'") return;
  const [, sigil, name, rest] = parser.match(/(\$#|[$@])([A-Za-z_]\w*)('[A-Za-z_]\w*)/y) ?? [];
  if (!name || !parser.scopes.find(sigil === "$" ? "$" : "@", name)) return;
  if (parser.hasFeature("no apostrophe_as_package_separator")) return;
  warn(parser, warnings.oldSeparator);
  warn(parser, warnings.meantApostrophe(`${sigil}${name}\\${rest}`));
}

/** Nothing after `${name}`, `${name[0]}` or an array belongs to it. */
function isClosed(parser: Parser, from: number, variable: Expression): boolean {
  if (parser.characterAt(from) === "@" || variable.kind === "LastIndex") return true;
  if (parser.characterAt(from + 1) !== "{") return false;
  let root: Expression = variable;
  while (root.kind === "Element" || (root.kind === "Dereference" && root.start === variable.start)) {
    root = root.kind === "Element" ? root.container : root.reference;
  }
  return root.kind === "Variable" && root.start === variable.start;
}

function readStringText(parser: Parser, use: "qq" | "s"): Expression {
  const { at: from, offset: start } = parser;
  const seesBackreference = (): boolean => use === "s" && parser.match(/\\[1-9](?!\d)/y) !== null;
  if (seesBackreference()) {
    const digit = parser.look(1);
    parser.at += 2;
    warn(parser, warnings.backreference(digit));
    return impliedVariable(parser, start, "$", digit);
  }
  let value = "";
  let utf8 = false;
  while (parser.at < parser.text.length) {
    if (parser.look() === "\\") {
      if (seesCaseEscape(parser) || seesBackreference()) break;
      const escaped = readEscape(parser);
      value += escaped.text;
      utf8 ||= escaped.utf8;
    } else {
      if (seesVariable(parser)) break;
      const text = parser.match(PLAIN_TEXT)?.[0] ?? parser.look();
      parser.at += text.length;
      value += text;
      utf8 ||= parser.source.characters && !isAscii(text);
    }
  }
  return overloaded(parser, "q", parser.text.slice(from, parser.at), string(start, value, utf8), use);
}
