/** The short way through the items of a table: literals that need no decoding, and that nothing is done to. */

import type { Expression } from "../../ast/index.ts";
import type { Parser } from "../parser.ts";
import { afterBlanks, isDigit, isWordCharacter, isWordStart } from "../text/characters.ts";
import { MAX_NAME_LENGTH } from "../text/names.ts";
import { LITERAL_HINTS } from "./overloaded-constants.ts";

/** Longer numbers may need a bigint, or a warning. */
const MAX_DECIMAL_DIGITS = 15;
const MAX_HEXADECIMAL_DIGITS = 8;

function isFatComma(parser: Parser, at: number): boolean {
  return parser.codeAt(at) === 0x3d && parser.codeAt(at + 1) === 0x3e;
}

/** Consumes the text up to `end`, if a comma, a semicolon or a closing bracket follows on the same line. */
function takeItem(parser: Parser, end: number): boolean {
  const next = afterBlanks(parser.text, end);
  const code = parser.codeAt(next);
  if (!(code === 0x2c || isFatComma(parser, next) || code === 0x29 || code === 0x5d || code === 0x7d || code === 0x3b))
    return false;
  parser.noteLine();
  parser.at = end;
  return true;
}

function plainString(parser: Parser, quote: number): Expression | undefined {
  const { text, at, offset: start } = parser;
  const highest = parser.source.characters || parser.decodes ? 0x7f : 0xff;
  let end = at + 1;
  for (; end < text.length; end++) {
    const code = text.charCodeAt(end);
    if (code === quote) break;
    const interpolates = quote === 0x22 && (code === 0x24 || code === 0x40);
    if (code === 0x5c || code === 0x0a || code > highest || interpolates) return undefined;
  }
  if (!takeItem(parser, end + 1)) return undefined;
  parser.longQuote = undefined;
  return { kind: "String", start, value: text.slice(at + 1, end), utf8: false };
}

/** A word that `=>` quotes. */
function plainKey(parser: Parser): Expression | undefined {
  const { text, at, offset: start } = parser;
  let end = at + 1;
  while (isWordCharacter(parser.codeAt(end))) end++;
  if (end - at > MAX_NAME_LENGTH || !isFatComma(parser, afterBlanks(text, end))) return undefined;
  takeItem(parser, end);
  return { kind: "String", start, value: text.slice(at, end), utf8: false, bareword: true };
}

/** 16 for what is no digit. */
function digitValue(code: number): number {
  const letter = code | 0x20;
  return isDigit(code) ? code - 0x30 : letter >= 0x61 && letter <= 0x66 ? letter - 0x57 : 16;
}

function plainInteger(parser: Parser): Expression | undefined {
  const { at, offset: start } = parser;
  const zero = parser.code() === 0x30;
  const radix = zero && parser.code(1) === 0x78 ? 16 : 10;
  const from = radix === 16 ? at + 2 : at;
  let value = 0;
  let end = from;
  for (let digit: number; (digit = digitValue(parser.codeAt(end))) < radix; end++) value = value * radix + digit;
  const most = radix === 16 ? MAX_HEXADECIMAL_DIGITS : zero ? 1 : MAX_DECIMAL_DIGITS;
  return end > from && end - from <= most && takeItem(parser, end) ? { kind: "Number", start, value } : undefined;
}

/** Reads a literal that is a whole item of a list. For anything else it consumes only the space before it. */
export function parsePlainLiteral(parser: Parser): Expression | undefined {
  if (parser.pendingTerm || parser.hasHint(LITERAL_HINTS)) return undefined;
  const code = parser.peekCode();
  if (code === 0x27 || code === 0x22) return plainString(parser, code);
  if (isDigit(code)) return plainInteger(parser);
  return isWordStart(code) ? plainKey(parser) : undefined;
}

/** Whether the items are literals, or arrays and hashes of literals, so that no analysis has anything to find in them. */
export function areConstant(items: Expression[]): boolean {
  return items.every(
    (item) =>
      item.kind === "String" ||
      item.kind === "Number" ||
      ((item.kind === "AnonymousHash" || item.kind === "AnonymousArray") && item.constant === true),
  );
}
