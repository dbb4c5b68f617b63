import { fail } from "../../values/errors.ts";
import type { Category } from "../../values/warning-categories.ts";
import { warnIf } from "../../values/warnings.ts";
import type { Folding } from "../sets/folding.ts";
import type { Rules } from "../sets/posix.ts";
import type { Node } from "./tree.ts";

export type Charset = "d" | "l" | "u" | "a" | "aa";

export interface Modifiers {
  ignoreCase: boolean;
  multiline: boolean;
  singleLine: boolean;
  /** 1 for `/x`, 2 for `/xx`. */
  extended: number;
  noCapture: boolean;
  charset: Charset;
}

export function modifiersFrom(flags: string): Modifiers {
  return {
    ignoreCase: flags.includes("i"),
    multiline: flags.includes("m"),
    singleLine: flags.includes("s"),
    extended: flags.includes("x") ? flags.split("x").length - 1 : 0,
    noCapture: flags.includes("n"),
    charset: (flags === "" ? "d" : /a.*a/.test(flags) ? "aa" : (/[alu]/.exec(flags)?.[0] ?? "d")) as Charset,
  };
}

export function flagsOf({ charset, multiline, singleLine, ignoreCase, extended, noCapture }: Modifiers): string {
  const switches = [
    multiline && "m",
    singleLine && "s",
    ignoreCase && "i",
    "x".repeat(Math.min(extended, 2)),
    noCapture && "n",
  ];
  return (charset === "d" ? "" : charset) + switches.filter(Boolean).join("");
}

export interface Options {
  /** Whether `/d` means Unicode rules: the pattern or the subject is flagged, or the pattern asks for them. */
  readonly unicode: boolean;
  /** Whether `/l` means Unicode rules. */
  readonly utf8Locale?: boolean;
  /** The package in which user-defined properties are looked up. */
  readonly home: string;
  /** The code block that starts at an offset. It dies if there may be none. */
  blockAt(offset: number): { readonly length: number };
  /** The first reading gives the warnings. A later one is for matching, and can wait no longer for a property. */
  readonly first: boolean;
}

const PATTERN_SPACE = /[\t-\r \x85\u200e\u200f\u2028\u2029]+|#[^\n]*\n?/y;

/** A place in a pattern's source, with what has been learned of the pattern so far. */
export class Scanner {
  index = 0;
  /** Inside `(?[ ])`, what is otherwise a warning is an error. */
  strict = false;
  depth = 0;
  lookDepth = 0;
  /** The number of the last group that was opened, which `(?|...)` sets back. */
  opened = 0;
  groups = 0;
  readonly names = new Map<string, number[]>();
  /** Checks of references to groups, which may come later in the pattern. */
  readonly pending: (() => void)[] = [];
  /** Checks of their lengths, which can depend on those groups. */
  readonly lookbehinds: ((root: Node) => void)[] = [];
  dependsOnSubject = false;
  dependsOnLocale = false;
  wantsUnicode = false;
  /** Whether `qr` shows the `u` that the pattern asked for. Perl does so only if it had to start over. */
  showsUnicode = false;
  namesUserProperty = false;
  /** It names a code point above U+10FFFF, whose stand-in holds for this run only. */
  beyondUnicode = false;
  preserves = false;
  warns = false;
  openComment = false;

  constructor(
    readonly source: string,
    public modifiers: Modifiers,
    readonly options: Options,
  ) {}

  get done(): boolean {
    return this.index >= this.source.length;
  }

  peek(ahead = 0): string {
    return this.source[this.index + ahead] ?? "";
  }

  /** Takes one whole character. */
  next(): string {
    const character = this.done ? "" : String.fromCodePoint(this.source.codePointAt(this.index) as number);
    this.index += character.length;
    return character;
  }

  eat(text: string): boolean {
    if (!this.source.startsWith(text, this.index)) return false;
    this.index += text.length;
    return true;
  }

  /** `pattern` is sticky. */
  sees(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.index;
    return pattern.exec(this.source);
  }

  take(pattern: RegExp): RegExpExecArray | null {
    const found = this.sees(pattern);
    if (found) this.index += found[0].length;
    return found;
  }

  /** Skips comments, and under `/x` white space. */
  skipIgnored(extended: boolean = this.modifiers.extended > 0): void {
    for (;;) {
      if (this.eat("(?#")) {
        if (!this.take(/[^)]*\)/y)) this.failUnmarked("Sequence (?#... not terminated");
      } else {
        const skipped = extended && this.take(PATTERN_SPACE);
        if (!skipped) return;
        if (skipped[0][0] === "#" && !skipped[0].endsWith("\n")) this.openComment = true;
      }
    }
  }

  requireUnicode(): void {
    if (this.modifiers.charset !== "d") return;
    this.showsUnicode ||= this.dependsOnSubject && !this.wantsUnicode;
    this.wantsUnicode = true;
  }

  /** Which characters classes such as `\w` and `/i` know of here. */
  rules(): Rules {
    const { charset } = this.modifiers;
    if (charset === "l") {
      this.dependsOnLocale = true;
      return this.options.utf8Locale ? "unicode" : "locale";
    }
    if (charset === "d") this.dependsOnSubject = true;
    return charset === "u" || (charset === "d" && this.options.unicode) ? "unicode" : "ascii";
  }

  folding(): Folding | undefined {
    const { ignoreCase, charset } = this.modifiers;
    if (!ignoreCase) return undefined;
    if (charset === "aa") return "apart";
    return charset === "a" ? "unicode" : this.rules();
  }

  private marked(message: string, at: number): string {
    return `${message} in regex; marked by <-- HERE in m/${this.source.slice(0, at)} <-- HERE ${this.source.slice(at)}/`;
  }

  fail(message: string, at: number = this.index): never {
    fail(this.marked(message, at));
  }

  failUnmarked(message: string): never {
    fail(`${message} in regex m/${this.source.length > 127 ? `${this.source.slice(0, 117)}...` : this.source}/`);
  }

  warn(message: string, category: Category = "regexp", byDefault = false): void {
    this.warns = true;
    if (this.options.first) warnIf(category, this.marked(message, this.index), byDefault);
  }

  warnUnmarked(message: string): void {
    this.warns = true;
    if (this.options.first) warnIf("regexp", `${message} in regex m/${this.source}/`);
  }
}
