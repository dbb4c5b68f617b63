import { writeError } from "../runtime/io/print.ts";
import { debugging } from "../runtime/ops/eval.ts";
import { hasPart } from "../runtime/values/optional-parts.ts";
import type { Facts } from "./analyze/facts.ts";
import { analyze } from "./analyze/index.ts";
import type { Binding, Subroutine, Unit } from "./ast/index.ts";
import { type EmitOptions, type Emitted, emit } from "./emit/index.ts";
import { dumpUnit } from "./ir/dump.ts";
import type * as ir from "./ir/index.ts";
import type { Step } from "./lower/actions.ts";
import { type Lowered, lowerRemainder, lowerSub, lowerUnit, type UnitOptions } from "./lower/index.ts";
import { lateSubs, pinShared } from "./lower/late-subs.ts";
import type { LowerOptions, Needs } from "./lower/lowering.ts";
import { BASIC_PASSES, PASSES } from "./passes/index.ts";

// tree -> analyze -> lower -> passes -> emit -> ESTree

export { literalList, type Step, siteOf } from "./lower/actions.ts";
export type { Needs } from "./lower/lowering.ts";
export { constantOf, userAttributes } from "./lower/subs.ts";

export interface Options extends LowerOptions, EmitOptions {
  optimize: boolean;
  /** Whether code that has run already shares the variable. */
  isPinned(binding: Binding): boolean;
}

export interface Translated extends Emitted {
  needs: Needs;
}

function show(stage: string, unit: ir.Unit): void {
  if (hasPart("tooling") && (debugging.stage === stage || debugging.stage === "ir"))
    writeError(`# after ${stage}\n${dumpUnit(unit)}\n`);
}

function finish({ unit, needs }: Lowered, options: Options): Translated {
  show("lowering", unit);
  const passes = hasPart("optimizer") ? PASSES : BASIC_PASSES;
  for (const [name, pass] of options.optimize ? Object.entries(passes) : []) {
    pass(unit);
    show(name, unit);
  }
  return { needs, ...emit(unit, options) };
}

/** A unit for a built module: it replays the steps of its compilation, and returns its body. */
export function translateUnit(unit: Unit, steps: Step[], options: Options & UnitOptions): Translated {
  return finish(lowerUnit(unit, steps, analyze(unit.body, options.isPinned), options), options);
}

/** What is known of a whole unit, which the translations of its parts share. */
export function factsOf(unit: Unit, isPinned: Options["isPinned"]): Facts {
  return analyze(unit.body, isPinned);
}

/** A unit whose actions have run. It returns its body, and after that the bodies of `subs`: undefined for those that can wait. */
export function translateRemainder(
  unit: Unit,
  subs: Subroutine[],
  facts: Facts,
  options: Options & UnitOptions,
): Translated {
  const late = lateSubs(unit, subs, facts);
  for (const sub of late) pinShared(sub, facts);
  const present = subs.map((sub) => (late.has(sub) ? undefined : sub));
  return finish(lowerRemainder(unit, present, facts, options), options);
}

/** One of those that have waited. It returns the sub's body. */
export function translateLateSub(sub: Subroutine, facts: Facts, options: Options): Translated {
  pinShared(sub, facts);
  return finish(lowerSub(sub, facts, options), options);
}

/** A sub that must run before its unit is complete. It returns the sub's body. */
export function translateSub(sub: Subroutine, options: Options): Translated {
  return finish(lowerSub(sub, analyze(sub, options.isPinned), options), options);
}
