import { fail } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { charactersOf, type Utf8String } from "../values/text.ts";
import type { Text } from "../values/value.ts";
import { type Engine, type Match, type Outline, Pattern, Regex } from "./regex.ts";
import { splitsPair } from "./subject.ts";

declare module "../values/hooks.ts" {
  interface Hooks {
    /** Takes over when the host's RegExp runs out of stack, in a program that links the backtracking engine. */
    fallbackEngine?: (regex: Regex, flagged: boolean) => Engine;
  }
}

/** What spares the host some work. Apart from `run` and `last`, these hold for subjects of bytes only. */
export interface Shortcuts {
  /**
   * It starts with a loop, as `.*x` does. If it fails where a run of that set starts, it fails all along the run.
   * A number is the length of subject from which that is worth heeding.
   */
  readonly run?: boolean | number;
  /** It ends with `$`, and every match lies within this many of the last units. */
  readonly last?: number;
  /** The set that a match starts with, at `\G` or `^`. */
  readonly first?: string;
  /** The pattern is no more than one of `first` and then a run of this set, as most tokens are. */
  readonly tail?: string;
  /** The set that a match ends with, before `$`. */
  readonly ending?: string;
  /** It never matches the empty string. */
  readonly solid?: boolean;
  /** It starts with `^`. */
  readonly atStart?: boolean;
  /** The length of every match. */
  readonly width?: number;
  /** For each group in turn, how far it always lies from the start and from the end of the match. */
  readonly margins?: readonly number[];
}

export type ByteSets = Pick<Shortcuts, "first" | "tail" | "ending">;

/** How to read the results of a pattern's translation. Most translations need none of it. */
export interface Layout extends Shortcuts {
  /** The pattern began with `\G`. */
  readonly sticky?: boolean;
  /** The RegExp's group for each of Perl's from 1 up, where the translation added groups. */
  readonly slots?: readonly number[];
  /** The RegExp's group that holds what comes before `\K`. */
  readonly kept?: number;
  /** The groups in the order of their closing parentheses, where they nest. */
  readonly closing?: readonly number[];
  /** How many characters before the match it can look at, if more than one. */
  readonly reach?: number;
}

const WORD = "\\p{Alpha}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_C}";
const UNICODE_ESCAPES: Readonly<Record<string, string>> = {
  "\\w": `[${WORD}]`,
  "\\W": `[^${WORD}]`,
  "\\d": "\\p{Nd}",
  "\\D": "\\P{Nd}",
  "\\s": "\\p{White_Space}",
  "\\S": "\\P{White_Space}",
  "\\b": `(?:(?<=[${WORD}])(?![${WORD}])|(?<![${WORD}])(?=[${WORD}]))`,
  "\\B": `(?:(?<=[${WORD}])(?=[${WORD}])|(?<![${WORD}])(?![${WORD}]))`,
};

/** In a translation for flagged strings `\w` and its kin keep Perl's meaning, which makes emitted code short. */
export function withUnicodeEscapes(source: string): string {
  const inBrackets = (found: string): string => (found === "\\w" ? WORD : (UNICODE_ESCAPES[found] ?? found));
  return source.replace(
    /\\.|\[(?:\\.|[^\]])*/g,
    (found) => UNICODE_ESCAPES[found] ?? found.replace(/\\./g, inBrackets),
  );
}

