import type { Expression } from "../ast/index.ts";
import { asHandle, parseHandleWord } from "./barewords.ts";
import { parseUnaryArguments } from "./builtin-calls.ts";
import { afterBlanks, isOneOf } from "./characters.ts";
import { qualify } from "./names.ts";
import { global, list, topic } from "./nodes.ts";
import type { Parser } from "./parser.ts";

const TESTS = "rwxoRWXOezsfdlpSbcugktTBAMC";

/** `-e` is a file test unless `=>` follows or a sub of that one letter is declared. */
export function seesFileTest(parser: Parser): boolean {
  const letter = parser.look(1);
  if (!isOneOf(letter, TESTS) || parser.wordEnd(parser.at + 1) !== parser.at + 2) return false;
  if (parser.text.startsWith("=>", afterBlanks(parser.text, parser.at + 2))) return false;
  return parser.compileTime.sub(qualify(parser, letter)) === undefined;
}

export function parseFileTest(parser: Parser): Expression {
  const start = parser.offset;
  const test = parser.look(1);
  parser.at += 2;
  parser.peek();
  const parenthesized = parser.look() === "(";
  if (!parenthesized) parser.pendingTerm = parseHandleWord(parser);
  const operands = parseUnaryArguments(parser, true);
  if (operands.length === 0) {
    return { kind: "FileTest", start, test, operand: test === "t" ? global(start, "*", "main::STDIN") : topic(start) };
  }
  const operand = operands.length > 1 ? list(start, operands, true) : asHandle(parser, operands[0]);
  return { kind: "FileTest", start, test, operand };
}
