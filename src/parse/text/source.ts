/** Text cut out of the source: the inside of a quote, or the body of a here-document. */
export interface Excerpt {
  text: string;
  /** Where the text starts in the unit. */
  offset: number;
  line: number;
  /** The text is characters, not bytes. */
  characters: boolean;
}

/** A text being parsed: the unit itself, or an excerpt whose inside is code or interpolates. */
export class Source {
  text: string;
  readonly offset: number;
  readonly characters: boolean;
  /** Where parsing goes on in this text once the excerpt cut from it is done. */
  resumeAt = 0;
  /** The newline after which the bodies of here-documents stand, and where they end. */
  heredocNewline = -1;
  heredocEnd = -1;
  /** Lines before this offset have been searched for `#line` and for conflict markers. */
  directivesSeen = 0;
  /** The same for characters that are not ASCII. */
  asciiChecked = 0;

  /** Each `#line`: where it takes effect, and what it adds to the count of newlines. */
  private readonly renumberings: { from: number; shift: number }[];
  /** The line that was last asked for, from which the next is found by walking. */
  private newlines = 0;
  private lineStart = 0;
  private lineEnd = -1;

  constructor(
    excerpt: Excerpt,
    readonly parent: Source | undefined,
    readonly inside: "code" | "string" | "pattern",
  ) {
    this.text = excerpt.text;
    this.offset = excerpt.offset;
    this.characters = excerpt.characters;
    this.renumberings = [{ from: 0, shift: excerpt.line }];
  }

  lineAt(at: number): number {
    let index = this.renumberings.length - 1;
    while (index > 0 && this.renumberings[index].from > at) index--;
    return this.newlinesBefore(at) + this.renumberings[index].shift;
  }

  renumber(from: number, line: number): void {
    this.renumberings.push({ from, shift: line - this.newlinesBefore(from) });
  }

  /** A `#line` inside a quote also numbers the lines after the quote. */
  renumberParent(): void {
    const { parent, text } = this;
    if (parent && this.directivesSeen > 0)
      parent.renumber(this.offset - parent.offset + text.length, this.lineAt(text.length));
  }

  /** Where reading goes on after the newline at `newline`. */
  afterNewline(newline: number): number {
    return newline === this.heredocNewline ? this.heredocEnd : newline + 1;
  }

  replaceFrom(at: number, rest: string): void {
    this.newlinesBefore(Math.max(at - 1, 0));
    this.text = this.text.slice(0, at) + rest;
    this.lineEnd = -1;
  }

  private newlinesBefore(at: number): number {
    while (at < this.lineStart) {
      this.lineEnd = this.lineStart - 1;
      this.lineStart = this.lineEnd === 0 ? 0 : this.text.lastIndexOf("\n", this.lineEnd - 1) + 1;
      this.newlines--;
    }
    for (;;) {
      if (this.lineEnd < 0) {
        const newline = this.text.indexOf("\n", this.lineStart);
        this.lineEnd = newline < 0 ? 2 ** 30 - 1 : newline;
      }
      if (at <= this.lineEnd) return this.newlines;
      this.lineStart = this.lineEnd + 1;
      this.lineEnd = -1;
      this.newlines++;
    }
  }
}
