import { unwrap } from "../ast/forms.ts";
import type { Block } from "../ast/index.ts";
import { contains, type Node } from "./walk.ts";

function isUncheckedMatch(node: Node): boolean {
  return node.kind === "ExpressionStatement" && /^(?:Match|Substitution)$/.test(unwrap(node.expression).kind);
}

function isCapture(node: Node): boolean {
  return node.kind === "Variable" && /^main::(?:[1-9]\d*|[&`'+-])$/.test(node.name);
}

/** Whether a loop's body may read the captures of an earlier pass, after a match that failed, and may also end a pass early. */
export function seesCapturesAfterNext(body: Block): boolean {
  return [(node: Node): boolean => node.kind === "LoopJump" && node.jump !== "last", isUncheckedMatch, isCapture].every(
    (test) => contains(body, test),
  );
}
