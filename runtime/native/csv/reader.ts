import { decodeUtf8 } from "../../encodings/utf8.ts";
import { utf8 } from "../../values/text.ts";
import type { Text } from "../../values/value.ts";
import { internalBytes } from "../internal-bytes.ts";
import { END_OF_DATA } from "./diagnostics.ts";
import { BINARY, type Dialect, FAULTY, QUOTED } from "./dialect.ts";

export interface Field {
  bytes: string;
  flags: number;
}

export class CsvError {
  constructor(
    readonly code: number,
    /** In the latest line. */
    readonly position: number,
  ) {}
}

/** What follows a field. */
type Ending = "separator" | "record";

/** Reads one record. `nextLine` is missing for a string, which is all there is. */
export class RecordReader {
  readonly fields: Field[] = [];
  position = 0;
  /** The input ended, rather than a line. */
  reachedEnd = false;
  /** A carriage return alone ended it. */
  endedWithReturn = false;
  /** The input has the UTF8 flag. */
  isFlagged = false;
  private text = "";
  private bytes = "";
  private flags = 0;

  constructor(
    public dialect: Dialect,
    text: Text,
    readonly nextLine?: () => Text | undefined,
  ) {
    this.load(text);
  }

  get hasRest(): boolean {
    return this.position < this.text.length;
  }

  /** Of the latest line. */
  textFrom(position: number): Text {
    const bytes = this.text.slice(position);
    return this.isFlagged ? utf8(decodeUtf8(bytes) ?? bytes) : bytes;
  }

  private load(text: Text): void {
    this.text = internalBytes(text);
    this.position = 0;
    this.isFlagged ||= typeof text !== "string";
  }

  /** False at the end of the input. */
  private hasMore(): boolean {
    if (this.hasRest) return true;
    const line = this.reachedEnd ? undefined : this.nextLine?.();
    if (!line) this.reachedEnd = true;
    else this.load(line);
    return !this.reachedEnd;
  }

  /** With `verbatim`, a field never goes on to another line. */
  private fieldGoesOn(): boolean {
    return this.dialect.verbatim ? this.hasRest : this.hasMore();
  }

  private accept(mark: string): boolean {
    const isThere = mark !== "" && this.text.startsWith(mark, this.position);
    if (isThere) this.position += mark.length;
    return isThere;
  }

  private fail(code: number, back = 1): never {
    throw new CsvError(code, this.position - back);
  }

  /** Takes a line such as `sep=;`, which a spreadsheet may have put first, and gives the separator. */
  declaredSeparator(): string | undefined {
    const [line, separator] = (this.hasMore() && /^sep=([^\r\n]{1,16})\r?\n/i.exec(this.text)) || [""];
    this.position += line.length;
    return separator;
  }

  read(): void {
    const skipped = this.skipLines();
    // Empty lines at the very end make a row of no fields, and a comment there a row of one.
    if (skipped === "empty" && !this.hasMore()) return;
    if (!skipped && this.nextLine && !this.hasMore()) this.fail(END_OF_DATA, 0);
    for (let ending: Ending = "separator"; ending === "separator"; ) {
      [this.bytes, this.flags] = ["", 0];
      ending = this.field();
      this.fields.push({ bytes: this.bytes, flags: this.flags });
    }
  }

  /** Comments, and empty lines if they are to be skipped. Says which came last. */
  private skipLines(): "comment" | "empty" | undefined {
    const { comment, skip_empty_rows } = this.dialect;
    let skipped: "comment" | "empty" | undefined;
    while ((comment || skip_empty_rows) && this.hasMore()) {
      const start = this.position;
      this.skipBlanks();
      if (this.accept(comment)) {
        [this.position, skipped] = [this.text.length, "comment"];
        if (!this.nextLine && !this.dialect.binary) this.fail(2037);
        continue;
      }
      if (!skip_empty_rows || !this.lineEnd()) {
        this.position = start;
        break;
      }
      skipped = "empty";
    }
    return skipped;
  }

  private skipBlanks(): void {
    const { allow_whitespace, separator } = this.dialect;
    while (allow_whitespace && /[ \t]/.test(this.text.charAt(this.position)) && this.text[this.position] !== separator)
      this.position++;
  }

  /** Takes the end of a line. Where no `eol` is set, a carriage return with more after it may be one. */
  private lineEnd(): boolean {
    const { eol, verbatim } = this.dialect;
    const { text, position } = this;
    if (text.length === position + eol.length && (this.nextLine || !verbatim) && this.accept(eol)) return true;
    if (verbatim && this.flags & QUOTED) return this.accept("\n") || this.accept("\r\n");
    if (verbatim) return this.bytes === "" && (this.accept("\n") || (eol === "\r" && this.accept(eol)));
    if (this.accept("\n") || (eol !== "\r" && this.accept("\r\n"))) return true;
    if (text[position] !== "\r") return false;
    const next = text.charAt(position + 1);
    const isPlausible = this.nextLine !== undefined && /[\t\r -~]/.test(next);
    const ends = eol === "\r" || (eol === "" && isPlausible);
    this.endedWithReturn ||= ends;
    return ends && this.accept("\r");
  }

