import type { EventName, Span, Switches } from "./options.ts";

// Recognises what starts with `<` by HTML::Parser's rules, which are not those of HTML5.

export interface Markup {
  readonly event: EventName;
  readonly end: number;
  readonly tokens: Span[];
  /** `<br/>` */
  readonly isEmpty?: boolean;
}

/** More input is needed to tell. */
export const UNFINISHED = "unfinished";

/** Undefined for what is only text. */
export type Recognition = Markup | typeof UNFINISHED | undefined;

const SPACE = /[\t-\r ]*/y;
const STRICT_NAME = /(?:[A-Za-z_:][\w.:-]*)?/y;
const WORD = /[^\t-\r >]*/y;
const ATTRIBUTE = /[^\t-\r >][^\t-\r >=]*/y;
/** The same, where `/>` ends a tag. */
const WORD_IN_XML = /(?:[^\t-\r >/]|\/(?!>))*/y;
const ATTRIBUTE_IN_XML = /[^\t-\r >](?:[^\t-\r >=/]|\/(?!>))*/y;

export function isNameStart(character: string): boolean {
  return /[A-Za-z_:]/.test(character);
}

export class MarkupReader {
  text = "";
  private position = 0;

  constructor(private readonly switches: Switches) {}

  read(start: number): Recognition {
    const next = this.text.charAt(start + 1);
    this.position = start + 2;
    if (next === "") return UNFINISHED;
    if (next === "/") return this.endTag();
    if (next === "!") return this.exclamation();
    if (next === "?") return this.upTo(this.switches.xml_mode || this.switches.xml_pic ? "?>" : ">", "process");
    this.position--;
    if (isNameStart(next)) return this.startTag();
    return start + 2 < this.text.length ? undefined : UNFINISHED;
  }

  private get isStrict(): boolean | undefined {
    return this.switches.strict_names || this.switches.xml_mode;
  }

  private get isAtEnd(): boolean {
    return this.position >= this.text.length;
  }

  private take(pattern: RegExp): readonly [number, number] {
    const start = this.position;
    pattern.lastIndex = start;
    if (pattern.test(this.text)) this.position = pattern.lastIndex;
    return [start, this.position];
  }

  /** Skips white space, and gives the character after it. */
  private peek(): string {
    this.take(SPACE);
    return this.text.charAt(this.position);
  }

  private isQuote(character: string): boolean {
    return character === '"' || character === "'" || (character === "`" && this.switches.backquote === true);
  }

  /** From one delimiter to its twin, or to the end of the input. */
  private delimited(delimiter: string): Span {
    const start = this.position;
    const close = this.text.indexOf(delimiter, start + delimiter.length);
    this.position = close < 0 ? this.text.length : close + delimiter.length;
    return [start, this.position];
  }

  private upTo(closer: string, event: EventName): Recognition {
    const close = this.text.indexOf(closer, this.position);
    return close < 0 ? UNFINISHED : { event, end: close + closer.length, tokens: [[this.position, close]] };
  }

  private startTag(): Recognition {
    const allowsEmpty = this.switches.empty_element_tags || this.switches.xml_mode;
    const word = allowsEmpty ? WORD_IN_XML : WORD;
    const attribute = this.isStrict ? STRICT_NAME : allowsEmpty ? ATTRIBUTE_IN_XML : ATTRIBUTE;
    const tokens: Span[] = [this.take(this.isStrict ? STRICT_NAME : word)];
    for (let next = this.peek(); next !== ">"; next = this.peek()) {
      if (next === "") return UNFINISHED;
      if (next === "/" && allowsEmpty) {
        const after = this.text.charAt(this.position + 1);
        if (after === "") return UNFINISHED;
        if (after === ">") return { event: "start", end: this.position + 2, tokens, isEmpty: true };
      }
      const name = this.take(attribute);
      if (name[0] === name[1]) return undefined;
      if (this.peek() === "=") {
        this.position++;
        const opener = this.peek();
        tokens.push(name, this.isQuote(opener) ? this.delimited(opener) : this.take(word));
      } else tokens.push(name, undefined);
    }
    return { event: "start", end: this.position + 1, tokens };
  }

  private endTag(): Recognition {
    if (this.isAtEnd) return UNFINISHED;
    const name = this.take(this.isStrict ? STRICT_NAME : WORD);
    if (name[0] === name[1]) return this.namelessEndTag();
    if (this.switches.strict_end) this.take(SPACE);
    else this.skipJunk();
    if (this.isAtEnd) return UNFINISHED;
    return this.text[this.position] === ">" ? { event: "end", end: this.position + 1, tokens: [name] } : undefined;
  }

  private namelessEndTag(): Recognition {
    if (this.switches.strict_comment) return undefined;
    const start = this.position;
    this.skipJunk();
    return this.isAtEnd ? UNFINISHED : { event: "comment", end: this.position + 1, tokens: [[start, this.position]] };
  }

  /** In an end tag, a quote counts only after a blank or an equals sign. */
  private skipJunk(): void {
    const first = this.position;
    while (!this.isAtEnd && this.text[this.position] !== ">") {
      const character = this.text[this.position];
      const opens = /["']/.test(character) && (this.position === first || /[ =]/.test(this.text[this.position - 1]));
      if (opens) this.delimited(character);
      else this.position++;
    }
  }

  private exclamation(): Recognition {
    const start = this.position;
    const two = this.text.slice(start, start + 2);
    if (two === "" || two === "-") return UNFINISHED;
    if (two === "--") return this.switches.strict_comment ? this.strictComment() : this.comment();
    if (two[0] === ">") return { event: "comment", end: start + 1, tokens: [[start, start]] };
    const declaration = this.declaration();
    this.position = start;
    return declaration ?? (this.switches.strict_comment ? undefined : this.upTo(">", "comment"));
  }

  private comment(): Recognition {
    const closer = /--[\t-\r ]*>/g;
    closer.lastIndex = this.position + 2;
    const close = closer.exec(this.text);
    return close ? { event: "comment", end: closer.lastIndex, tokens: [[this.position + 2, close.index]] } : UNFINISHED;
  }

  /** Pairs of `--` enclose its parts, and only a `>` outside them ends it. */
  private strictComment(): Recognition {
    const tokens: Span[] = [];
    const outside = /--|>/g;
    for (;;) {
      outside.lastIndex = this.position;
      const found = outside.exec(this.text);
      if (!found) return UNFINISHED;
      if (found[0] === ">") return { event: "comment", end: outside.lastIndex, tokens };
      const close = this.text.indexOf("--", outside.lastIndex);
      if (close < 0) return UNFINISHED;
      tokens.push([outside.lastIndex, close]);
      this.position = close + 2;
    }
  }

  private declaration(): Recognition {
    const name = this.take(STRICT_NAME);
    if (name[0] === name[1]) return undefined;
    if (this.isAtEnd) return UNFINISHED;
    const keyword = this.text.slice(...name);
    if (!/^(?:DOCTYPE|ENTITY)$/.test(this.switches.xml_mode ? keyword : keyword.toUpperCase())) return undefined;
    const tokens: Span[] = [name];
    for (let next = this.peek(); next !== ">"; next = this.peek()) {
      if (next === "") return UNFINISHED;
      if (this.isQuote(next)) tokens.push(this.delimited(next));
      else if (this.text.startsWith("--", this.position)) tokens.push(this.delimited("--"));
      else if (next === "-" && this.position + 1 < this.text.length) return undefined;
      else tokens.push(this.take(WORD));
    }
    return { event: "declaration", end: this.position + 1, tokens };
  }
}
