/** Calls of subs by name. */

import { STABLE_BUILTINS } from "../../../runtime/program/perl-version.ts";
import type { Expression, Variable } from "../../ast/index.ts";
import { checkUnaryAmbiguity } from "../checks/builtin-checks.ts";
import { parseItems, parseItemsUntil } from "../expressions/expressions.ts";
import { call, global } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { warn, warnUntilStable } from "../reports/diagnostics.ts";
import { errors, warnings } from "../reports/messages.ts";
import { queueNear, syntaxError } from "../reports/syntax-errors.ts";
import { parseBlockAsSub } from "../statements/subroutines.ts";
import { readDelimited } from "../text/delimiters.ts";
import { parseUnaryArguments } from "./builtin-calls.ts";
import { applyPrototype } from "./prototype-arguments.ts";
import { prototypeOf } from "./prototypes.ts";

/** Perl reads `name $x /2` as it does `print $fh /2/`, with a pattern after the variable. */
const SCALAR_BEFORE_PATTERN = /\$\w+\s+\/[^\s=/]/y;

function noteBuiltin(parser: Parser, qualified: string): void {
  const name = qualified.slice("builtin::".length);
  if (name.includes("::")) return;
  (STABLE_BUILTINS.includes(name) ? warnUntilStable : warn)(parser, warnings.experimentalBuiltin(qualified));
}

/** The arguments after the name of a sub. */
export function parseSubCall(parser: Parser, callee: Variable, prototype: string | undefined): Expression {
  if (callee.name.startsWith("builtin::")) noteBuiltin(parser, callee.name);
  parser.noteLine();
  if (prototype?.startsWith(";") && prototypeOf(prototype).arity === "unary" && !parser.sees("("))
    checkUnaryAmbiguity(parser, callee.name.replace(/.*::/, ""), true);
  const operands = parseArguments(parser, prototype);
  const node = call(
    callee.start,
    callee,
    prototype === undefined ? operands : applyPrototype(parser, callee, prototype, operands),
  );
  if (prototype !== "") return node;
  node.constant = true;
  const facts = callee.binding || operands.length > 0 ? undefined : parser.compileTime.sub(callee.name);
  if (facts?.edition !== undefined) node.inlined = facts.edition;
  if (facts?.isFalse) node.isFalse = true;
  return node;
}

function refusePattern(parser: Parser): never {
  const slash = parser.text.indexOf("/", parser.at);
  parser.at = slash;
  readDelimited(parser, true, errors.unterminatedSearch);
  parser.at = slash;
  return syntaxError(parser);
}

function parseArguments(parser: Parser, prototype: string | undefined): Expression[] {
  if (parser.eat("(")) return parseItemsUntil(parser, ")");
  if (prototype !== "" && parser.match(SCALAR_BEFORE_PATTERN)) refusePattern(parser);
  if (prototype === undefined) return parseItems(parser);
  const { arity, slots } = prototypeOf(prototype);
  if (arity === "none") return [];
  if (arity === "unary") return parseUnaryArguments(parser, false);
  if (slots[0] !== "&" || parser.look() !== "{") return parseItems(parser);
  return [parseBlockAsSub(parser), ...parseItems(parser)];
}

/** A call of the sub that overrides an operator with syntax of its own, such as `require`. */
export function overridingCall(parser: Parser, start: number, name: string, operands: Expression[]): Expression {
  if (parser.compileTime.sub(name)?.prototype === "") queueNear(parser, errors.tooManyArguments(name));
  return call(start, global(start, "&", name), operands);
}
