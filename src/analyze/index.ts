import type { Binding, Block, Subroutine } from "../ast/index.ts";
import type { Facts } from "./facts.ts";
import { VariableAnalysis } from "./variables.ts";

/**
 * Works out the facts of a unit's body, or of one sub that must run before its unit is complete. `isPinned` tells whether
 * code that has run already shares a variable.
 */
export function analyze(root: Block | Subroutine, isPinned: (binding: Binding) => boolean): Facts {
  const analysis = new VariableAnalysis();
  if (root.kind === "Block") analysis.visit(root);
  else analysis.subroutine(root, true);
  // A lone sub is compiled apart from the named subs within it.
  analysis.resolveEvals(root.kind === "Block");
  const { facts } = analysis;
  for (const variable of facts.variables.values()) {
    // The named subs within a lone sub are compiled apart from it.
    variable.pinned = !variable.declared || isPinned(variable.binding) || (variable.early && root.kind !== "Block");
    // A `goto` may pass over the statement that gives it its first value, and a named sub may run before that.
    if (facts.gotoLabels.size > 0 || variable.early) variable.initialized = false;
  }
  return facts;
}
