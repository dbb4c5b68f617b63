import type { Code } from "../values/code.ts";
import { charactersOf } from "../values/text.ts";
import type { Text, Value } from "../values/value.ts";

// Offsets in this folder count UTF-16 units. `position.ts` turns them into characters for Perl code.

/** What the operators and variables need to know of a pattern, whichever engine runs it. */
export interface Outline {
  readonly groups?: number;
  readonly names?: readonly (readonly [name: string, groups: readonly number[]])[];
  /** It contains `\G`, or code, which can ask for `pos`. */
  readonly usesPosition?: boolean;
  /** The one string that it matches, if it is no more than that. */
  readonly literal?: string;
  /** It is a lone `^`, which `split` takes for `/^/m`. */
  readonly loneCaret?: boolean;
  /** It ends inside a `/x` comment, which a newline must close before it is interpolated. */
  readonly openComment?: boolean;
  /** It contains `(?p)`. */
  readonly preserves?: boolean;
  /** Its meaning depends on the running program: on a sub that defines a property, a stand-in character or the locale. */
  readonly bindsLate?: boolean;
}

export interface CodeBlock {
  readonly length: number;
  readonly code: Code;
  /** It has been through `qr`, which makes it a sub that `caller` sees. */
  readonly quoted?: boolean;
}

/** A pattern's code blocks, by their offsets in its source. */
export type CodeBlocks = ReadonlyMap<number, CodeBlock>;
export const NO_BLOCKS: CodeBlocks = new Map();

/** Evaluates Perl source in the scope of a pattern under `use re "eval"`, and lets its errors through. */
export type Evaluator = (source: Text) => Value;

export interface Engine {
  readonly first?: Uint8Array;
  /** A global RegExp with which the host can find all the matches in one step, if that gives what perl would. */
  forWhole?(bytes: string): RegExp | undefined;
  /** Finds the first match from `from` on. `anchor` is where `\G` holds. With `advance` it must end after `from`. */
  search(regex: Regex, subject: Text, from: number, anchor: number, advance: boolean): Match | undefined;
}

/** A compiled pattern. Perl's rules depend on whether the subject has the UTF8 flag, so it has an engine for each. */
export class Regex {
  readonly groups: number;
  readonly usesPosition: boolean;
  readonly literal: string | undefined;
  readonly isEmpty: boolean;
  private bytes: Engine | undefined = undefined;
  private characters: Engine | undefined = undefined;

  constructor(
    readonly source: Text,
    /** In the order in which `qr` shows them. */
    readonly modifiers: string,
    readonly outline: Outline,
    readonly engineFor: (flagged: boolean) => Engine,
    readonly blocks: CodeBlocks = NO_BLOCKS,
    /** For code in the text that a `(??{ })` block gives. */
    readonly evaluate?: Evaluator,
  ) {
    this.groups = outline.groups ?? 0;
    this.usesPosition = outline.usesPosition ?? false;
    this.literal = outline.literal;
    this.isEmpty = charactersOf(source) === "";
  }

  /** A copy that shares its engines. */
  with({ outline = this.outline, blocks = this.blocks, evaluate = this.evaluate }: Partial<Regex>): Regex {
    return new Regex(this.source, this.modifiers, outline, this.engineFor, blocks, evaluate);
  }

  /** The bytes that can come at `\G`, once that is known. Looking is cheaper than searching. */
  get first(): Uint8Array | undefined {
    return this.bytes?.first;
  }

  /** Undefined until bytes have been searched, and wherever the engine cannot. */
  forWhole(subject: Value): RegExp | undefined {
    return typeof subject === "string" && !this.usesPosition ? this.bytes?.forWhole?.(subject) : undefined;
  }

  search(subject: Text, from: number, anchor: number, advance: boolean): Match | undefined {
    const engine =
      typeof subject === "string" ? (this.bytes ??= this.engineFor(false)) : (this.characters ??= this.engineFor(true));
    return engine.search(this, subject, from, anchor, advance);
  }
}

/** A successful match. */
export interface Match {
  readonly regex: Regex;
  readonly subject: Text;
  readonly end: number;
  start(): number;
  isEmpty(): boolean;
  /** Only while a code block sees it: what an empty pattern stands for there. */
  repeated?(empty: Regex): Regex;
  /** Group 0 is the whole match. */
  capture(group: number): string | undefined;
  /** The start and end of each group in turn, -1 for one that is not set. */
  offsets(): ArrayLike<number>;
  /** The group that closed last, for `$^N`; 0 if none did. */
  lastClosed(): number;
  /** The highest group that closed, for `$+`; 0 if none did. */
  highestClosed(): number;
}

/** A regex with the flags of the operator that uses it. */
export class Pattern {
  readonly global: boolean;
  readonly keepsPosition: boolean;
  /** The regex's `first`, where a scanner's failing alternatives find it soonest. */
  first: Uint8Array | undefined = undefined;

  constructor(
    readonly regex: Regex,
    flags: string,
    /** Whether it stands for the last successful pattern, as an empty one does unless it came from `qr`. */
    readonly repeatsLast: boolean = regex.isEmpty,
  ) {
    this.global = flags.includes("g");
    this.keepsPosition = flags.includes("c");
  }
}
