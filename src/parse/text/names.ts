/** Reading identifiers, and finding the package that each belongs to. */
import { decodeUtf8, isAscii } from "../../../runtime/encodings/utf8.ts";
import type { Parser } from "../parser.ts";
import { fail } from "../reports/diagnostics.ts";
import { errors } from "../reports/messages.ts";
import { isWordStart } from "./characters.ts";

export const MAX_NAME_LENGTH = 251;
const ALWAYS_MAIN = new Set(["_", "ENV", "INC", "SIG", "ARGV", "ARGVOUT", "STDIN", "STDOUT", "STDERR"]);

/** The end of the name at `from`, which may have package separators: `::`, or `'` before a word. */
export function nameEnd(parser: Parser, from = parser.at): number {
  let at = parser.wordEnd(from);
  for (;;) {
    const next = parser.characterAt(at);
    if (next === ":" && parser.characterAt(at + 1) === ":") at = parser.wordEnd(at + 2);
    else if (next === "'" && parser.startsWord(at + 1) && !parser.hasFeature("no apostrophe_as_package_separator"))
      at = parser.wordEnd(at + 1);
    else return at;
  }
}

export function startsName(parser: Parser): boolean {
  return parser.startsWord() || (parser.look() === ":" && parser.look(1) === ":");
}

/** Consumes the text up to `end` as a name, in characters and with `::` for every separator. */
export function takeName(parser: Parser, end: number): string {
  let name = parser.text.slice(parser.at, end);
  parser.at = end;
  // The limit leaves room for a sigil, which perl does not keep for a glob or a bareword.
  if (
    name.length > MAX_NAME_LENGTH &&
    (name.length > MAX_NAME_LENGTH + 1 || /[$@%&#]/.test(parser.look(-name.length - 1)))
  )
    fail(parser, errors.identifierTooLong);
  if (parser.decodes && !isAscii(name)) name = decodeUtf8(name) ?? name;
  return name.includes("'") ? name.replaceAll("'", "::") : name;
}

export function readName(parser: Parser): string {
  return takeName(parser, nameEnd(parser));
}

export function readWord(parser: Parser): string {
  return takeName(parser, parser.wordEnd(parser.at));
}

export function isQualified(name: string): boolean {
  return name.includes("::");
}

/** Punctuation, digits, control characters and a few words name the same glob in every package. */
export function isAlwaysMain(name: string): boolean {
  const first = name.charCodeAt(0);
  if (first < 128) return !isWordStart(first) || ALWAYS_MAIN.has(name);
  return !/^\p{XID_Start}/u.test(name);
}

/** The one full name of the glob that `name` stands for here. */
export function qualify(parser: Parser, name: string): string {
  if (!isQualified(name)) return `${isAlwaysMain(name) ? "main" : parser.pragmas.package}::${name}`;
  let rest = name.startsWith("::") ? name.slice(2) : name;
  while (rest.startsWith("main::") && !rest.startsWith("::", 6)) rest = rest.slice(6);
  if (rest === "") return "main::main::";
  const separator = rest.indexOf("::");
  return separator < 0 || separator === rest.length - 2 ? `main::${rest}` : rest;
}

/** A name as messages show it, with its control character spelled `^X`. */
export function displayName(name: string): string {
  const first = name.charCodeAt(0);
  if (first >= 32) return name;
  const caret = `^${String.fromCharCode(first ^ 64)}${name.slice(1)}`;
  return name.length > 1 ? `{${caret}}` : caret;
}
