import { bytesOf, type CharacterSet, contains, tableOf } from "../sets/set.ts";
import { ANY_START, MAY_END, WIDE } from "../syntax/measure.ts";
import { type Condition, EMPTY, type Node } from "../syntax/tree.ts";
import { maskClass } from "../translate/set-source.ts";

/** What a step does. Those named `...Again` run only when the machine backtracks to them. */
export enum Op {
  Text,
  Set,
  Star,
  StarAgain,
  Lazy,
  LazyAgain,
  /** Goes on to `next`, and to `other` if that fails. */
  Split,
  Open,
  Close,
  Unset,
  LoopStart,
  LoopTest,
  LoopTurn,
  /** Fails at once where the rest of the pattern has failed before. */
  Memo,
  MemoAgain,
  /** Notes the height of the stack and the position, for a later `Cut`, `Rewind` or `Meet`. */
  Scope,
  Cut,
  CutAgain,
  Rewind,
  Behind,
  BehindAgain,
  Meet,
  /** Goes on to `next` if its assertion or condition holds, else to `other`. */
  Test,
  /** A backreference, a grapheme or folded text. */
  Span,
  Keep,
  Call,
  /** Returns if the group that ends here was called. */
  Return,
  Code,
  CodeAgain,
  Verb,
  VerbAgain,
  ScriptRun,
  Fail,
  Succeed,
}

// Registers are saved and restored in pairs. These outlast a recursion.
export const OBJECTS = 0;
export const FRAME = 1;
/** `$^R` */
export const RESULT = 2;
/** The height of the save stack that the code blocks passed so far have left. */
export const LOCALS = 3;
export const MARK = 4;
export const OFFSETS = 6;
/** From here on, the registers are a recursion's own. */
export const FIRST_GROUP = 8;

export const UNPREDICTABLE: bigint = ANY_START | MAY_END;

/** One instruction of the backtracking machine. All have the same fields, which keeps the machine's loop fast. */
export class Step {
  next: Step = this;
  other: Step = this;
  register = 0;
  min = 0;
  max = 0;
  text = "";
  node: Node | Condition = EMPTY;
  /** The set's members below 256. */
  table: Uint8Array = NO_TABLE;
  /** What must come next for this step to lead anywhere, by character, with 256 for any above. */
  guard: Uint8Array | undefined = undefined;
  set: CharacterSet | undefined = undefined;
  private run: RegExp | undefined = undefined;
  private wide: Map<number, boolean> | undefined = undefined;

  constructor(
    readonly op: Op,
    readonly index: number,
    /** `guard` as a mask. */
    public starts: bigint,
  ) {}

  hasWide(code: number): boolean {
    this.wide ??= new Map();
    let member = this.wide.get(code);
    if (member === undefined) this.wide.set(code, (member = contains(this.set as CharacterSet, code)));
    return member;
  }

  /** The end of a run of the set's members below 256. */
  skipBytes(characters: string, position: number): number {
    this.run ??= new RegExp(`${maskClass(bytesOf(this.set as CharacterSet))}*`, "y");
    this.run.lastIndex = position;
    this.run.test(characters);
    return this.run.lastIndex;
  }

  /** Sets up `guard`, for a step that the machine asks `admits` about. */
  guarded(): this {
    if (this.guard || this.starts & MAY_END) return this;
    this.guard = new Uint8Array(257);
    this.guard.set(tableOf(this.starts));
    this.guard[256] = this.starts & WIDE ? 1 : 0;
    return this;
  }

  admits(characters: string, position: number): boolean {
    const { guard } = this;
    if (guard === undefined) return true;
    return position < characters.length && guard[Math.min(characters.charCodeAt(position), 256)] === 1;
  }
}

const NO_TABLE = new Uint8Array(0);

export interface Program {
  readonly steps: readonly Step[];
  readonly entry: Step;
  readonly fail: Step;
  /** The first step of each group that is called. */
  readonly targets: ReadonlyMap<number, Step>;
  readonly groups: number;
  readonly registers: number;
  readonly memos: number;
}

/** The register of the group that closed last. The next holds the highest that closed. */
export function closedRegister(groups: number): number {
  return OFFSETS + 2 * (groups + 1);
}
