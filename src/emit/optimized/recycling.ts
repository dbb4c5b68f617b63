import { isSingle } from "../../analyze/arity.ts";
import { contains, type Node } from "../../analyze/walk.ts";
import type { Assignment, Expression } from "../../ast/index.ts";
import * as b from "../builders.ts";
import type { Emitter } from "../emitter.ts";

// A loop that makes a range or a repetition at each pass hands its storage on to the next: see `spare-lists.ts`.

const SHORT = 1000;

function mayBeLong(node: Node): boolean {
  if (node.kind !== "Range" && !(node.kind === "Binary" && node.operator === "x" && !isSingle(node))) return false;
  return node.right.kind !== "Number" || node.right.value > SHORT;
}

function isWorthIt(e: Emitter, list: Expression): boolean {
  return !e.facts.counting && e.jumpTargets.some(({ kind }) => kind === "loop") && contains(list, mayBeLong);
}

/** What follows a `foreach` over a list that was made for it. */
export function recycledList(e: Emitter, list: Expression, items: b.JsExpression): b.JsStatement[] {
  return list.kind === "ListTransform" && isWorthIt(e, list) ? [b.statement(e.call("recycle", items))] : [];
}

/** Has the scope end with the recycling of the array in `my @name = ...`. */
export function recycleWithScope(e: Emitter, { target, value }: Assignment): void {
  const node = target.kind === "Declaration" && target.declarator === "my" ? target.target : undefined;
  if (node?.kind !== "Variable" || node.sigil !== "@" || !node.binding || !isWorthIt(e, value)) return;
  const { aliased, captured, early, pinned } = e.variable(node.binding);
  if (!aliased && !captured && !early && !pinned) e.scope.recycled.add(node.binding);
}
