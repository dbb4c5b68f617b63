import type { Expression } from "../ast/index.ts";
import type { Parser } from "./parser.ts";

/** The bits of `$^H` that `overload::constant` sets. */
const HINTS = { integer: 0x1000, float: 0x2000, binary: 0x4000, q: 0x8000, qr: 0x10000 };
export const BINARY_HINT = HINTS.binary;
export const NUMBER_HINTS = HINTS.integer | HINTS.float | HINTS.binary;
export const LITERAL_HINTS = NUMBER_HINTS | HINTS.q | HINTS.qr;

/** A literal, or what an `overload::constant` handler makes of it. */
export function overloaded(
  parser: Parser,
  kind: keyof typeof HINTS,
  text: string,
  literal: Expression,
  use?: string,
): Expression {
  if (!parser.hasHint(LITERAL_HINTS)) return literal;
  return (parser.hasHint(HINTS[kind]) && parser.compileTime.overloadConstant(kind, text, literal, use)) || literal;
}
