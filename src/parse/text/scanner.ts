import { decodeUtf8, sequenceLength } from "../../../runtime/encodings/utf8.ts";
import { hasFeature } from "../../../runtime/symbols/features.ts";
import { HINT_UTF8, type Pragmas } from "../../../runtime/values/site.ts";
import type { Unit } from "../../ast/index.ts";
import type { CompileTime } from "../compile-time.ts";
import { afterBlanks, endOfLine, isLetter, isWordCharacter, isWordStart, matchAt } from "./characters.ts";
import { type Excerpt, Source } from "./source.ts";

const LINE_DIRECTIVE = /#[ \t]*line[ \t]+(0|[1-9]\d*)(?:[ \t]+(?:"([^"\n]*)"|(\S+)))?[ \t\r\f]*(?=\n|$)/y;
const END_MARKER = /__(?:END|DATA)__(?![\w]|::|[ \t]*=>)/y;
const BYTE_ORDER_MARK = "\xef\xbb\xbf";
const CONFLICT_MARKER = /<{7}|={7}|>{7}/y;
const POD_END = /\n=cut(?![A-Za-z])/g;

// These patterns stand in functions, since making them takes a millisecond.

function isIdentifierStart(character: string): boolean {
  return /^(?=\p{XID_Start})[\p{Alphabetic}]/u.test(character);
}

function isIdentifierPart(character: string): boolean {
  return /^(?=\p{XID_Continue})[\p{Alphabetic}\p{M}\p{Nd}\p{Pc}]/u.test(character);
}

/**
 * The position in the text, and the pieces that read the same everywhere: space, comments, POD and words. There is no
 * token stream, since only the grammar knows whether `/`, `%` or `<` starts a term.
 */
export abstract class Scanner {
  source: Source;
  text: string;
  at = 0;
  /** The program, while what its switches put before it is being read, and what they put after it. */
  upcoming: Source | undefined;
  epilogue = "";
  data: Unit["data"] = undefined;
  prose: Unit["prose"] = undefined;
  /** The word that was last peeked at, since several rules ask for each. */
  private word = "";
  private wordAt = -1;

  constructor(
    unit: Excerpt,
    readonly compileTime: CompileTime,
  ) {
    this.source = new Source(unit, undefined, "code");
    this.text = unit.text;
  }

  get pragmas(): Pragmas {
    return this.compileTime.pragmas;
  }

  /** The position as an offset in the unit. */
  get offset(): number {
    return this.source.offset + this.at;
  }

  get line(): number {
    return this.source.lineAt(this.at);
  }

  hasHint(hint: number): boolean {
    return (this.compileTime.pragmas.hints & hint) !== 0;
  }

  hasFeature(name: string): boolean {
    return hasFeature(this.compileTime.pragmas, name);
  }

  /** The character `ahead` of the position, without skipping space. Empty past the end. */
  look(ahead = 0): string {
    return this.characterAt(this.at + ahead);
  }

  code(ahead = 0): number {
    return this.codeAt(this.at + ahead);
  }

  /** One read out of bounds would make V8 give up its fast path for every later read. */
  characterAt(at: number): string {
    return at >= 0 && at < this.text.length ? this.text[at] : "";
  }

  codeAt(at: number): number {
    return at >= 0 && at < this.text.length ? this.text.charCodeAt(at) : 0;
  }

  match(pattern: RegExp): RegExpExecArray | null {
    return matchAt(pattern, this.text, this.at);
  }

  /** Moves to the next token and gives the code of its first character, or 0 at the end. */
  peekCode(): number {
    const code = this.codeAt(this.at);
    if (code > 32 && code !== 35) return code;
    this.skipSpace();
    return this.codeAt(this.at);
  }

  /** Moves to the next token and gives its first character. */
  peek(): string {
    const code = this.peekCode();
    return code === 0 ? "" : String.fromCharCode(code);
  }

  sees(token: string): boolean {
    return this.peekCode() === token.charCodeAt(0) && (token.length === 1 || this.text.startsWith(token, this.at));
  }

  eat(token: string): boolean {
    if (!this.sees(token)) return false;
    this.at += token.length;
    return true;
  }

  seesWord(word: string): boolean {
    return this.sees(word) && this.wordEnd(this.at) === this.at + word.length;
  }

  eatWord(word: string): boolean {
    if (!this.seesWord(word)) return false;
    this.at += word.length;
    return true;
  }

  startsWord(at = this.at): boolean {
    const code = this.codeAt(at);
    return code >= 128 ? isIdentifierStart(this.wideCharacter(at)) : isWordStart(code);
  }

  /** The end of the run of word characters at `from`. */
  wordEnd(from: number): number {
    const text = this.text;
    let at = from;
    while (at < text.length) {
      const code = text.charCodeAt(at);
      if (isWordCharacter(code)) at++;
      else if (code >= 128 && isIdentifierPart(this.wideCharacter(at))) at += this.characterLength(at);
      else break;
    }
    return at;
  }

  /** The next token if it is a word, up to any package separator. It is not consumed. */
  peekWord(): string {
    this.peek();
    if (!this.startsWord()) return "";
    if (this.at !== this.wordAt) {
      this.word = this.text.slice(this.at, this.wordEnd(this.at));
      this.wordAt = this.at;
    }
    return this.word;
  }

