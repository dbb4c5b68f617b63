import type { Parser } from "../parser.ts";
import { isOneOf, isWordCharacter } from "../text/characters.ts";
import { closerOf, findCloser } from "../text/delimiters.ts";

/**
 * Where `{` could open a block or an anonymous hash, perl looks at the first token and the one after: a hash is empty,
 * or starts with a word or string and `=>`, or with a comma after anything but a lowercase word.
 */
export function seesAnonymousHash(parser: Parser): boolean {
  const { at } = parser;
  parser.at++;
  const isHash = parser.peek() === "}" || startsPair(parser);
  parser.at = at;
  return isHash;
}

function startsPair(parser: Parser): boolean {
  const first = parser.look();
  let commaCounts = true;
  if (isOneOf(first, "'\"`")) skipQuoted(parser);
  else if (isWordCharacter(parser.code()) || parser.startsWord()) {
    const word = parser.text.slice(parser.at, parser.wordEnd(parser.at));
    parser.at += word.length;
    skipWhitespace(parser);
    if ((word === "q" || word === "qq" || word === "qx") && !parser.match(/=>/y)) skipQuoted(parser);
    else commaCounts = first === "q" || first < "a" || first > "z";
  } else return false;
  skipWhitespace(parser);
  return parser.match(/=>/y) !== null || (commaCounts && parser.look() === ",");
}

function skipWhitespace(parser: Parser): void {
  parser.at += parser.match(parser.isEval ? /\s*/y : /[ \t]*/y)?.[0].length ?? 0;
}

function skipQuoted(parser: Parser): void {
  const opener = parser.look();
  const end = opener ? findCloser(parser.text, parser.at + 1, opener, closerOf(opener), { depth: 1 }) : -1;
  parser.at = end < 0 ? parser.text.length : end + 1;
}
