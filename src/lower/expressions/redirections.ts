import { runsCode } from "../../analyze/effects.ts";
import { contains } from "../../analyze/walk.ts";
import { unwrap } from "../../ast/forms.ts";
import type { Binary, Expression } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import type { Want } from "../destination.ts";
import type { Lowering } from "../lowering.ts";
import { item } from "../places/access.ts";
import { ALIAS } from "../places/place.ts";
import { scalar } from "./expression.ts";

// A method that overloads an operator can assign to its operands, as IO::All does for `$text < io($file)`.

/** The scalar variable that an operand names or declares. */
function variableOf(operand: Expression): Expression | undefined {
  const node = unwrap(operand);
  const named = node.kind === "Declaration" ? node.target : node;
  return named.kind === "Variable" && named.sigil === "$" ? named : undefined;
}

/** Whether it has the look of a shell's redirection between a variable and an object, rather than of arithmetic. */
export function isRedirection({ operator, left, right }: Binary, want: Want): boolean {
  const sides = [left, right];
  if (!/^(?:<<?|>>?)$/.test(operator) || !sides.some(variableOf)) return false;
  const calls = (side: Expression): boolean => contains(side, runsCode);
  return want === "void"
    ? sides.every((side) => variableOf(side) ?? calls(side))
    : operator.length === 2 && sides.map(unwrap).some(runsCode);
}

/** Gives an overloading method the variables themselves. Without one, `plain` is the operation. */
export function redirection(l: Lowering, node: Binary, plain: (node: Binary) => ir.Expression): ir.Expression {
  const steps: ir.Expression[] = [];
  const sides = [node.left, node.right];
  const items = sides.map((side) => l.stable(variableOf(side) ? item(l, side, ALIAS) : scalar(l, side), steps));
  for (const [index, side] of sides.entries()) if (!variableOf(side)) l.computed.set(side, items[index]);
  const [left, right] = sides.map((side) => variableOf(side) ?? side);
  const otherwise = plain({ ...node, left, right });
  for (const side of sides) l.computed.delete(side);
  const result = l.temporary();
  const tried = ir.assign(result, ir.op("overloadedOnItems", ir.literal(node.operator), ...items));
  return ir.sequence([...steps, ir.conditional(ir.binary(tried, "!==", ir.literal(null)), result, otherwise)]);
}
