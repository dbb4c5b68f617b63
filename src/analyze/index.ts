import type { Binding, Block, Subroutine } from "../ast/index.ts";
import { inlineComparators } from "./comparators.ts";
import { inlineConstants } from "./constants.ts";
import { Conventions } from "./conventions.ts";
import type { Facts, VariableFacts } from "./facts.ts";
import { bindGlobals } from "./globals.ts";
import { type Surroundings, surveyProgram } from "./program.ts";
import { bindTopics } from "./topics.ts";
import { inferTypes } from "./types.ts";
import { UsageAnalysis } from "./usage.ts";

export type { Facts, VariableFacts } from "./facts.ts";

export interface AnalyzeOptions {
  /** Whether code that has run already shares the variable. */
  isPinned(binding: Binding): boolean;
  optimize: boolean;
  /** Given for a main program, none of whose subs has been compiled yet. */
  surroundings?: Surroundings;
}

/** Whether a variable is made once, with its unit, and never released. */
export function isHoisted(variable: VariableFacts): boolean {
  return (variable.early || variable.pinned) && !variable.repeated;
}

function findUsage(root: Block | Subroutine, optimize: boolean, conventions?: Conventions): Facts {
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

/** Works out the facts of a unit's body, or of one sub that must run before its unit is complete. */
export function analyze(root: Block | Subroutine, options: AnalyzeOptions): Facts {
  const { optimize, surroundings } = options;
  const program = optimize && surroundings && root.kind === "Block" ? surveyProgram(root, surroundings) : undefined;
  if (program) inlineConstants(root as Block, program);
  if (program) inlineComparators(root as Block, program);
  if (optimize && root.kind === "Block") bindTopics(root, program);
  let facts = findUsage(root, optimize);
  // How subs use their arguments decides, in turn, how their callers use their variables.
  const conventions = program && new Conventions(program, facts);
  if (conventions) facts = findUsage(root, optimize, conventions);
  if (conventions?.steadiness.trustedTooMuch(facts)) facts = findUsage(root, optimize, conventions);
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
  if (program && !program.namesScalars && !facts.counting) bindGlobals(root as Block, program, facts);
  return facts;
}
