import type { Block } from "../ast/index.ts";
import { contains, type Node } from "./walk.ts";

const SCOPE_OPENERS = new Set<Node["kind"]>([
  "Local",
  "Match",
  "Substitution",
  "EvalBlock",
  "EvalString",
  "While",
  "Foreach",
  "BareBlock",
  "Try",
  "Defer",
  "Given",
  "When",
  "LexicalSub",
]);

/** What makes perl give a scope to each block around it. A `my` does not. */
function opensScope(node: Node): boolean {
  if (node.kind === "Block") return node.statements.length > 1 || node.statements[0]?.labels !== undefined;
  if (node.kind === "Assignment")
    return node.target.kind === "Variable" && node.target.sigil === "$" && !node.target.binding;
  return SCOPE_OPENERS.has(node.kind);
}

/** Whether a branch is like that of `if ($busy) { my $guard = lock() }`, whose variable lasts as long as the scope around the `if`. */
export function leavesVariableOutside(branch: Block): boolean {
  return !contains(branch, opensScope) && contains(branch, ({ kind }) => kind === "Declaration");
}
