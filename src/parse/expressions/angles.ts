/** `<FH>`, `<$fh>`, `<>`, `<<>>` and `<*.c>`. */
import type { Expression } from "../../ast/index.ts";
import { handleNamed } from "../calls/barewords.ts";
import { overridingCall } from "../calls/sub-calls.ts";
import { interpolateString } from "../literals/interpolation.ts";
import { builtin } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { fail } from "../reports/diagnostics.ts";
import { errors } from "../reports/messages.ts";
import { impliedVariable, resolveVariable } from "../resolution.ts";
import { excerptOf } from "../text/delimiters.ts";
import { overrideOf } from "../text/keywords.ts";
import { nameEnd, readName } from "../text/names.ts";

const ANGLES = /<((?:\\.|[^>\n])*)>/y;

export function parseAngles(parser: Parser): Expression {
  const start = parser.offset;
  if (parser.eat("<<>>")) {
    const files = impliedVariable(parser, start, "*", "ARGV");
    return overriddenReadline(parser, start, files) ?? builtin(start, "<<>>", []);
  }
  const [whole, inside] = parser.match(ANGLES) ?? fail(parser, errors.unterminatedAngles);
  const end = parser.at + whole.length;
  const isScalar = inside[0] === "$" && inside.length > 1;
  parser.at += isScalar ? 2 : 1;
  if (nameEnd(parser) !== end - 1) {
    parser.at = end;
    const pattern = excerptOf(parser, inside.replaceAll("\\>", ">"), start + 1, parser.line);
    return globCall(parser, start, [interpolateString(parser, start, pattern, "qq")]);
  }
  const name = readName(parser) || "ARGV";
  parser.at = end;
  const handle = isScalar ? resolveVariable(parser, start, "$", name) : handleNamed(parser, start, name);
  return overriddenReadline(parser, start, handle) ?? builtin(start, "readline", [handle]);
}

function overriddenReadline(parser: Parser, start: number, handle: Expression): Expression | undefined {
  const override = overrideOf(parser, "readline");
  return override ? overridingCall(parser, start, override, [handle]) : undefined;
}

export function globCall(parser: Parser, start: number, operands: Expression[]): Expression {
  const override = overrideOf(parser, "glob");
  if (!override) return builtin(start, "glob", operands);
  const overridden = overridingCall(parser, start, override, operands);
  parser.globCalls.add(overridden);
  return overridden;
}