const LEADING_SET = /^\(?([.\w]|\\[wdsWDS]|\[(?:\\.|[^\]])*\])[*+{]/;

/** A token longer than this is left to the host, which is slower to start but faster under way. */
const SHORT_TOKEN = 12;

const LONG_SUBJECT = 10_000;

/** Whether the last byte, or the one before a final newline, is in the set. */
function endsIn(bytes: string, set: Uint8Array): boolean {
  const last = bytes.length - 1;
  if (last < 0) return false;
  const code = bytes.charCodeAt(last);
  return set[code] === 1 || (code === 10 && last > 0 && set[bytes.charCodeAt(last - 1)] === 1);
}

function membersOf(set: string): Uint8Array {
  const members = new RegExp(set, "s");
  return new Uint8Array(256).map((_, code) => Number(members.test(String.fromCharCode(code))));
}

function fallbackFor(regex: Regex, subject: Text): Engine {
  return (
    hooks.fallbackEngine?.(regex, typeof subject !== "string") ??
    fail("Complex regular subexpression recursion limit exceeded")
  );
}

/** Runs a translated pattern on the host's RegExp. */
export class NativeEngine implements Engine {
  private readonly source: string;
  private readonly flags: string;
  private readonly regexp: RegExp;
  /** For a search from the start of the subject. */
  private readonly opening: RegExp;
  private readonly openingFrom: number;
  private readonly last: number;
  readonly sticky: boolean;
  readonly slots: readonly number[] | undefined;
  readonly kept: number | undefined;
  first: Uint8Array | undefined = undefined;
  private tail: Uint8Array | undefined = undefined;
  private ending: Uint8Array | undefined = undefined;
  /** Counts down to the search from which those three pay for their making. */
  private untilTables = 32;
  readonly atStart: boolean;
  readonly width: number;
  readonly margins: readonly number[] | undefined;
  private readonly repeatsAlike: boolean;
  private readonly variants = new Map<string, RegExp>();
  /** Set once a match's text was asked for. Until then `test` spares the host from making it. */
  private eager = false;
  private refused = false;

  constructor(
    source: string,
    flagged: boolean,
    readonly layout: Layout,
    private readonly byteSets: () => ByteSets = () => layout,
  ) {
    const { sticky = false } = layout;
    const run = layout.run && LEADING_SET.exec(source)?.[1];
    const complete = (text: string): string => (flagged ? withUnicodeEscapes(text) : text);
    this.source = complete(source);
    this.flags = flagged ? "su" : "s";
    this.sticky = sticky;
    this.slots = layout.slots;
    this.kept = layout.kept;
    this.regexp = new RegExp(this.source, this.flags + (sticky ? "y" : "g"));
    this.opening = run ? new RegExp(complete(`(?<!${run})`) + this.source, `${this.flags}g`) : this.regexp;
    this.openingFrom = Number(layout.run ?? 0);
    this.last = layout.last ?? 2 ** 29;
    const { atStart, width, margins }: Shortcuts = flagged ? {} : layout;
    if (flagged) this.untilTables = 0;
    this.atStart = atStart === true;
    this.width = width ?? -1;
    this.margins = margins;
    // After an empty match the host goes on otherwise than perl, and it would split at the group that makes a part atomic.
    const isSolid = layout.solid || this.width > 0;
    this.repeatsAlike = isSolid && !sticky && layout.kept === undefined && !source.includes("(?=(");
  }

  search(regex: Regex, subject: Text, from: number, anchor: number, advance: boolean): Match | undefined {
    if (!this.refused) {
      try {
        const start = this.sticky ? anchor : from;
        if (advance) return this.searchOnward(regex, subject, from);
        return typeof subject === "string"
          ? this.find(regex, subject, subject, start)
          : this.findWide(regex, subject, start);
      } catch (error) {
        this.giveUp(error);
      }
    }
    return fallbackFor(regex, subject).search(regex, subject, from, anchor, advance);
  }

  private giveUp(error: unknown): void {
    // The host finds a RegExp too large only when it first runs it.
    if (error instanceof SyntaxError) this.refused = true;
    else if (!(error instanceof RangeError)) throw error;
  }

  /** The host tries assertions between the halves of a surrogate pair too. */
  private findWide(regex: Regex, subject: Utf8String, from: number): Match | undefined {
    const match = this.find(regex, subject, subject.characters, from);
    if (match === undefined || !splitsPair(subject.characters, match.end)) return match;
    return this.sticky ? undefined : this.findWide(regex, subject, match.end + 1);
  }

  forWhole(bytes: string): RegExp | undefined {
    // The host's stack may not last through a long subject.
    return this.repeatsAlike && bytes.length < LONG_SUBJECT && !this.refused ? this.regexp : undefined;
  }

  private makeTables(): void {
    const { first, tail, ending } = this.byteSets();
    [this.first, this.tail, this.ending] = [first, tail, ending].map((set) =>
      set === undefined ? set : membersOf(set),
    );
  }

  /** The end of a short token, -1 if there is none, or 0 if the host must tell. */
  private tokenEnd(bytes: string, from: number, first: Uint8Array): number {
    if (from >= bytes.length || first[bytes.charCodeAt(from)] === 0 || (this.atStart && from > 0)) return -1;
    const { tail } = this;
    if (tail === undefined) return 0;
    for (let end = from + 1; end <= from + SHORT_TOKEN; end++)
      if (end === bytes.length || tail[bytes.charCodeAt(end)] === 0) return end;
    return 0;
  }

  private find(regex: Regex, subject: Text, characters: string, from: number): Match | undefined {
    if (this.untilTables > 0 && --this.untilTables === 0) this.makeTables();
    if (this.ending !== undefined && !endsIn(characters, this.ending)) return undefined;
    const { literal } = regex;
    let end = this.first === undefined ? 0 : this.tokenEnd(characters, from, this.first);
    if (literal !== undefined && literal !== "" && !this.sticky) {
      const start = characters.indexOf(literal, from);
      end = start < 0 ? -1 : start + literal.length;
    }
    let found: RegExpExecArray | null | undefined;
    if (end === 0) {
      if (characters.length - from > this.last) from = characters.length - this.last;
      const regexp = from === 0 && characters.length >= this.openingFrom ? this.opening : this.regexp;
      regexp.lastIndex = from;
      if (this.eager ? (found = regexp.exec(characters)) === null : !regexp.test(characters)) return undefined;
      end = regexp.lastIndex;
    }
    return end < 0 ? undefined : new NativeMatch(this, regex, subject, from, end, found as RegExpExecArray | undefined);
  }

  private searchOnward(regex: Regex, subject: Text, from: number): Match | undefined {
    const characters = charactersOf(subject);
    if (from >= characters.length) return undefined;
    const first = this.search(regex, subject, from, from, false);
    if (first === undefined || first.end > from) return first;
    const found = this.execNonEmpty(characters, from, "y");
    if (found !== null) return new NativeMatch(this, regex, subject, from, from + found[0].length, found);
    const next = from + (splitsPair(characters, from + 1) ? 2 : 1);
    return this.sticky ? undefined : this.search(regex, subject, next, next, false);
  }

  private variant(suffix: string, flags: string): RegExp {
    let regexp = this.variants.get(flags + suffix);
    if (!regexp)
      this.variants.set(flags + suffix, (regexp = new RegExp(`(?:${this.source})${suffix}`, this.flags + flags)));
    return regexp;
  }

  /** A RegExp can tell an offset only by its distance from the start, so the subject is cut shortly before `at`. */
  private execNonEmpty(characters: string, at: number, flags: string): RegExpExecArray | null {
    let cut = at;
    let distance = 0;
    for (; cut > 0 && distance <= (this.layout.reach ?? 1); distance++) cut -= splitsPair(characters, cut - 1) ? 2 : 1;
    const regexp = this.variant(`(?<!^.{${distance}})`, flags);
    regexp.lastIndex = at - cut;
    const found = regexp.exec(characters.slice(cut));
    if (found) found.index = at;
    return found;
  }

  /** Repeats a successful search, for its text. */
  exec(characters: string, from: number): RegExpExecArray {
    this.eager = true;
    const regexp = from === 0 && characters.length >= this.openingFrom ? this.opening : this.regexp;
    regexp.lastIndex = from;
    return regexp.exec(characters) as RegExpExecArray;
  }

  /** Repeats a match for the offsets of its groups, which cost three times the match itself. */
  offsetsOf(characters: string, found: RegExpExecArray, groups: number): number[] {
    const regexp = this.variant("", "dy");
    regexp.lastIndex = found.index;
    let again = regexp.exec(characters) as RegExpExecArray;
    if (again[0] !== found[0]) again = this.execNonEmpty(characters, found.index, "dy") as RegExpExecArray;
    const indices = again.indices as [number, number][];
    const shift = found.index - indices[0][0];
    const offsets: number[] = [];
    for (let group = 1; group <= groups; group++)
      offsets.push(...(indices[this.slots?.[group - 1] ?? group]?.map((offset) => offset + shift) ?? [-1, -1]));
    return offsets;
  }
}

class NativeMatch implements Match {
  private located: number[] | undefined = undefined;

  constructor(
    private readonly engine: NativeEngine,
    readonly regex: Regex,
    readonly subject: Text,
    private readonly from: number,
    readonly end: number,
    private found: RegExpExecArray | undefined,
  ) {}

  /** @inline */
  private result(): RegExpExecArray {
    return (this.found ??= this.engine.exec(charactersOf(this.subject), this.from));
  }

  start(): number {
    const { kept, sticky, atStart, width } = this.engine;
    if (kept !== undefined) return this.result().index + this.result()[kept].length;
    if (sticky || atStart) return this.from;
    return width < 0 ? this.result().index : this.end - width;
  }

  isEmpty(): boolean {
    return this.start() === this.end;
  }

  capture(group: number): string | undefined {
    if (group > this.regex.groups) return undefined;
    const { found } = this;
    return found !== undefined && group > 0 && this.engine.slots === undefined ? found[group] : this.cutOut(group);
  }

  private cutOut(group: number): string | undefined {
    if (group === 0) return charactersOf(this.subject).slice(this.start(), this.end);
    const { slots, margins } = this.engine;
    if (margins !== undefined && this.found === undefined)
      return (this.subject as string).slice(this.start() + margins[2 * group - 2], this.end - margins[2 * group - 1]);
    return this.result()[slots === undefined ? group : slots[group - 1]];
  }

  offsets(): number[] {
    const { groups } = this.regex;
    this.located ??= [
      this.start(),
      this.end,
      ...(groups > 0 ? this.engine.offsetsOf(charactersOf(this.subject), this.result(), groups) : []),
    ];
    return this.located;
  }

  lastClosed(): number {
    const { closing } = this.engine.layout;
    return closing?.findLast((group) => this.capture(group) !== undefined) ?? this.highestClosed();
  }

  highestClosed(): number {
    let group = this.regex.groups;
    while (group > 0 && this.capture(group) === undefined) group--;
    return group;
  }
}

/** What the compiler works out of a literal pattern, besides the RegExp for byte strings. */
export interface Translated extends Outline, Layout {
  /** The RegExp's source for flagged strings, where it differs. */
  readonly characters?: string;
}

/** A literal pattern that was translated when compiling, so that the program needs no pattern parser. */
export function nativePattern(source: Text, flags: string, bytes: RegExp, details: Translated = {}): Pattern {
  const engineFor = (flagged: boolean): Engine =>
    new NativeEngine((flagged && details.characters) || bytes.source, flagged, details);
  return new Pattern(new Regex(source, flags.replace(/[gc]/g, ""), details, engineFor), flags);
}
