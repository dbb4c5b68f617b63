import { isNamed, unwrap } from "../../ast/forms.ts";
import type { Conditional, Expression, Logical } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import { referent } from "../builtins/builtins.ts";
import type { Want } from "../destination.ts";
import type { Lowering } from "../lowering.ts";
import { captureNumber } from "../places/variables.ts";
import { expression, scalar } from "./expression.ts";
import { binary, isComparison } from "./operators.ts";

/** An expression as a JavaScript boolean. */
export function condition(l: Lowering, test: Expression): ir.Expression {
  const node = unwrap(test);
  if (l.computed.has(test) || l.computed.has(node)) return ir.op("isTrue", scalar(l, test));
  if (node.kind === "Number") return ir.literal(node.value !== 0);
  if (node.kind === "Unary" && node.operator === "!") return ir.not(condition(l, node.operand));
  if (node.kind === "Logical" && node.operator !== "//")
    return ir.logical(condition(l, node.left), node.operator, condition(l, node.right));
  if (node.kind === "Binary" && isComparison(node.operator))
    return l.located(binary(l, node, "scalar", true), node.start);
  if (node.kind === "Builtin" && node.name === "keys" && isNamed(unwrap(node.arguments[0]), "%"))
    return ir.op("hasKeys", referent(l, node.arguments[0]));
  if (isNamed(node, "@")) return ir.binary(scalar(l, node), ">", ir.literal(0));
  return ir.op("isTrue", scalar(l, node));
}

export function conditional(
  l: Lowering,
  node: Conditional,
  branch: (node: Expression) => ir.Expression,
): ir.Expression {
  return ir.conditional(condition(l, node.test), branch(node.consequent), branch(node.alternate));
}

/** Whether the left operand's value is the operator's result. */
export function passesTest(operator: Logical["operator"], left: ir.Expression): ir.Expression {
  if (operator === "//") return ir.binary(left, "!==", ir.undefinedValue());
  return operator === "||" ? ir.op("isTrue", left) : ir.not(ir.op("isTrue", left));
}

/** The operator gives a variable itself, so one that is tied is fetched again by what uses it. */
function isReadAgain(l: Lowering, left: Expression): boolean {
  return left.kind === "Variable" && left.sigil === "$" && !captureNumber(left) && !l.computed.has(left);
}

/** `operand` lowers a side whose value is wanted. */
export function logical(
  l: Lowering,
  node: Logical,
  want: Want,
  operand: (side: Expression, want: Want) => ir.Expression = (side, wanted) => expression(l, side, wanted),
): ir.Expression {
  const { operator, left, right } = node;
  if (want !== "void" && isReadAgain(l, left)) {
    const value = operand(left, "scalar");
    const decided = passesTest(operator, scalar(l, left));
    return ir.conditional(decided, want === "list" ? ir.array([value]) : value, operand(right, want));
  }
  if (operator === "//" && want !== "list") return ir.logical(operand(left, "scalar"), "??", operand(right, want));
  if (operator !== "//" && want === "void") {
    return ir.logical(condition(l, left), operator, expression(l, right, want));
  }
  const value = l.temporary();
  const decided = passesTest(operator, ir.assign(value, operand(left, "scalar")));
  return ir.conditional(decided, want === "list" ? ir.array([value]) : value, operand(right, want));
}

/** `||` and its kin on an item: `decided` is given the `left` one itself, and makes the result if that settles it. */
export function choiceOfItems(
  l: Lowering,
  operator: Logical["operator"],
  left: ir.Expression,
  right: ir.Expression,
  decided: (item: ir.Expression) => ir.Expression = (item) => item,
): ir.Expression {
  const first = l.temporary();
  return ir.conditional(passesTest(operator, ir.op("valueIn", ir.assign(first, left))), decided(first), right);
}
