import { LITERAL_HINT } from "../../../runtime/program/literal-hints.ts";
import type { Expression } from "../../ast/index.ts";
import type { Parser } from "../parser.ts";

export const BINARY_HINT = LITERAL_HINT.binary;
export const NUMBER_HINTS = LITERAL_HINT.integer | LITERAL_HINT.float | LITERAL_HINT.binary;
export const LITERAL_HINTS = NUMBER_HINTS | LITERAL_HINT.q | LITERAL_HINT.qr;

/** A literal, or what an `overload::constant` handler makes of it. */
export function overloaded(
  parser: Parser,
  kind: keyof typeof LITERAL_HINT,
  text: string,
  literal: Expression,
  use?: string,
): Expression {
  if (!parser.hasHint(LITERAL_HINTS)) return literal;
  return (
    (parser.hasHint(LITERAL_HINT[kind]) && parser.compileTime.overloadConstant(kind, text, literal, use)) || literal
  );
}