  private ending(): Ending | undefined {
    if (!(this.flags & QUOTED ? this.hasMore() : this.fieldGoesOn())) return "record";
    return this.accept(this.dialect.separator) ? "separator" : this.lineEnd() ? "record" : undefined;
  }

  private field(): Ending {
    this.skipBlanks();
    if (this.accept(this.dialect.quote)) return this.quoted();
    const ending = this.unquoted();
    if (this.dialect.allow_whitespace) this.bytes = this.bytes.replace(/[ \t]+$/, "");
    return ending;
  }

  private takePlain(): void {
    const { plain } = this.dialect;
    plain.lastIndex = this.position;
    if (!plain.test(this.text)) return;
    this.bytes += this.text.slice(this.position, plain.lastIndex);
    this.position = plain.lastIndex;
  }

  /** Without `binary`, what is not printable ASCII must have been decoded. */
  private takeOther(complaint: number): void {
    const code = this.text.charCodeAt(this.position);
    this.bytes += this.text[this.position++];
    if (code === 9 || (code >= 32 && code < 127)) return;
    this.flags |= BINARY;
    if (!this.dialect.binary && !(this.isFlagged && code > 127)) this.fail(complaint);
  }

  private unquoted(): Ending {
    const { dialect } = this;
    for (const start = this.position; ; ) {
      this.takePlain();
      const ending = this.ending();
      if (ending) return ending;
      const isFirst = this.position === start;
      if (!dialect.verbatim && this.accept("\r")) {
        if (!this.hasMore() && isFirst) return this.nextLine || dialect.binary ? "record" : this.fail(2037);
        this.fail(isFirst ? 2031 : 2032, isFirst || this.reachedEnd ? 1 : 0);
      } else if (this.accept(dialect.quote)) {
        if (!dialect.allow_loose_quotes) this.fail(2034, dialect.quote.length);
        this.flags |= FAULTY;
        this.bytes += dialect.quote;
      } else if (this.accept(dialect.escape)) {
        if (isFirst && !dialect.allow_unquoted_escape) continue;
        if (!this.hasMore()) this.fail(2035, 2);
        this.bytes += isFirst ? this.escaped() : this.text[this.position++];
      } else this.takeOther(this.text[this.position] === "\n" ? 2030 : 2037);
    }
  }

  /** After an escape character. */
  private escaped(): string {
    const { quote, separator, escape: escaper, allow_loose_escapes } = this.dialect;
    if (this.accept("0")) return "\0";
    const mark = [quote, separator, escaper].find((candidate) => this.accept(candidate));
    return mark ?? (allow_loose_escapes ? this.text[this.position++] : this.fail(2025));
  }

  private quoted(): Ending {
    const { dialect } = this;
    this.flags |= QUOTED;
    for (;;) {
      this.takePlain();
      if (!this.fieldGoesOn()) this.fail(2027);
      if (this.accept(dialect.quote)) {
        const ending = this.afterQuote();
        if (ending) return ending;
      } else if (this.accept(dialect.escape)) this.bytes += this.hasMore() ? this.escaped() : this.fail(2024, 2);
      else this.takeOther({ "\n": 2021, "\r": dialect.verbatim ? 2026 : 2022 }[this.text[this.position]] ?? 2026);
    }
  }

  /** Before a carriage return that is not the last of the text. */
  private isBeforeReturn(): boolean {
    return this.text[this.position] === "\r" && this.position + 1 < this.text.length;
  }

  /** Undefined if the quote did not close the field. */
  private afterQuote(): Ending | undefined {
    const { dialect } = this;
    const [start, isEscape] = [this.position, dialect.escape === dialect.quote];
    this.skipBlanks();
    const ending = this.ending();
    if (ending) return ending;
    if (dialect.allow_loose_quotes && !isEscape) this.position = start;
    if (isEscape && this.accept("0")) this.bytes += "\0";
    else if (isEscape && this.accept(dialect.quote)) this.bytes += dialect.quote;
    else if (isEscape && dialect.allow_loose_escapes) this.bytes += dialect.quote + this.text[this.position++];
    else if (isEscape) this.fail(2023, this.isBeforeReturn() ? 0 : 1);
    else if (dialect.allow_loose_quotes) this.bytes += dialect.quote;
    else if (this.text[this.position] === "\r") this.fail(2010, this.isBeforeReturn() ? 0 : 1);
    else this.fail(2011, 0);
    return undefined;
  }
}
