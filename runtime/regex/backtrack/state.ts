import type { Scalar } from "../../values/scalar.ts";
import { charactersOf } from "../../values/text.ts";
import type { Text } from "../../values/value.ts";
import type { Match, Regex } from "../regex.ts";
import { RecordedMatch } from "./recorded-match.ts";
import { closedRegister, OBJECTS, OFFSETS, type Program, type Step } from "./steps.ts";

const ENTRY = 3;
const FIRST_STACK = 96;

/**
 * The registers and the stack of one search. An entry of the stack is three integers: a step to resume with a position
 * and a count, or, if the first is negative, a pair of registers with the values to put back.
 */
export class State {
  readonly registers: Int32Array;
  stack: Int32Array = new Int32Array(FIRST_STACK);
  height = 0;
  /** What does not fit in a register, which then holds its index here. */
  readonly objects: unknown[] = [];
  subject: Text = "";
  characters = "";
  /** What code blocks see as `$_`. */
  topic: Scalar | undefined = undefined;
  /** Where `\G` holds. */
  anchor = 0;
  /** A match must not end before this. */
  minimumEnd = 0;
  /** Where a verb has said that the next attempt starts. */
  nextStart = 0;
  /** A verb has ended the attempt, and with it that of a pattern which postponed this one. */
  abandoned = false;
  /** The name of the verb that last failed, for `$REGERROR`. */
  failedVerb: string | undefined = undefined;

  constructor(
    readonly program: Program,
    public regex: Regex,
  ) {
    this.registers = new Int32Array(program.registers);
  }

  prepare(regex: Regex, subject: Text, anchor: number, minimumEnd: number): void {
    this.regex = regex;
    this.subject = subject;
    this.characters = charactersOf(subject);
    this.anchor = anchor;
    this.minimumEnd = minimumEnd;
    this.nextStart = 0;
    this.failedVerb = undefined;
    this.height = 0;
    const { registers } = this;
    for (let register = 0; register < registers.length; register++) registers[register] = -1;
    registers[OBJECTS] = 0;
  }

  private pushEntry(first: number, second: number, third: number): void {
    const { height } = this;
    if (height === this.stack.length) {
      const larger = new Int32Array(height * 2);
      larger.set(this.stack);
      this.stack = larger;
    }
    const { stack } = this;
    stack[height] = first;
    stack[height + 1] = second;
    stack[height + 2] = third;
    this.height = height + ENTRY;
  }

  push(step: Step, position: number, count = 0): void {
    this.pushEntry(step.index, position, count);
  }

  /** Sets a pair of registers until the machine backtracks past this point. */
  assign(register: number, first: number, second: number): void {
    const { registers } = this;
    this.pushEntry(~register, registers[register], registers[register + 1]);
    registers[register] = first;
    registers[register + 1] = second;
  }

  assignOne(register: number, value: number): void {
    const pair = register & ~1;
    this.assign(pair, this.registers[pair], this.registers[pair + 1]);
    this.registers[register] = value;
  }

  /** Pops to the latest step to resume, which is left just above `height`. False if there is none above `floor`. */
  pop(floor: number): boolean {
    const { stack, registers } = this;
    for (let at = this.height - ENTRY; at >= floor; at -= ENTRY) {
      const first = stack[at];
      if (first >= 0) {
        this.height = at;
        return true;
      }
      registers[~first] = stack[at + 1];
      registers[~first + 1] = stack[at + 2];
    }
    this.height = floor;
    return false;
  }

  /** Backtracks to a height without trying what lies above it. */
  unwind(floor: number): void {
    while (this.pop(floor));
  }

  keep(object: unknown): number {
    const index = this.registers[OBJECTS];
    this.assignOne(OBJECTS, index + 1);
    this.objects[index] = object;
    return index;
  }

  kept<T>(register: number): T | undefined {
    const index = this.registers[register];
    return index < 0 ? undefined : (this.objects[index] as T);
  }

  /** The match so far. */
  record(end: number): Match {
    const record: number[] = [];
    for (let register = OFFSETS; register < closedRegister(this.program.groups) + 2; register++)
      record.push(this.registers[register]);
    record[1] = end;
    return new RecordedMatch(this.regex, this.subject, end, record);
  }
}
