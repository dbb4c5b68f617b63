import { flatten, isBuiltin, isSingle } from "../../analyze/arity.ts";
import { isAggregate, unwrap } from "../../ast/forms.ts";
import type { Expression } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import { referent } from "../builtins/builtins.ts";
import type { Want } from "../destination.ts";
import { callForAliases } from "../expressions/calls.ts";
import { choiceOfItems, conditional } from "../expressions/conditions.ts";
import { byContext, expression, joinItems } from "../expressions/expression.ts";
import type { Lowering } from "../lowering.ts";
import { item } from "./access.ts";
import { aliases } from "./aliases.ts";
import { localContainer } from "./declarations.ts";
import { cell, type Demand, FETCH } from "./place.ts";
import { container } from "./variables.ts";

const RETURN: Demand = { purpose: "return" };

function returnedTarget(l: Lowering, node: Expression): ir.Expression {
  if (isAggregate(node)) return ir.op("whole", container(l, node, "list"));
  if (node.kind === "Declaration" && isAggregate(node.target)) return ir.op("whole", referent(l, node));
  if (node.kind === "Local" && isAggregate(node.target)) return ir.op("whole", localContainer(l, node.target));
  if (node.kind === "Conditional") return conditional(l, node, (branch) => returnedTarget(l, unwrap(branch)));
  const last = node.kind === "List" ? node.items.at(-1) : undefined;
  if (node.kind === "List" && last)
    return ir.sequence([
      ...node.items.slice(0, -1).map((each) => expression(l, each, "void")),
      returnedTarget(l, unwrap(last)),
    ]);
  if (node.kind === "Logical" && !isSingle(node.right))
    return choiceOfItems(l, node.operator, item(l, node.left, FETCH), returnedTarget(l, unwrap(node.right)));
  // These make a new scalar, where other operators reuse one that may not be changed.
  const isNew = node.kind === "Binary" || isBuiltin(node, "each") || isBuiltin(node, "splice");
  return isNew && !isSingle(node) ? cell(l, node, RETURN) : item(l, node, RETURN);
}

/** What an lvalue sub returns. In list context an array or hash stays whole, for a list assignment to fill. */
export function returnedTargets(l: Lowering, node: Expression, want: Want): ir.Expression {
  const many = (part: Expression): ir.Expression =>
    isAggregate(part) || (part.kind === "Declaration" && isAggregate(part.target))
      ? ir.array([ir.op("whole", referent(l, part))])
      : (part.kind === "Call" || part.kind === "MethodCall") && !l.computed.has(part)
        ? callForAliases(l, part, "list", { ...RETURN, handedOn: true })
        : aliases(l, [part], RETURN);
  return byContext(
    l,
    want,
    () => joinItems(flatten([node]), (part) => item(l, part, RETURN), many),
    () => ir.array([returnedTarget(l, unwrap(node))]),
  );
}
