/** Calls of subs by name, and what their prototypes do to the arguments. */

import { isListTarget, isLiteral, isNamed, unwrap } from "../ast/forms.ts";
import type { Expression, Variable } from "../ast/index.ts";
import { acceptBareword } from "./barewords.ts";
import { parseUnaryArguments } from "./builtin-calls.ts";
import { checkUnaryAmbiguity } from "./builtin-checks.ts";
import { readDelimited } from "./delimiters.ts";
import { describe } from "./descriptions.ts";
import { fail, warn } from "./diagnostics.ts";
import { parseItems, parseItemsUntil } from "./expressions.ts";
import { errors, warnings } from "./messages.ts";
import { asSub, builtin, call, global, isBareword, reference, sigilOf, topic } from "./nodes.ts";
import type { Parser } from "./parser.ts";
import { isSlurpy, prototypeOf } from "./prototypes.ts";
import { parseBlockAsSub } from "./subroutines.ts";
import { queueNear, syntaxError } from "./syntax-errors.ts";

/** Perl reads `name $x /2` as it does `print $fh /2/`, with a pattern after the variable. */
const SCALAR_BEFORE_PATTERN = /\$\w+\s+\/[^\s=/]/y;

const SIGIL_NAMES: Record<string, string> = {
  $: "scalar",
  "@": "array",
  "%": "hash",
  "&": "subroutine",
  "*": "symbol",
};

/** The arguments after the name of a sub. */
export function parseSubCall(parser: Parser, callee: Variable, prototype: string | undefined): Expression {
  if (callee.name.startsWith("builtin::")) warn(parser, warnings.experimentalBuiltin(callee.name));
  parser.noteLine();
  if (prototype && prototypeOf(prototype).arity === "unary" && !parser.sees("("))
    checkUnaryAmbiguity(parser, callee.name.replace(/.*::/, ""));
  const operands = parseArguments(parser, prototype);
  const node = call(
    callee.start,
    callee,
    prototype === undefined ? operands : applyPrototype(parser, callee, prototype, operands),
  );
  if (!callee.binding && parser.compileTime.sub(callee.name)?.lvalue) node.lvalue = true;
  if (prototype === "") node.constant = true;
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

function applyPrototype(parser: Parser, callee: Variable, written: string, operands: Expression[]): Expression[] {
  const { slots, required, topicAfter, wellFormed } = prototypeOf(written);
  if (!wellFormed && operands.length > 0) fail(parser, errors.malformedPrototype(callee.name, written));
  const slurpsFrom = slots.findIndex(isSlurpy);
  const coerced = slurpsFrom < 0 ? slots.length : slurpsFrom;
  const applied = operands.map((operand, index) => {
    if (index >= coerced) return operand;
    const argument = coerce(parser, slots[index], operand, index === 0);
    if (typeof argument !== "string") return argument;
    queueNear(parser, errors.argumentType(index + 1, callee.name, argument, describe(operand)));
    return operand;
  });
  if (slurpsFrom < 0 && operands.length > slots.length) queueNear(parser, errors.tooManyArguments(callee.name));
  if (operands.length < required) queueNear(parser, errors.notEnoughArguments(callee.name));
  if (applied.length === topicAfter) applied.push(topic(callee.start));
  return applied;
}

/** The argument as the sub receives it, or in words what it should have been. */
function coerce(parser: Parser, slot: string, operand: Expression, isFirst: boolean): Expression | string {
  const inner = unwrap(operand);
  switch (slot) {
    case "&":
      return isCode(inner) ? operand : isFirst ? "block or sub {}" : "sub {}";
    case "*":
      if (isBareword(inner)) acceptBareword(parser, inner);
      return isNamed(inner, "*") ? reference(inner) : inScalarContext(operand);
    case "+":
      return sigilOf(inner) === "@" || sigilOf(inner) === "%" ? reference(inner) : inScalarContext(operand);
    case "$":
    case "_":
      return inScalarContext(operand);
    default: {
      const sigils = slot.slice(1);
      const referent = asSub(inner);
      if (fitsSigils(referent, sigils)) return reference(referent);
      return sigils.length > 1 ? `one of ${sigils}` : SIGIL_NAMES[sigils];
    }
  }
}

function isCode(node: Expression): boolean {
  if (node.kind === "Reference") return isNamed(unwrap(node.operand), "&");
  return node.kind === "AnonymousSub" || (node.kind === "Builtin" && node.name === "undef");
}

/** Whether `\[sigils]` takes the operand. Any scalar lvalue will do for `$`. */
function fitsSigils(node: Expression, sigils: string): boolean {
  const sigil = sigilOf(node);
  if (sigil) return sigils.includes(sigil);
  if (!sigils.includes("$") || isLiteral(node) || isListTarget(node)) return false;
  return !["Binary", "Interpolation", "AnonymousArray", "AnonymousHash", "AnonymousSub"].includes(node.kind);
}

export function inScalarContext(node: Expression): Expression {
  const isScalar =
    isLiteral(node) ||
    isNamed(node, "$") ||
    isNamed(node, "*") ||
    node.kind === "Element" ||
    node.kind === "Interpolation";
  return isScalar ? node : builtin(node.start, "scalar", [node]);
}
