import type { Expression } from "../ast/index.ts";
import { asHandle, parseHandleWord } from "./barewords.ts";
import { parseUnaryArguments } from "./builtin-calls.ts";
import { afterBlanks, isOneOf } from "./characters.ts";
import { parseExpression } from "./expressions.ts";
import { global, list, topic } from "./nodes.ts";
import { Precedence } from "./operators.ts";
import type { Parser } from "./parser.ts";

const TESTS = "rwxoRWXOezsfdlpSbcugktTBAMC";

/** `-e` is a file test unless `=>` follows. */
export function seesFileTest(parser: Parser): boolean {
  const letter = parser.look(1);
  if (!isOneOf(letter, TESTS) || parser.wordEnd(parser.at + 1) !== parser.at + 2) return false;
  return !parser.text.startsWith("=>", afterBlanks(parser.text, parser.at + 2));
}

export function parseFileTest(parser: Parser): Expression {
  const start = parser.offset;
  const test = parser.look(1);
  parser.at += 2;
  // Parentheses right after the letter enclose the operand, as after a function's name. After a space they start it.
  const spaced = parser.look() !== "(" && parser.peek() === "(";
  if (parser.look() !== "(") parser.pendingTerm = parseHandleWord(parser);
  const operands = spaced ? [parseExpression(parser, Precedence.shift)] : parseUnaryArguments(parser, true);
  if (operands.length === 0) {
    return { kind: "FileTest", start, test, operand: test === "t" ? global(start, "*", "main::STDIN") : topic(start) };
  }
  const operand = operands.length > 1 ? list(start, operands, true) : asHandle(parser, operands[0]);
  return { kind: "FileTest", start, test, operand };
}
