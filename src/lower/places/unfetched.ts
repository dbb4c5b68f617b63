import { isArguments } from "../../analyze/arguments.ts";
import { flatten } from "../../analyze/arity.ts";
import { hasEffects } from "../../analyze/effects.ts";
import { isAggregate, isNamed } from "../../ast/forms.ts";
import type { Expression } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import { expression, joinItems, scalar } from "../expressions/expression.ts";
import { readLate } from "../expressions/late-reads.ts";
import type { Lowering } from "../lowering.ts";
import { sliceCall } from "./elements.ts";
import { container } from "./variables.ts";

// Listing a tied variable fetches nothing. That is left to what uses the items, which may skip or reorder them.

function unfetched(l: Lowering, node: Expression): ir.Expression | undefined {
  if (l.computed.has(node)) return undefined;
  if (isAggregate(node) && !isArguments(node))
    return ir.op(node.sigil === "@" ? "unfetchedElements" : "unfetchedPairs", container(l, node, "read"));
  if (node.kind === "Slice" && !node.pairs && !isArguments(node.container)) return sliceCall(l, node, "unfetchedSlice");
  const reversed = node.kind === "Builtin" && node.name === "reverse" ? unfetchedList(l, node.arguments) : undefined;
  return reversed && ir.method(reversed, "reverse");
}

function mayBeTied(node: Expression): boolean {
  if (node.kind === "Builtin") return node.name === "reverse" && isUnfetched(flatten(node.arguments));
  return node.kind === "Slice"
    ? !isArguments(node.container)
    : isNamed(node, "$") || (isAggregate(node) && !isArguments(node));
}

function isUnfetched(nodes: Expression[]): boolean {
  return nodes.some(mayBeTied) && !nodes.slice(1).some(hasEffects);
}

/** A list for `fetchFirst`. Undefined where the ordinary one will do. */
export function unfetchedList(l: Lowering, items: Expression[]): ir.Expression | undefined {
  const nodes = flatten(items);
  if (!isUnfetched(nodes)) return undefined;
  return joinItems(
    nodes,
    (node) => readLate(scalar(l, node)),
    (node) => unfetched(l, node) ?? expression(l, node, "list"),
  );
}
