import { isSingle } from "../analyze/arity.ts";
import { isNamed, unwrap } from "../ast/forms.ts";
import type { Conditional, Expression, Logical } from "../ast/index.ts";
import * as b from "./builders.ts";
import { referent } from "./builtins.ts";
import type { Want } from "./destination.ts";
import type { Emitter } from "./emitter.ts";
import { expression, scalar } from "./expression.ts";
import { binary, isComparison } from "./operators.ts";

/** An expression as a JavaScript boolean. */
export function condition(e: Emitter, test: Expression): b.JsExpression {
  const node = unwrap(test);
  if (e.computed.has(test) || e.computed.has(node)) return e.call("isTrue", scalar(e, test));
  if (node.kind === "Number") return b.literal(node.value !== 0);
  if (node.kind === "Unary" && node.operator === "!") return b.not(condition(e, node.operand));
  if (node.kind === "Logical" && node.operator !== "//")
    return b.logical(condition(e, node.left), node.operator, condition(e, node.right));
  if (node.kind === "Binary" && isComparison(node.operator))
    return e.located(binary(e, node, "scalar", true), node.start);
  if (node.kind === "Builtin" && node.name === "keys" && isNamed(unwrap(node.arguments[0]), "%"))
    return e.call("hasKeys", referent(e, node.arguments[0]));
  if (isNamed(node, "@")) return b.binary(scalar(e, node), ">", b.literal(0));
  return e.typeOf(node) === "boolean" ? scalar(e, node) : e.call("isTrue", scalar(e, node));
}

export function conditional(
  e: Emitter,
  node: Conditional,
  branch: (node: Expression) => b.JsExpression,
): b.JsExpression {
  return b.conditional(condition(e, node.test), branch(node.consequent), branch(node.alternate));
}

/** Whether the left operand's value is the operator's result. */
export function passesTest(e: Emitter, operator: Logical["operator"], left: b.JsExpression): b.JsExpression {
  if (operator === "//") return b.binary(left, "!==", b.undefinedValue());
  return operator === "||" ? e.call("isTrue", left) : b.not(e.call("isTrue", left));
}

export function logical(e: Emitter, node: Logical, want: Want): b.JsExpression {
  const { operator, left, right } = node;
  if (operator === "//" && (want !== "list" || isSingle(right)))
    return b.logical(scalar(e, left), "??", expression(e, right, want));
  if (operator !== "//" && (want === "void" || (want !== "list" && e.typeOf(left) === "boolean"))) {
    return b.logical(condition(e, left), operator, expression(e, right, want));
  }
  const value = e.temporary();
  const decided = passesTest(e, operator, b.assign(value, scalar(e, left)));
  return b.conditional(
    decided,
    want === "list" ? b.array([b.id(value.name)]) : b.id(value.name),
    expression(e, right, want),
  );
}
