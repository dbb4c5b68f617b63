import { from } from "../../../runtime/values/convention.ts";
import { isArguments } from "../../analyze/arguments.ts";
import { flatten, isSingle } from "../../analyze/arity.ts";
import { isAggregate, isConstant, isLiteral } from "../../ast/forms.ts";
import type { Expression, Logical, Named } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import { referent } from "../builtins/builtins.ts";
import { doForAliases } from "../expressions/blocks.ts";
import { callForAliases } from "../expressions/calls.ts";
import { choiceOfItems, conditional } from "../expressions/conditions.ts";
import { expression, joinItems, list, scalar } from "../expressions/expression.ts";
import { grepAliases } from "../expressions/map-grep.ts";
import { sortedAliases } from "../expressions/sort.ts";
import type { Lowering } from "../lowering.ts";
import { item } from "./access.ts";
import { declare, localTargets } from "./declarations.ts";
import { eachOfSlice, subscriptsOf } from "./elements.ts";
import { listAssignmentAliases } from "./list-assignment.ts";
import { type Demand, fetching, operandDemand } from "./place.ts";
import { container } from "./variables.ts";

// The counterpart of `placeOf` in list context.

function contents(l: Lowering, node: Named, { purpose, loan }: Demand): ir.Expression {
  const target = container(l, node, purpose === "fetch" ? "read" : "list");
  if (purpose === "fetch" && node.sigil === "@" && !isArguments(node))
    return loan
      ? ir.op("lendFetchedElements", loan.callee, ir.literal(loan.positions), target)
      : ir.op("fetchedAliases", target);
  if (!loan) return node.sigil === "@" ? ir.method(target, "cells") : ir.op("pairAliases", target);
  return ir.op(node.sigil === "@" ? "lendElements" : "lendPairs", loan.callee, ir.literal(loan.positions), target);
}

function chosenOperands(l: Lowering, node: Logical, demand: Demand): ir.Expression {
  const { operator, left, right } = node;
  const first = item(l, left, operandDemand(node, left, demand));
  const rest = aliases(l, [right], operandDemand(node, right, demand));
  return choiceOfItems(l, operator, first, rest, (chosen) => ir.array([chosen]));
}

function manyAliases(l: Lowering, node: Expression, given: Demand): ir.Expression {
  if (l.computed.has(node)) return expression(l, node, "list");
  // Its items may stand anywhere from its first position on.
  const { purpose, loan } = given;
  const demand = loan
    ? { purpose, loan: { ...loan, positions: from(31 - Math.clz32(loan.positions & -loan.positions)) } }
    : given;
  if (isAggregate(node)) return contents(l, node, demand);
  switch (node.kind) {
    case "Slice":
      return eachOfSlice(l, node, purpose === "fetch" ? "fetchedAlias" : "cellAt");
    case "ListSlice":
      return ir.op(
        "aliasSlice",
        subscriptsOf(l, node),
        aliases(l, [node.list], purpose === "assign" ? demand : fetching(demand)),
      );
    case "Declaration":
      return ir.sequence([...declare(l, node), aliases(l, [node.target], demand)]);
    case "Local":
      return ir.op("aliasesOfTargets", localTargets(l, node.target, false));
    case "Conditional":
      return conditional(l, node, (branch) => aliases(l, [branch], demand));
    case "Logical":
      return chosenOperands(l, node, demand);
    case "Assignment":
      return listAssignmentAliases(l, node);
    case "Call":
    case "MethodCall":
      return callForAliases(l, node, "list", demand);
    case "Do":
      return doForAliases(l, node, "list", demand);
    case "Range":
      // Perl copies the items of a constant range only for a loop or a sub.
      if (purpose !== "assign" || !isConstant(node.left) || !isConstant(node.right)) return expression(l, node, "list");
      return ir.method(expression(l, node, "list"), "map", ir.runtime("readOnly"));
    case "Sort":
      return sortedAliases(l, node);
    case "ListTransform":
      return node.name === "grep" && !areTemporaries(node.items) ? grepAliases(l, node) : expression(l, node, "list");
    case "Binary":
      return ir.op("repeatList", ir.op("cellsFor", aliases(l, [node.left], demand)), scalar(l, node.right));
    case "Builtin":
      if (node.name === "reverse") return ir.method(aliases(l, node.arguments, fetching(demand)), "reverse");
      if (node.name === "each") return ir.op("eachAliases", referent(l, node.arguments[0]));
      if (node.name !== "values") return expression(l, node, "list");
      if (!demand.loan) return ir.op("valueAliases", referent(l, node.arguments[0]));
      return ir.op("lendValues", demand.loan.callee, ir.literal(demand.loan.positions), referent(l, node.arguments[0]));
    default:
      return expression(l, node, "list");
  }
}

/** Expressions in list context, as a fresh array of `Item`. */
export function aliases(l: Lowering, items: Expression[], demand: Demand): ir.Expression {
  const nodes = flatten(items);
  // A constant is the same scalar each time, and so keeps its position and its mark of use as a number.
  if (demand.purpose === "alias" && nodes.length > 0 && nodes.every(isLiteral))
    return ir.method(
      l.constant(nodes, "literals", () => ir.op("constantCells", list(l, nodes))),
      "slice",
    );
  return joinItems(
    nodes,
    (node) => item(l, node, demand),
    (node) => manyAliases(l, node, demand),
  );
}

/** Whether all the items of a list are values that have no other name. */
export function areTemporaries(items: Expression[]): boolean {
  return flatten(items).every((node) => {
    if (node.kind === "Sort" || (node.kind === "ListTransform" && node.name === "grep"))
      return areTemporaries(node.items);
    if (node.kind === "Builtin" && node.name === "reverse") return areTemporaries(node.arguments);
    if (node.kind === "Builtin") return !isSingle(node) && node.name !== "values" && node.name !== "each";
    return /^(?:Range|Match|ListTransform|Interpolation|Anonymous.*)$/.test(node.kind);
  });
}
