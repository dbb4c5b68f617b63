/** A term that starts with a word: which of string, keyword, call or bareword it is. */
import type { Expression } from "../ast/index.ts";
import { builtins } from "../builtins/index.ts";
import { parseBareword } from "./barewords.ts";
import { parseBuiltin } from "./builtin-calls.ts";
import { afterBlanks, isDigit } from "./characters.ts";
import { parseDo, parseEval, parseGoto, parseLoopJump, parseRequire, parseReturn } from "./control-operators.ts";
import { parseDeclaration, parseLocal } from "./declarations.ts";
import { fail, throwQueued, warn, warns } from "./diagnostics.ts";
import { parseItems, parseItemsUntil } from "./expressions.ts";
import { isCoreKeyword, isKeyword, isOverridable, overrideOf, QUOTE_WORDS } from "./keywords.ts";
import { parseListTransform, parsePrint, parseSort } from "./list-operators.ts";
import { errors, warnings } from "./messages.ts";
import { nameEnd, qualify, readWord, takeName } from "./names.ts";
import { bareword, global, list, not, string } from "./nodes.ts";
import { parseVersionLiteral, seesVersionLiteral } from "./numbers.ts";
import type { Parser } from "./parser.ts";
import { parseMatch, parseQuoteRegex, parseSubstitution } from "./patterns.ts";
import { parseCommand, parseDoubleQuoted, parseSingleQuoted, parseWords } from "./quotes.ts";
import { parseSubCall } from "./sub-calls.ts";
import { parseAnonymousSub } from "./subroutines.ts";
import { queueQuoting, syntaxError } from "./syntax-errors.ts";
import { parseTransliteration } from "./transliteration.ts";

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
  const { text, at } = parser;
  const word = parser.peekWord();
  const end = at + word.length;
  const quoted = QUOTE_WORDS.has(word) ? text.startsWith("=>", afterBlanks(text, end)) : beforeFatComma(parser, end);
  if (quoted && word) {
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
  if (isOverridable(word)) {
    const override = overrideOf(parser, word);
    if (override) {
      // The call keeps this glob even if it leaves the stash, as those of autodie do at the end of their scope.
      parser.compileTime.mention("&", override);
      return parseSubCall(parser, global(start, "&", override), parser.compileTime.sub(override)?.prototype);
    }
    if (word === "dump") fail(parser, errors.bareDump);
    const own =
      word === "lock" || warns(parser, "ambiguous") ? parser.compileTime.sub(qualify(parser, word)) : undefined;
    if (word === "x" || (own && word === "lock")) {
      parser.at = at;
      return parseBareword(parser);
    }
    if (own?.defined && !parser.methods.has(qualify(parser, word))) warn(parser, warnings.ambiguousCall(word));
  }
  return parseKeyword(parser, start, word, false);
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

/** `explicit` is set after `CORE::`, which no override reaches. */
function parseKeyword(parser: Parser, start: number, word: string, explicit: boolean): Expression {
  switch (word) {
    case "my":
    case "our":
    case "state":
      return parseDeclaration(parser, start, word);
    case "local":
      return parseLocal(parser, start);
    case "return":
      return parseReturn(parser, start);
    case "sub":
      return parseAnonymousSub(parser, start);
    case "not":
      return parseNot(parser, start);
    case "do":
      return parseDo(parser, start, explicit);
    case "eval":
    case "evalbytes":
      return parseEval(parser, start, word === "evalbytes");
    case "require":
      return parseRequire(parser, start, explicit);
    case "next":
    case "last":
    case "redo":
      return parseLoopJump(parser, start, word);
    case "goto":
      return parseGoto(parser, start);
    case "print":
    case "printf":
    case "say":
    case "exec":
    case "system":
      return parsePrint(parser, start, word);
    case "map":
    case "grep":
      return parseListTransform(parser, start, word);
    case "sort":
      return parseSort(parser, start);
    case "q":
      return parseSingleQuoted(parser, start);
    case "qq":
      return parseDoubleQuoted(parser, start);
    case "qw":
      return parseWords(parser, start);
    case "qx":
      return parseCommand(parser, start);
    case "qr":
      return parseQuoteRegex(parser, start);
    case "m":
      return parseMatch(parser, start);
    case "s":
      return parseSubstitution(parser, start);
    case "tr":
    case "y":
      return parseTransliteration(parser, start);
    case "__PACKAGE__":
    case "__FILE__":
    case "__LINE__":
      return parsePlaceConstant(parser, start, word);
    case "dump":
      if (!isKeyword(parser, parser.peekWord())) readWord(parser);
      break;
    case "use":
    case "no":
      queueQuoting(parser, errors.useInExpression(word), start - parser.source.offset);
      return throwQueued(parser);
  }
  const declaration = builtins.get(word);
  if (declaration) return parseBuiltin(parser, start, word, declaration, explicit);
  parser.at -= word.length;
  return syntaxError(parser);
}

/** `not` takes a whole list, or like a function what is in the parentheses after it. */
function parseNot(parser: Parser, start: number): Expression {
  const items = parser.eat("(") ? parseItemsUntil(parser, ")") : parseItems(parser);
  return { ...not(items.length === 1 ? items[0] : list(start, items, true)), start };
}

function parsePlaceConstant(parser: Parser, start: number, word: string): Expression {
  const { line, pragmas } = parser;
  parser.noteLine();
  parser.at += parser.match(/\s*\(\s*\)/y)?.[0].length ?? 0;
  if (word === "__LINE__") return { kind: "Number", start, value: line };
  if (word === "__FILE__") return string(start, pragmas.file);
  return string(start, pragmas.package, bareword(start, pragmas.package).utf8);
}