  /** Whether bytes in the text stand for UTF-8. */
  get decodes(): boolean {
    return !this.source.characters && this.hasHint(HINT_UTF8);
  }

  characterLength(at: number): number {
    if (this.codeAt(at) < 128) return 1;
    if (this.decodes) return sequenceLength(this.text.charCodeAt(at));
    return (this.text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
  }

  /** The character at `at` when the source is Unicode, and otherwise nothing. */
  wideCharacter(at: number): string {
    const written = this.text.slice(at, at + this.characterLength(at));
    return this.source.characters ? written : this.decodes ? (decodeUtf8(written) ?? "") : "";
  }

  /** Reads `excerpt` with `read`, then goes on from here. */
  within<T>(excerpt: Excerpt, inside: Source["inside"], read: () => T): T {
    const { source, text } = this;
    source.resumeAt = this.at;
    this.source = new Source(excerpt, source, inside);
    this.text = excerpt.text;
    this.at = 0;
    this.wordAt = -1;
    const result = read();
    this.source.renumberParent();
    this.wordAt = -1;
    this.source = source;
    this.text = source.inside === "string" ? source.text : text;
    this.at = source.resumeAt;
    return result;
  }

  /** Moves from the start of a line past whatever has meaning only there. */
  enterLine(): void {
    for (;;) {
      const first = this.look();
      if (first === "#") this.readLineDirective();
      else if (first === "_") this.readEndMarker();
      else if (first === "<" || first === "=" || first === ">") this.readConflictMarker();
      if (first !== "=" || !this.startsPod()) return;
      const start = this.at;
      POD_END.lastIndex = start;
      this.at = POD_END.test(this.text) ? endOfLine(this.text, POD_END.lastIndex) + 1 : this.text.length;
      this.at = Math.min(this.at, this.text.length);
      if (!this.source.parent) this.prose?.set(start, this.at);
    }
  }

  /** Ends the text if `__END__` or `__DATA__` stands here. */
  readEndMarker(): boolean {
    const marker = this.match(END_MARKER)?.[0];
    if (!marker || this.source.parent) return false;
    const offset = Math.min(this.source.afterNewline(endOfLine(this.text, this.at)), this.text.length);
    this.data = {
      marker: marker === "__END__" ? marker : "__DATA__",
      package: this.pragmas.package,
      text: this.text.slice(offset),
      offset,
      utf8: this.hasHint(HINT_UTF8),
    };
    this.text = this.text.slice(0, this.at);
    return true;
  }

  /** Starts on a text, past any byte-order mark. */
  enter(source: Source): void {
    this.wordAt = -1;
    this.source = source;
    this.text = source.text;
    this.at = source.text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
    this.enterLine();
  }

  /** At the end of the text: goes on to what follows it, if anything does. */
  private enterUpcoming(): boolean {
    const { upcoming, epilogue } = this;
    if (this.source.parent || !(upcoming || epilogue)) return false;
    this.upcoming = undefined;
    if (upcoming) this.enter(upcoming);
    else {
      // The grammar looks ahead and comes back, so this must be part of the same text.
      this.text += `\n${epilogue}`;
      this.epilogue = "";
    }
    return true;
  }

  private skipComment(): void {
    const start = this.at;
    this.at = endOfLine(this.text, start);
    // Looking ahead may pass over a `#` that then turns out to be a delimiter, but never one after a blank.
    if (this.prose && !this.source.parent && this.text.charCodeAt(start - 1) <= 32) this.prose.set(start, this.at);
  }

  private skipSpace(): void {
    while (this.at < this.text.length || this.enterUpcoming()) {
      if (this.at >= this.text.length) continue;
      const code = this.text.charCodeAt(this.at);
      if (code === 10) {
        this.at = this.source.afterNewline(this.at);
        this.enterLine();
      } else if (code === 32) this.at = afterBlanks(this.text, this.at + 1);
      else if ((code >= 9 && code <= 13) || code === 0) this.at++;
      else if (code === 35) this.skipComment();
      else if (code === 4 || code === 26) this.text = this.text.slice(0, this.at);
      else return;
    }
  }

  /** Right after a variable, `=word` at the start of a line assigns. */
  private startsPod(): boolean {
    if (!isLetter(this.code(1))) return false;
    if (!isWordCharacter(this.code(-2))) return true;
    const previousLine = this.text.slice(this.text.lastIndexOf("\n", this.at - 2) + 1, this.at - 1);
    return !/^[^#]*[$@%]\w+$/.test(previousLine);
  }

  protected abstract refuseConflictMarker(marker: string): void;

  private readConflictMarker(): void {
    const marker = this.match(CONFLICT_MARKER)?.[0];
    if (!marker) return;
    if (this.at >= this.source.directivesSeen) this.refuseConflictMarker(marker);
    this.at = endOfLine(this.text, this.at);
    this.source.directivesSeen = Math.max(this.source.directivesSeen, this.at);
  }

  private readLineDirective(): void {
    if (this.at < this.source.directivesSeen) return;
    const directive = this.match(LINE_DIRECTIVE);
    if (!directive) return;
    const end = this.at + directive[0].length;
    this.source.directivesSeen = end;
    this.source.renumber(end + 1, Number(directive[1]));
    const file = directive[2] || directive[3];
    if (file) this.compileTime.pragmas = { ...this.pragmas, file };
  }
}
