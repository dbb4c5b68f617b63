/** The infix operators: how each is spelled and how tightly it binds. */

import type { Parser } from "../parser.ts";
import { isDigit, isWordStart } from "../text/characters.ts";

export const Precedence = {
  lowOr: 1,
  lowAnd: 2,
  comma: 3,
  assignment: 4,
  conditional: 5,
  range: 6,
  or: 7,
  and: 8,
  bitOr: 9,
  bitAnd: 10,
  equality: 11,
  relation: 12,
  /** The loosest that the operand of a named unary operator takes in. */
  shift: 13,
  sum: 14,
  product: 15,
  binding: 16,
  /** The loosest that the operand of `!`, `~`, `\` and unary minus takes in. */
  power: 17,
  term: 18,
} as const;

export interface Operator {
  text: string;
  precedence: number;
  feature: string | undefined;
}

const SPELLINGS: [number, string][] = [
  [Precedence.lowOr, "or xor"],
  [Precedence.lowAnd, "and"],
  [Precedence.comma, ", =>"],
  [Precedence.assignment, "= **= += -= .= *= /= %= x= &= |= ^= &.= |.= ^.= <<= >>= &&= ||= //= ^^="],
  [Precedence.conditional, "?"],
  [Precedence.range, ".. ..."],
  [Precedence.or, "|| // ^^"],
  [Precedence.and, "&&"],
  [Precedence.bitOr, "| ^ |. ^."],
  [Precedence.bitAnd, "& &."],
  [Precedence.equality, "== != eq ne <=> cmp ~~"],
  [Precedence.relation, "< > <= >= lt gt le ge isa"],
  [Precedence.shift, "<< >>"],
  [Precedence.sum, "+ - ."],
  [Precedence.product, "* / % x"],
  [Precedence.binding, "=~ !~"],
  [Precedence.power, "**"],
];

/** By the code of their first character, longest first. */
const OPERATORS: Operator[][] = Array.from({ length: 128 }, () => []);
for (const [precedence, spellings] of SPELLINGS) {
  for (const text of spellings.split(" ")) {
    const feature = text === "isa" ? "isa" : /^[&|^]\./.test(text) ? "bitwise" : undefined;
    OPERATORS[text.charCodeAt(0)].push({ text, precedence, feature });
  }
}
for (const candidates of OPERATORS) candidates.sort((a, b) => b.text.length - a.text.length);

/** The infix operator that comes next, not consumed. */
export function peekOperator(parser: Parser): Operator | undefined {
  if (parser.peek() === "C" && parser.match(/CORE::(?:and|or|xor|cmp|eq|ne|[lg][te]|x|isa)\b/y)) parser.at += 6;
  const code = parser.code();
  if (!(code < 128)) return undefined;
  for (const operator of OPERATORS[code]) {
    const { text, feature } = operator;
    if (text.length > 1 && !parser.text.startsWith(text, parser.at)) continue;
    if (isWordStart(code) && !endsWordOperator(parser, text)) continue;
    if (text === "~~" && parser.hasFeature("no smartmatch")) continue;
    if (!feature || parser.hasFeature(feature)) return operator;
  }
  return undefined;
}

/** A count may follow `x` with no space between. */
function endsWordOperator(parser: Parser, text: string): boolean {
  if (text === "x=") return parser.look(2) !== ">";
  return parser.wordEnd(parser.at) === parser.at + text.length || (text === "x" && isDigit(parser.code(1)));
}
