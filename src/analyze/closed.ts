import type { Block } from "../ast/index.ts";
import { inlineComparators } from "./comparators.ts";
import { inlineConstants } from "./constants.ts";
import { Conventions } from "./conventions.ts";
import type { Facts } from "./facts.ts";
import { bindGlobals } from "./globals.ts";
import { type AnalyzeOptions, analyze, findUsage, settleVariables } from "./index.ts";
import { notePreamble } from "./preamble.ts";
import { type Surroundings, surveyProgram } from "./program.ts";
import { bindTopics } from "./topics.ts";

/** `analyze` for a main program, none of whose subs has been compiled yet. A compiler that only serves `eval` does without. */
export function analyzeProgram(root: Block, options: AnalyzeOptions, surroundings: Surroundings | undefined): Facts {
  const program = options.optimize && surroundings ? surveyProgram(root, surroundings) : undefined;
  if (!program) return analyze(root, options);
  inlineConstants(root, program);
  inlineComparators(root, program);
  bindTopics(root, program);
  // How subs use their arguments decides, in turn, how their callers use their variables.
  const conventions = new Conventions(program, findUsage(root, true));
  let facts = findUsage(root, true, conventions);
  if (conventions.steadiness.trustedTooMuch(facts)) facts = findUsage(root, true, conventions);
  notePreamble(root, facts);
  settleVariables(root, facts, options);
  if (!program.namesScalars && !facts.counting) bindGlobals(root, program, facts);
  return facts;
}
