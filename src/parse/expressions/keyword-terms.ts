/** Which rule reads the term that each keyword starts. */

import type { Expression } from "../../ast/index.ts";
import { builtins } from "../../builtins/index.ts";
import { parseBuiltin } from "../calls/builtin-calls.ts";
import { parseListTransform, parsePrint, parseSort } from "../calls/list-operators.ts";
import { parseMatch, parseQuoteRegex, parseSubstitution } from "../literals/patterns.ts";
import { parseCommand, parseDoubleQuoted, parseSingleQuoted, parseWords } from "../literals/quotes.ts";
import { parseTransliteration } from "../literals/transliteration.ts";
import { list, not, string, verbatim } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { throwQueued } from "../reports/diagnostics.ts";
import { errors } from "../reports/messages.ts";
import { queueQuoting, syntaxError } from "../reports/syntax-errors.ts";
import { methodClass, parseClassToken } from "../statements/methods.ts";
import { parseAnonymousSub } from "../statements/subroutines.ts";
import { isKeyword } from "../text/keywords.ts";
import { readWord } from "../text/names.ts";
import { parseAsync, parseAwait } from "./async.ts";
import { parseDo, parseEval, parseGoto, parseLoopJump, parseRequire, parseReturn } from "./control-operators.ts";
import { parseDeclaration } from "./declarations.ts";
import { parseItems, parseItemsUntil } from "./expressions.ts";
import { parseLocal } from "./local.ts";

/** `explicit` is set after `CORE::`, which no override reaches. */
export function parseKeyword(parser: Parser, start: number, word: string, explicit: boolean): Expression {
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
    case "method":
      return parseAnonymousSub(parser, start, { home: methodClass(parser) });
    case "async":
      return parseAnonymousSub(parser, start, parseAsync(parser));
    case "await":
      return parseAwait(parser, start);
    case "__CLASS__":
      return parseClassToken(parser, start);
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
    case "any":
    case "all":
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
  return verbatim(start, pragmas.package, true);
}
