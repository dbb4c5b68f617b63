import type { Named } from "../ast/index.ts";
import { forEachChild, type Node } from "./walk.ts";

/** Whether an expression can tell which elements a container has, as `$#list`, `"@list"` and `exists` can. */
export function seesExtent(node: Node, container: Named): boolean {
  if (node.kind === "Builtin" && /^(exists|keys|values)$/.test(node.name)) return true;
  if (node.kind === "Variable" || (node.kind === "Dereference" && node.sigil === container.sigil))
    return (
      node.sigil === container.sigil &&
      (node.kind !== "Variable" || container.kind !== "Variable" || node.name === container.name)
    );
  let sees = false;
  forEachChild(node, (child) => {
    // Reading an element does not tell a missing one from an undefined one.
    const isRead = (node.kind === "Element" || node.kind === "Slice") && child === node.container;
    if (!isRead && child.kind !== "Subroutine") sees ||= seesExtent(child, container);
  });
  return sees;
}
