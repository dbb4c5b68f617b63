import type * as ir from "../ir/index.ts";
import { contains, type Node, type Rewriter, rewriteChildren, walk } from "../ir/walk.ts";

// Whatever a statement calls puts the site back, so one that follows another under the same pragmas need only give its line.

function pragmasOf({ pragmas }: ir.Line): string | undefined {
  return pragmas?.kind === "Name" ? pragmas.name : undefined;
}

/** For code that never leaves the pragmas that are in force. A block may be called at any time, and so starts afresh. */
const dropping: Rewriter = {
  expression(node) {
    if (node.kind === "Line") node.pragmas = undefined;
    else if (node.kind !== "Block" && node.kind !== "Sub") rewriteChildren(node, dropping);
    return node;
  },
  statements(nodes) {
    for (const node of nodes) rewriteChildren(node, dropping);
    return nodes;
  },
};

const following: Rewriter = {
  expression: (node) => node,
  statements(nodes) {
    let current: string | undefined;
    const differs = (part: Node): boolean => part.kind === "Line" && pragmasOf(part) !== current;
    for (const node of nodes) {
      if (current !== undefined && !contains(node, differs)) rewriteChildren(node, dropping);
      else {
        current = node.kind === "Evaluate" && node.expression.kind === "Line" ? pragmasOf(node.expression) : undefined;
        rewriteChildren(node, following);
      }
    }
    return nodes;
  },
};

export function dropPragmas(unit: ir.Unit): void {
  walk(unit, (node) => {
    if (node.kind === "Sub" || node.kind === "Block") following.statements(node.body);
  });
}
