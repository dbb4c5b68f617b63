import { forEachChildOrLiteral, type Node } from "../../analyze/walk.ts";

/** A node and all that is under it, subs and constant data too. */
export function allNodes(root: Node): Node[] {
  const nodes = [root];
  const add = (child: Node): number => nodes.push(child);
  for (let index = 0; index < nodes.length; index++) forEachChildOrLiteral(nodes[index], add);
  return nodes;
}
