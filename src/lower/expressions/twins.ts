import { isLiteral, isNamed, isTopic, unwrap } from "../../ast/forms.ts";
import type { Expression } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import type { Lowering } from "../lowering.ts";
import { storedItem } from "../places/access.ts";
import { variableIn, warnsOfUndefined } from "./operand-names.ts";

// Two operands may be one scalar, which a warning then calls by the first name that it has.

/** Whether it is a scalar that can be found again without a trace, and that is commonly another name for some other. */
function isAlias(l: Lowering, node: Expression): boolean {
  if (node.kind === "Variable") return node.binding !== undefined && l.loopAliases.has(node.binding);
  if (node.kind !== "Dereference" || node.sigil !== "$") return false;
  const reference = node.reference.kind === "Do" ? node.reference.body.statements[0] : node.reference;
  const inner = reference?.kind === "ExpressionStatement" ? reference.expression : (reference as Expression);
  return inner !== undefined && (isLiteral(inner) || (inner.kind === "Variable" && inner.sigil === "*"));
}

export function mayBeTwins(l: Lowering, operands: Expression[]): boolean {
  const nodes = operands.map(unwrap);
  const isShared = (node: Expression): boolean =>
    node.kind === "Variable" && isNamed(node, "$") && !node.binding && !isTopic(node);
  return (
    nodes.length === 2 &&
    nodes.some((node) => isAlias(l, node)) &&
    nodes.every((node) => isAlias(l, node) || isShared(node)) &&
    warnsOfUndefined(l)
  );
}

/** The value of such an operand, which notes its name and its scalar if it is undefined. */
export function notedTwin(l: Lowering, value: ir.Expression, node: Expression): ir.Expression {
  return ir.logical(value, "??", ir.op("noteCell", ir.literal(variableIn(l, node) ?? ""), storedItem(l, node)));
}
