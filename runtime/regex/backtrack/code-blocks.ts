import { invoke } from "../../symbols/calls.ts";
import { subFrame } from "../../symbols/frames.ts";
import { restore, saveMark } from "../../symbols/local.ts";
import { glob } from "../../symbols/stash.ts";
import { Arguments } from "../../values/arguments.ts";
import type { Body } from "../../values/code.ts";
import { fail } from "../../values/errors.ts";
import { nested, retain, surrender } from "../../values/lifetime.ts";
import { usePart } from "../../values/optional-parts.ts";
import type { Scalar } from "../../values/scalar.ts";
import { SCALAR, type Value } from "../../values/value.ts";
import { matches, scanned } from "../last-match.ts";
import { setPosition } from "../position.ts";
import type { CodeBlock, Regex } from "../regex.ts";
import type { CodeNode } from "../syntax/tree.ts";
import type { State } from "./state.ts";
import { LOCALS, RESULT } from "./steps.ts";
import { reportMark } from "./verbs.ts";

/** `$^R` */
export function resultCell(): Scalar {
  return glob("main::\x12").scalar;
}

/** Makes `$^R` and the variables that blocks have localized what they were at the machine's present state. */
export function settle(state: State): void {
  restore(state.registers[LOCALS]);
  resultCell().set(state.kept<Value>(RESULT));
}

function callBlock({ code, quoted }: CodeBlock): Value {
  return (
    quoted ? invoke(code, [], SCALAR) : (code.body as Body)(subFrame()?.args ?? new Arguments([]), SCALAR)
  ) as Value;
}

/** Runs a block with the subject in `$_` and the match so far in the match variables. */
export function runBlock(state: State, { offset }: CodeNode, position: number): Value {
  usePart("code-blocks");
  const block = state.regex.blocks.get(offset) as CodeBlock;
  const { slots } = glob("main::_");
  const topic = state.topic as Scalar;
  const outer = {
    topic: slots.scalar,
    match: matches.last,
    position: topic.notes?.position,
    empty: topic.notes?.matchedEmpty,
  };
  settle(state);
  reportMark(state);
  setPosition(topic, position, false);
  slots.scalar = topic;
  matches.last = state.record(position);
  matches.last.repeated = (empty): Regex =>
    outer.match?.repeated ? fail("Infinite recursion via empty pattern") : (outer.match?.regex ?? empty);
  try {
    const value = nested(() => retain(callBlock(block)));
    if (saveMark() !== state.registers[LOCALS]) state.assignOne(LOCALS, saveMark());
    return surrender(value);
  } finally {
    slots.scalar = outer.topic;
    matches.last = outer.match;
    scanned.cell = topic;
    Object.assign(topic.notes ?? {}, { position: outer.position, matchedEmpty: outer.empty });
  }
}
