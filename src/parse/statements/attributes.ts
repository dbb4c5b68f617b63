import type { Parser } from "../parser.ts";
import { throwQueued } from "../reports/diagnostics.ts";
import { errors } from "../reports/messages.ts";
import { queueNear } from "../reports/syntax-errors.ts";
import { isSpace } from "../text/characters.ts";
import { readDelimited } from "../text/delimiters.ts";
import { INFIX_WORDS } from "../text/keywords.ts";
import { readWord } from "../text/names.ts";

/** `: name name(text) : name`, each as written. After a variable, the colon may instead belong to a `?`. */
export function parseAttributes(parser: Parser, afterVariable: boolean): string[] {
  const attributes: string[] = [];
  if (parser.peek() !== ":" || parser.look(1) === ":") return attributes;
  const colon = parser.at++;
  for (let word = parser.peekWord(); word && (word === "isa" || !INFIX_WORDS.has(word)); word = parser.peekWord()) {
    const name = readWord(parser);
    const argument = parser.look() === "(" ? readDelimited(parser, true, errors.unterminatedAttribute) : undefined;
    attributes.push(argument ? `${name}(${argument.text})` : name);
    const spaced = isSpace(parser.code());
    if (!parser.eat(":") && !spaced) break;
  }
  const next = parser.peek();
  if (next === "" || (afterVariable ? ";}=)" : ";}{(").includes(next) || INFIX_WORDS.has(parser.peekWord())) {
    return attributes;
  }
  if (afterVariable && attributes.length > 0 && parser.match(/\/\/=|\|\|=/y) && parser.hasFeature("class"))
    return attributes;
  if (afterVariable && attributes.length === 0) {
    parser.at = colon;
    return attributes;
  }
  queueNear(parser, errors.attributeSeparator(next));
  return throwQueued(parser);
}
