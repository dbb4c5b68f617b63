import * as ir from "../ir/index.ts";
import { rewriteChildren, walk, walker } from "../ir/walk.ts";

// A string without a cell that a loop appends to gets a `Growth`, if only one instance of its variable grows at a time.

export function growAppendedStrings(unit: ir.Unit): void {
  const growths = new Map<ir.Variable, ir.Expression>();
  const declarations: ir.Statement[] = [];
  const inLoop = walker((node) => {
    if (node.kind !== "Append") return;
    const { variable } = node;
    if (variable.storage === "cell" || (variable.captured && !variable.lasting)) return;
    if (!growths.has(variable)) {
      const name = unit.names.takeUnused(`${variable.name.slice(1)}Growth`);
      declarations.push(ir.declare("const", name, ir.construct(ir.runtime("Growth"))));
      growths.set(variable, ir.id(name));
    }
    node.growth = growths.get(variable);
  });
  walk(unit, (node) => {
    if (node.kind !== "Loop" && node.kind !== "Foreach") return true;
    rewriteChildren(node, inLoop);
    return false;
  });
  unit.hoisted.unshift(...declarations);
}
