import { namedSub } from "../resolution.ts";
/** A term that starts with a word: which of string, keyword, call or bareword it is. */

import type { Expression } from "../../ast/index.ts";
import { parseBareword } from "../calls/barewords.ts";
import { parseSubCall } from "../calls/sub-calls.ts";
import { parseVersionLiteral, seesVersionLiteral } from "../literals/numbers.ts";
import { bareword } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { fail, warn, warns } from "../reports/diagnostics.ts";
import { errors, warnings } from "../reports/messages.ts";
import { afterBlanks, isDigit } from "../text/characters.ts";
import { isCoreKeyword, isKeyword, isOverridable, overrideOf, QUOTE_WORDS } from "../text/keywords.ts";
import { nameEnd, qualify, readWord, takeName } from "../text/names.ts";
import { parseKeyword } from "./keyword-terms.ts";

/** Whether `=>` is the next token after `end`, even on a later line. */
export function beforeFatComma(parser: Parser, end: number): boolean {
  const next = parser.characterAt(afterBlanks(parser.text, end));
  if (next !== "=" && next !== "\n" && next !== "#" && next !== "\r") return false;
  const { at } = parser;
  parser.at = end;
  const found = parser.sees("=>");
  parser.at = at;
  return found;
}

export function parseWord(parser: Parser): Expression {
  const start = parser.offset;
  const { at } = parser;
  const word = parser.peekWord();
  const end = at + word.length;
  // Right after a quoting operator, `#` is its delimiter and starts no comment.
  const opensQuote = parser.characterAt(end) === "#" && QUOTE_WORDS.has(word);
  if (word && !opensQuote && beforeFatComma(parser, end)) {
    parser.noteLine();
    return bareword(start, readWord(parser));
  }
  if (word[0] === "v" && isDigit(word.charCodeAt(1)) && seesVersionLiteral(parser)) return parseVersionLiteral(parser);
  if (parser.characterAt(end) === ":" && parser.characterAt(end + 1) === ":" && !QUOTE_WORDS.has(word)) {
    const keyword = word === "CORE" ? readCoreKeyword(parser) : undefined;
    return keyword ? parseKeyword(parser, start, keyword, true) : parseBareword(parser);
  }
  if (!isKeyword(parser, word) || parser.scopes.find("&", word)) return parseBareword(parser);
  parser.at = end;
  return (
    (isOverridable(word) && parseInsteadOfKeyword(parser, start, word)) || parseKeyword(parser, start, word, false)
  );
}

/** After a keyword: the call of a sub that takes its place, if one does. Any sub does for `lock`, and `x` starts no term. */
function parseInsteadOfKeyword(parser: Parser, start: number, word: string): Expression | undefined {
  const override = overrideOf(parser, word);
  if (override) {
    parser.compileTime.mention("&", override);
    return parseSubCall(parser, namedSub(parser, start, override), parser.compileTime.sub(override)?.prototype);
  }
  if (word === "dump") fail(parser, errors.bareDump);
  const own = word === "lock" || warns(parser, "ambiguous") ? parser.compileTime.sub(qualify(parser, word)) : undefined;
  if (word === "x" || (own && word === "lock")) {
    parser.at -= word.length;
    return parseBareword(parser);
  }
  if (own?.defined && !own.method) warn(parser, warnings.ambiguousCall(word));
  return undefined;
}

/** The keyword of `CORE::keyword`. Longer names, such as `CORE::GLOBAL::die`, are ordinary. */
function readCoreKeyword(parser: Parser): string | undefined {
  const from = parser.at + "CORE::".length;
  const end = parser.wordEnd(from);
  const word = parser.text.slice(from, end);
  if (!word || parser.text.startsWith("::", end) || (nameEnd(parser) > end && !isCoreKeyword(word))) return undefined;
  parser.at = from;
  const name = takeName(parser, end);
  return isCoreKeyword(name) ? name : fail(parser, errors.notKeyword(name));
}
