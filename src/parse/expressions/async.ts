/** `async` and `await`, as Future::AsyncAwait has them. */

import type { Expression } from "../../ast/index.ts";
import { builtin } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { fail } from "../reports/diagnostics.ts";
import { errors } from "../reports/messages.ts";
import { expect } from "../reports/syntax-errors.ts";
import { methodClass } from "../statements/methods.ts";
import { eatKeyword } from "../statements/statements.ts";
import { parseExpression } from "./expressions.ts";
import { Precedence } from "./operators.ts";

/** What the keywords before a sub's name say. A method has its `home`, which is its class. */
export interface Introducer {
  home?: string;
  isAsync?: boolean;
}

/** What follows `async`. */
export function parseAsync(parser: Parser): Introducer {
  if (eatKeyword(parser, "method")) return { home: methodClass(parser), isAsync: true };
  return eatKeyword(parser, "sub") ? { isAsync: true } : fail(parser, errors.asyncWithoutSub);
}

export function parseAwait(parser: Parser, start: number): Expression {
  (parser.scopes.sub.awaits ?? fail(parser, errors.awaitOutsideAsync)).push({ start, line: parser.line });
  if (!parser.eat("(")) return builtin(start, "await", [parseExpression(parser, Precedence.assignment)]);
  const operand = parseExpression(parser);
  expect(parser, ")");
  return builtin(start, "await", [operand]);
}
