import { fail } from "../../values/errors.ts";
import { usePart } from "../../values/optional-parts.ts";
import { MAX_LOOKBEHIND } from "../syntax/measure.ts";
import type { State } from "./state.ts";
import { FIRST_GROUP, FRAME, type Step } from "./steps.ts";

/** A call of a group, such as `(?1)`. */
export interface Frame {
  readonly group: number;
  readonly position: number;
  readonly next: Step;
  /** The registers of the caller, which gets its captures and counts back. */
  readonly registers: Int32Array;
}

/** Whether the group's latest call began here too. A lookbehind can have come back to it, but not from afar. */
function isStuck(state: State, group: number, position: number): boolean {
  let frame = state.kept<Frame>(FRAME);
  while (frame && frame.group !== group && frame.position + MAX_LOOKBEHIND >= position)
    frame = state.objects[frame.registers[FRAME]] as Frame | undefined;
  return frame?.group === group && frame.position === position;
}

export function callGroup(state: State, call: Step, position: number): Step {
  usePart("recursion");
  const group = call.min;
  if (isStuck(state, group, position)) fail("Infinite recursion in regex");
  const frame: Frame = { group, position, next: call.next, registers: state.registers.slice() };
  state.assignOne(FRAME, state.keep(frame));
  return state.program.targets.get(group) as Step;
}

export function leaveGroup(state: State, end: Step): Step {
  const frame = state.kept<Frame>(FRAME);
  if (frame === undefined || frame.group !== end.min) return end.next;
  const { registers } = state;
  const saved = frame.registers;
  for (let pair = FIRST_GROUP; pair < saved.length; pair += 2)
    if (registers[pair] !== saved[pair] || registers[pair + 1] !== saved[pair + 1])
      state.assign(pair, saved[pair], saved[pair + 1]);
  state.assignOne(FRAME, saved[FRAME]);
  return frame.next;
}
