import { unwrap } from "../../ast/forms.ts";
import type { Expression } from "../../ast/index.ts";
import { asHandle, parseHandleWord } from "../calls/barewords.ts";
import { checkUnaryAmbiguity } from "../checks/builtin-checks.ts";
import { global, topic } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { afterBlanks, isOneOf } from "../text/characters.ts";
import { parseExpression, startsTerm } from "./expressions.ts";
import { Precedence } from "./operators.ts";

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
  if (!parser.sees("(")) checkUnaryAmbiguity(parser, `-${test}`, true);
  parser.pendingTerm = parseHandleWord(parser);
  const empty = !parser.pendingTerm && parser.sees("(") ? parser.match(/\(\s*\)/y) : null;
  parser.at += empty?.[0].length ?? 0;
  if (empty || !startsTerm(parser) || (!parser.pendingTerm && parser.sees("//"))) {
    return { kind: "FileTest", start, test, operand: test === "t" ? global(start, "*", "main::STDIN") : topic(start) };
  }
  // Unlike a function's, parentheses after a file test only start its operand.
  return {
    kind: "FileTest",
    start,
    test,
    operand: asHandle(parser, unwrap(parseExpression(parser, Precedence.shift))),
  };
}
