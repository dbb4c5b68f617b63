import type * as ir from "../ir/index.ts";
import { walk } from "../ir/walk.ts";
import { typesOf } from "./types.ts";

// A lexical scalar needs a cell only if something asks for that, and a count only if it may hold a reference.

export function unboxVariables(unit: ir.Unit): void {
  const owned = new Set<ir.Variable>();
  const aliased = new Set<ir.Variable>();
  const lent = new Set<ir.Variable>();
  walk(unit, (node) => {
    if (node.kind === "Lexical") aliased.add(node.variable);
    else if (node.kind === "Lend") lent.add(node.variable);
    else if (node.kind === "Introduce") owned.add(node.variable);
    else if (node.kind === "Scope")
      for (const entry of node.entries) if (entry.kind === "Own") owned.add(entry.variable);
  });
  const scalars = [...owned].filter(({ sigil, fixed }) => sigil === "$" && !fixed);
  for (const variable of scalars) {
    // A callee could change a captured variable by its name, and see that in its argument.
    if (aliased.has(variable) || (lent.has(variable) && variable.captured)) variable.storage = "cell";
    else if (variable.storage === "cell") variable.storage = lent.has(variable) ? "item" : "value";
  }
  const types = typesOf(unit);
  for (const variable of scalars) {
    if (variable.storage !== "value") continue;
    variable.counted = types.ofVariable(variable) === "any";
    // A closure counts its hold on a variable that may have a reference in it, for which there must be a cell.
    if (variable.counted && variable.captured && !variable.lasting) variable.storage = "cell";
  }
}
