import type { Binding, Block, Subroutine } from "../ast/index.ts";
import type { Conventions } from "./conventions.ts";
import type { Facts, VariableFacts } from "./facts.ts";
import { bindTopics } from "./topics.ts";
import { inferTypes } from "./types.ts";
import { UsageAnalysis } from "./usage.ts";

export type { Facts, VariableFacts } from "./facts.ts";

export interface AnalyzeOptions {
  /** Whether code that has run already shares the variable. */
  isPinned(binding: Binding): boolean;
  optimize: boolean;
}

/** Whether a variable is made once, with its unit, and never released. */
export function isHoisted(variable: VariableFacts): boolean {
  return (variable.early || variable.pinned) && !variable.repeated;
}

export function findUsage(root: Block | Subroutine, optimize: boolean, conventions?: Conventions): Facts {
  const facts: Facts = {
    optimize,
    conventions,
    counting: conventions?.program.observesLifetime ?? true,
    variables: new Map(),
    captures: new Map(),
    aliasing: new Set(),
    modifying: new Set(),
    loopVariables: new Set(),
    changed: new Set(),
    vivified: new Set(),
    lvalueSubs: false,
    argumentWriters: new Set(),
    argumentUses: new Map(),
    lentGlobals: new Set(),
    savings: new Map(),
    switchesWarnings: false,
    edited: new Set(),
    sampled: new Set(),
    gotoLabels: new Set(),
    inwardLabels: new Set(),
    farLoopLabels: new Set(),
  };
  const usage = new UsageAnalysis(facts);
  if (root.kind === "Block") usage.visit(root);
  else usage.subroutine(root, true);
  return facts;
}

/** Gives each variable its type, and decides whether it needs a cell. */
export function settleVariables(root: Block | Subroutine, facts: Facts, options: AnalyzeOptions): void {
  const { optimize } = options;
  for (const variable of facts.variables.values()) {
    // The named subs within a lone sub are compiled apart from it.
    variable.pinned =
      !variable.declared || options.isPinned(variable.binding) || (variable.early && root.kind !== "Block");
    // A `goto` may pass over the statement that gives it its first value.
    if (facts.gotoLabels.size > 0) variable.initialized = false;
    variable.aliased ||= !optimize || (variable.early && variable.repeated);
  }
  inferTypes(facts);
  for (const variable of facts.variables.values()) {
    // A closure counts its hold on a variable that may have a reference in it, for which there must be a cell.
    variable.boxed =
      variable.aliased ||
      variable.pinned ||
      (facts.counting && variable.captured && variable.type === "any" && !isHoisted(variable));
  }
}

/** Works out the facts of a unit's body, or of one sub that must run before its unit is complete. */
export function analyze(root: Block | Subroutine, options: AnalyzeOptions): Facts {
  if (options.optimize && root.kind === "Block") bindTopics(root, undefined);
  const facts = findUsage(root, options.optimize);
  settleVariables(root, facts, options);
  return facts;
}
