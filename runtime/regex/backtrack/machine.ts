import { fail } from "../../values/errors.ts";
import { hooks } from "../../values/hooks.ts";
import type { Value } from "../../values/value.ts";
import type { Regex } from "../regex.ts";
import { splitsPair } from "../subject.ts";
import type { CodeNode } from "../syntax/tree.ts";
import { holds, spanEnd } from "./assertions.ts";
import { runBlock } from "./code-blocks.ts";
import { callGroup, leaveGroup } from "./recursion.ts";
import { isScriptRun } from "./script-runs.ts";
import { State } from "./state.ts";
import { closedRegister, LOCALS, MARK, OFFSETS, Op, type Program, RESULT, type Step } from "./steps.ts";
import { failVerb, passVerb } from "./verbs.ts";

/** How deep `(??{ })` may go without consuming anything. */
const MAX_IDLE_NESTING = 10;

/** A run of characters that gets longer than this is left to the host, which is faster once it is under way. */
const SHORT_RUN = 6;

/** Compiles what a `(??{ })` block returned. */
export type Postponed = (value: Value, flags: string, flagged: boolean, outer: Regex) => [Program, Regex];

/** The position after one character of the step's set, or -1. */
function afterMember(step: Step, characters: string, position: number): number {
  if (position >= characters.length) return -1;
  const unit = characters.charCodeAt(position);
  if (unit < 256) return step.table[unit] === 1 ? position + 1 : -1;
  const code = characters.codePointAt(position) as number;
  return step.hasWide(code) ? position + (code > 0xffff ? 2 : 1) : -1;
}

function afterRequired(step: Step, characters: string, position: number): number {
  let end = position;
  for (let count = step.min; count > 0 && end >= 0; count--) end = afterMember(step, characters, end);
  return end;
}

function afterMost(step: Step, characters: string, position: number): number {
  let end = position;
  for (let count = step.max - step.min; count > 0; count--) {
    const after = afterMember(step, characters, end);
    if (after < 0) break;
    end = after - position === SHORT_RUN && count > characters.length ? step.skipBytes(characters, after) : after;
  }
  return end;
}

function afterText({ text }: Step, characters: string, position: number): number {
  if (position + text.length > characters.length) return -1;
  for (let index = 0; index < text.length; index++)
    if (characters.charCodeAt(position + index) !== text.charCodeAt(index)) return -1;
  return position + text.length;
}

/** Runs a program against a subject. Its stack is its own, so that no subject is too long for it. */
export class Machine extends State {
  /** A bit for each `Memo` step and position. It is made only once a search has shown itself to be slow. */
  private failures: Uint8Array | undefined = undefined;
  private patience = 0;
  private idleNesting = 0;
  private started = 0;
  private backtracks = 0;

  constructor(
    program: Program,
    regex: Regex,
    private readonly postponed: Postponed,
  ) {
    super(program, regex);
  }

  forgetFailures(): void {
    this.failures = undefined;
    this.patience = (this.characters.length + 16) * this.program.memos;
  }

  /** Gives the end of the first match that starts here, or -1. */
  attempt(position: number): number {
    this.registers[OFFSETS] = this.started = position;
    return this.run(this.program.entry, position);
  }

  /** Gives the end of the next match from the same start, or -1. */
  private retry(): number {
    return this.run(this.program.fail, 0);
  }

