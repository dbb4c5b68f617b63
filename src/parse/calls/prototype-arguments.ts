/** What a sub's prototype does to the arguments of a call. */

import { isLiteral, isNamed, unwrap } from "../../ast/forms.ts";
import type { Expression, Variable } from "../../ast/index.ts";
import { isScalarLvalue } from "../checks/lvalues.ts";
import { asSub, builtin, isBareword, reference, sigilOf, topic } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { describeArgument } from "../reports/descriptions.ts";
import { fail } from "../reports/diagnostics.ts";
import { errors } from "../reports/messages.ts";
import { queueNear } from "../reports/syntax-errors.ts";
import { acceptBareword } from "./barewords.ts";
import { isSlurpy, prototypeOf } from "./prototypes.ts";

const SIGIL_NAMES: Record<string, string> = {
  $: "scalar",
  "@": "array",
  "%": "hash",
  "&": "subroutine",
  "*": "symbol",
};

export function applyPrototype(
  parser: Parser,
  callee: Variable,
  written: string,
  operands: Expression[],
): Expression[] {
  const { slots, required, topicAfter, wellFormed } = prototypeOf(written);
  if (!wellFormed && operands.length > 0) fail(parser, errors.malformedPrototype(callee.name, written));
  const name = (): string => {
    const own = parser.compileTime.sub(callee.name)?.name;
    return own === undefined || own.endsWith("::__ANON__") ? callee.name : own;
  };
  const slurpsFrom = slots.findIndex(isSlurpy);
  const coerced = slurpsFrom < 0 ? slots.length : slurpsFrom;
  const applied = operands.map((operand, index) => {
    if (index >= coerced) return operand;
    const argument = coerce(parser, slots[index], operand, index === 0);
    if (typeof argument !== "string") return argument;
    queueNear(parser, errors.argumentType(index + 1, name(), argument, describeArgument(operand)));
    return operand;
  });
  if (slurpsFrom < 0 && operands.length > slots.length) queueNear(parser, errors.tooManyArguments(name()));
  if (operands.length < required) queueNear(parser, errors.notEnoughArguments(name()));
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
      const sigil = sigilOf(referent);
      if (sigil && sigils.includes(sigil)) return reference(referent);
      if (!sigil && sigils.includes("$") && isScalarLvalue(parser, referent))
        return reference(
          /^(?:Slice|List|Local|Assignment|Call|MethodCall)$/.test(referent.kind)
            ? inScalarContext(referent)
            : referent,
        );
      return sigils.length > 1 ? `one of ${sigils}` : SIGIL_NAMES[sigils];
    }
  }
}

function isCode(node: Expression): boolean {
  if (node.kind === "Reference") return isNamed(unwrap(node.operand), "&");
  return node.kind === "AnonymousSub" || (node.kind === "Builtin" && node.name === "undef");
}

export function inScalarContext(node: Expression): Expression {
  const isScalar =
    isLiteral(node) ||
    isNamed(node, "$") ||
    isNamed(node, "*") ||
    node.kind === "Element" ||
    node.kind === "Interpolation";
  return isScalar ? node : { ...builtin(node.start, "scalar", [node]), implied: true };
}
