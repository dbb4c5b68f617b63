import { hasEffects, mayStore } from "../../analyze/effects.ts";
import { contains, type Node } from "../../analyze/walk.ts";
import { isNamed, isSameVariable, isTopic, unwrap } from "../../ast/forms.ts";
import type { ListTransform, Named } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import type { Destination, Want } from "../destination.ts";
import type { Lowering } from "../lowering.ts";
import { aliases } from "../places/aliases.ts";
import { ALIAS } from "../places/place.ts";
import { container } from "../places/variables.ts";
import { inScope } from "../scope.ts";
import { expressionInto } from "../statements/lifting.ts";
import { blockInto } from "../statements/statements.ts";
import { sharesLine, soleExpression } from "./blocks.ts";
import { fromList } from "./expression.ts";
import { rangeEnds } from "./operators.ts";

/** Whether it may move the elements of that array, which must then have cells from the start. */
function reshapes(node: Node, array: Named): boolean {
  const isMoving = node.kind === "Builtin" && /^(?:splice|shift|unshift)$/.test(node.name);
  const changed = isMoving ? node.arguments[0] : node.kind === "Assignment" ? node.target : undefined;
  if (!changed || !isNamed(changed, "@")) return false;
  return changed.kind === "Dereference" || array.kind === "Dereference" || isSameVariable(changed, array);
}

/** What binds `$_` to each item. */
function walkOf(l: Lowering, { items, body }: ListTransform): ir.Expression {
  const only = items.length === 1 ? unwrap(items[0]) : undefined;
  const topic = l.glob("main::_");
  if (only?.kind === "Range") return ir.op("overListedRange", ...rangeEnds(l, only), topic);
  if (!only || !isNamed(only, "@")) return ir.op("overItems", aliases(l, items, ALIAS), topic);
  return mayStore(body) && contains(body, (node) => reshapes(node, only))
    ? ir.op("overItems", ir.op("keep", aliases(l, items, ALIAS)), topic)
    : ir.op("overElements", container(l, only, "list"), topic);
}

/** Whether it is a match that cannot see the captures of the pass before, which then need restoring only at the end. */
function isBlindMatch({ body, items }: ListTransform): boolean {
  const node = body.kind === "Unary" ? body.operand : body;
  if (node.kind !== "Match" || !isTopic(node.subject) || items.some(hasEffects)) return false;
  const { parts } = node.pattern;
  return (
    parts.some((part) => part.kind === "String" && part.value) &&
    parts.every((part) => part.kind === "String" || (part.kind === "Variable" && part.binding))
  );
}

function restoring(node: ListTransform, result: ir.Expression): ir.Expression {
  return isBlindMatch(node) ? ir.op("restoringMatch", ir.op("lastMatch"), result) : result;
}

function blockOf(l: Lowering, node: ListTransform): ir.Expression {
  const { name, body } = node;
  const destination: Destination = { kind: "return", want: name === "map" ? "list" : "scalar" };
  const lower = (): ir.Statement[] => {
    if (body.kind !== "Block") return inScope(l, () => expressionInto(l, body, destination), isBlindMatch(node));
    const only = soleExpression(l, body);
    return only && sharesLine(l, body)
      ? inScope(l, () => expressionInto(l, only, destination))
      : blockInto(l, body, destination);
  };
  return ir.arrow([], l.inFunction(lower));
}

export function listTransform(l: Lowering, node: ListTransform, want: Want): ir.Expression {
  return restoring(node, transformed(l, node, want));
}

function transformed(l: Lowering, node: ListTransform, want: Want): ir.Expression {
  const operands = [walkOf(l, node), blockOf(l, node)];
  if (node.name === "any" || node.name === "all")
    return ir.op("searchOver", ...operands, ir.literal(node.name === "any"));
  if (node.name === "grep" && (want === "scalar" || want === "void")) return ir.op("countOver", ...operands);
  if (node.name === "map" && (want === "scalar" || want === "void")) operands.push(ir.literal(true));
  return fromList(l, ir.op(node.name === "map" ? "mapOver" : "grepOver", ...operands), want, "count");
}

/** `grep` gives the very items, which a loop over them may change. */
export function grepAliases(l: Lowering, node: ListTransform): ir.Expression {
  return restoring(node, ir.op("grepOver", walkOf(l, node), blockOf(l, node), ir.literal(true)));
}