  /** A step fails by making the position negative. */
  private run(first: Step, start: number): number {
    const { characters, registers } = this;
    const { steps, groups } = this.program;
    const closed = closedRegister(groups);
    let step = first;
    let position = start;
    let count = 0;
    for (;;) {
      let { next } = step;
      switch (step.op) {
        case Op.Text:
          position = afterText(step, characters, position);
          break;
        case Op.Set:
          position = afterMember(step, characters, position);
          break;
        case Op.Star: {
          const least = afterRequired(step, characters, position);
          position = least < 0 ? least : afterMost(step, characters, least);
          if (position > least && step.other.op === Op.StarAgain) this.push(step.other, position, least);
          break;
        }
        case Op.StarAgain:
          do position -= splitsPair(characters, position - 1) ? 2 : 1;
          while (position > count && !next.admits(characters, position));
          if (position > count) this.push(step, position, count);
          break;
        case Op.Lazy:
          position = afterRequired(step, characters, position);
          if (position >= 0 && step.max > step.min) this.push(step.other, position, step.max - step.min);
          break;
        case Op.LazyAgain:
          do position = afterMember(step, characters, position);
          while (--count > 0 && position >= 0 && !next.admits(characters, position));
          if (position >= 0 && count > 0) this.push(step, position, count);
          break;
        case Op.Split:
          if (!next.admits(characters, position)) next = step.other;
          else if (step.other.admits(characters, position)) this.push(step.other, position);
          break;
        case Op.Open:
          this.assign(step.register, position, 0);
          break;
        case Op.Close:
          this.assign(OFFSETS + 2 * step.min, registers[step.register], position);
          if (registers[closed] !== step.min) this.assign(closed, step.min, Math.max(step.min, registers[closed + 1]));
          break;
        case Op.Unset:
          if (registers[OFFSETS + 2 * step.min] >= 0) this.assign(OFFSETS + 2 * step.min, -1, -1);
          break;
        case Op.LoopStart:
          this.assign(step.register, 0, -1);
          break;
        case Op.LoopTest:
          if (registers[step.register] < step.min) next = step.other.next;
          else if (registers[step.register] >= step.max || registers[step.register + 1] === position)
            next = step.other.other;
          break;
        case Op.LoopTurn:
          this.assign(step.register, registers[step.register] + 1, position);
          break;
        case Op.Memo:
          if (--this.patience < 0 && this.hasFailed(step, position)) position = -1;
          break;
        case Op.MemoAgain:
          this.noteFailure(step, position);
          position = -1;
          break;
        case Op.Scope:
          this.assign(step.register, 0, position);
          registers[step.register] = this.height;
          break;
        case Op.Cut:
          if (this.height > registers[step.register]) this.push(step.other, position, registers[step.register]);
          break;
        case Op.CutAgain:
          this.unwind(count);
          position = -1;
          break;
        case Op.Rewind:
          position = registers[step.register + 1];
          break;
        case Op.Behind:
          for (count = 0; count < step.max && position > 0; count++)
            position -= splitsPair(characters, position - 1) ? 2 : 1;
          if (count < step.min) position = -1;
          else if (count > step.min) this.push(step.other, position, count);
          break;
        case Op.BehindAgain:
          position += splitsPair(characters, position + 1) ? 2 : 1;
          if (--count > step.min) this.push(step, position, count);
          break;
        case Op.Meet:
          if (position !== registers[step.register + 1]) position = -1;
          break;
        case Op.Test:
          if (!holds(this, step.node, position)) next = step.other;
          break;
        case Op.Span:
          position = spanEnd(this, step.node, position);
          break;
        case Op.Keep:
          this.assign(OFFSETS, position, -1);
          break;
        case Op.Call:
          next = callGroup(this, step, position);
          break;
        case Op.Return:
          next = leaveGroup(this, step);
          break;
        case Op.Code:
          position = this.runCode(step, position);
          break;
        case Op.CodeAgain:
          position = this.adopt(step, count, (this.objects[count] as Machine).retry());
          break;
        case Op.Verb:
          passVerb(this, step, position);
          break;
        case Op.VerbAgain:
          failVerb(this, step, position);
          position = -1;
          break;
        case Op.ScriptRun:
          if (!isScriptRun(characters.slice(registers[step.register + 1], position))) position = -1;
          break;
        case Op.Succeed:
          if (position >= this.minimumEnd) return position;
          position = -1;
          break;
        case Op.Fail:
          position = -1;
      }
      if (position >= 0) step = next;
      else if (this.pop(0)) {
        if ((++this.backtracks & 0xffff) === 0) this.lookForSignals();
        const { stack, height } = this;
        step = steps[stack[height]];
        position = stack[height + 1];
        count = stack[height + 2];
      } else return -1;
    }
  }

  private lookForSignals(): void {
    this.backtracks = 0;
    hooks.interrupt?.();
  }

  private failureBit(step: Step, position: number): number {
    return step.min * (this.characters.length + 1) + position;
  }

  private hasFailed(step: Step, position: number): boolean {
    this.failures ??= new Uint8Array(((this.characters.length + 1) * this.program.memos) / 8 + 1);
    const bit = this.failureBit(step, position);
    if (this.failures[bit >>> 3] & (1 << (bit & 7))) return true;
    this.push(step.other, position);
    return false;
  }

  private noteFailure(step: Step, position: number): void {
    const bit = this.failureBit(step, position);
    (this.failures as Uint8Array)[bit >>> 3] |= 1 << (bit & 7);
  }

  private runCode(step: Step, position: number): number {
    const node = step.node as CodeNode;
    const value = runBlock(this, node, position);
    if (!node.postponed) {
      this.assignOne(RESULT, this.keep(value));
      return position;
    }
    const inner = new Machine(
      ...this.postponed(value, node.flags, typeof this.subject !== "string", this.regex),
      this.postponed,
    );
    inner.idleNesting = position === this.started ? this.idleNesting + 1 : 0;
    if (inner.idleNesting > MAX_IDLE_NESTING) fail("EVAL without pos change exceeded limit in regex");
    inner.prepare(inner.regex, this.subject, this.anchor, 0);
    inner.topic = this.topic;
    inner.forgetFailures();
    inner.inherit(this);
    return this.adopt(step.other, this.keep(inner), inner.attempt(position));
  }

  /** Takes on what outlasts a postponed pattern, in either direction. */
  private inherit(other: Machine): void {
    this.assign(RESULT, this.keep(other.kept(RESULT)), other.registers[LOCALS]);
    if (other.registers[MARK] >= 0) this.assignOne(MARK, this.keep(other.kept(MARK)));
  }

  /** Goes on after a postponed pattern, which can be backtracked into. */
  private adopt(again: Step, index: number, end: number): number {
    const inner = this.objects[index] as Machine;
    this.nextStart = Math.max(this.nextStart, inner.nextStart);
    this.abandoned = end < 0 && inner.abandoned;
    if (this.abandoned) this.unwind(0);
    if (end < 0) return end;
    this.push(again, end, index);
    this.inherit(inner);
    return end;
  }
}
