import { isNameStart, type Markup, MarkupReader, UNFINISHED } from "./markup.ts";
import type { EventName, Span, Switches } from "./options.ts";

/** What a scanner tells of the document. Spans count from the start of `source`. */
export interface Listener {
  /** Without a name, for the markup of marked sections. */
  report(event: EventName | undefined, source: string, start: number, end: number, tokens?: Span[]): void;
  /** An end tag that the document lacks. */
  imply(tag: string): void;
  /** The same, for one that is due before the next markup. */
  owe(tag: string): void;
  isCdata: boolean;
  isIgnoring: boolean;
  isAborted: boolean;
}

/** The elements that hold no markup, and whether entities too are mere text in them. */
const LITERAL_ELEMENTS = new Map([
  ["script", true],
  ["style", true],
  ["xmp", true],
  ["iframe", true],
  ["plaintext", true],
  ["title", false],
  ["textarea", false],
]);

/** The keywords of marked sections. Of those in force, the last in this list counts. */
const STATUSES = ["include", "rcdata", "cdata", "ignore"];
const [RCDATA, CDATA, IGNORE] = [1, 2, 3];
const NO_SECTION = -1;

const SECTION_START = /<!\[((?:[\t-\r ]|[A-Za-z_:][\w.:-]*(?![\w.:-])|--(?:(?!--).)*(?:--|$))*)(\[|-?$)/sy;

function isSpace(character: string): boolean {
  return character === " " || (character >= "\t" && character <= "\r");
}

/** Cuts a document, as its chunks arrive, into text and markup. */
export class Scanner {
  /** What has arrived and cannot be reported yet. */
  private text = "";
  private position = 0;
  private literalElement: string | undefined;
  private sections: number[] = [];
  private readonly reader: MarkupReader;

  constructor(
    private readonly switches: Switches,
    private readonly listener: Listener,
  ) {
    this.reader = new MarkupReader(switches);
  }

  get isHolding(): boolean {
    return this.position < this.text.length;
  }

  private get status(): number {
    return this.sections.at(-1) ?? NO_SECTION;
  }

  feed(chunk: string): void {
    this.text = this.reader.text = this.text.slice(this.position) + chunk;
    this.position = 0;
    this.scan();
  }

  /** Makes what it can of the unfinished rest. */
  finish(): void {
    while (this.isHolding && !this.listener.isAborted) {
      if (!this.reopenLiteral() && !this.closeComment()) this.emit("text", this.text.length);
      this.scan();
    }
  }

  reset(): void {
    this.text = "";
    this.position = 0;
    this.literalElement = undefined;
  }

  private emit(event: EventName | undefined, end: number, tokens?: Span[]): void {
    const start = this.position;
    this.position = end;
    this.listener.report(event, this.text, start, end, tokens);
  }

  private emitText(end: number): void {
    if (end > this.position) this.emit("text", end);
  }

  private scan(): void {
    while (this.isHolding && !this.listener.isAborted) {
      const isLiteralSection = this.status === RCDATA || this.status === CDATA;
      const advanced = this.literalElement ? this.literal() : isLiteralSection ? this.section() : this.content();
      if (!advanced) return;
    }
  }

  private literal(): boolean {
    const tag = this.literalElement as string;
    if (tag === "plaintext" && !this.switches.closing_plaintext) return false;
    const closer = new RegExp(`</${tag}[\\t-\\r ]*>`, "gi");
    closer.lastIndex = this.position;
    const close = closer.exec(this.text)?.index;
    if (close === undefined) return false;
    this.emitText(close);
    this.emit("end", closer.lastIndex, [[close + 2, close + 2 + tag.length]]);
    this.literalElement = undefined;
    this.listener.isCdata = false;
    return true;
  }

  /** A section that holds no markup. */
  private section(): boolean {
    const close = this.text.indexOf("]]>", this.position);
    if (close < 0) return false;
    this.emitText(close);
    this.closeSection();
    return true;
  }

  private setSections(sections: number[]): void {
    this.sections = sections;
    this.listener.isCdata = this.status === CDATA;
    this.listener.isIgnoring = this.status === IGNORE;
  }

  private closeSection(): void {
    this.emit(undefined, this.position + 3);
    this.setSections(this.sections.slice(0, -1));
  }

  private openSection(): boolean | typeof UNFINISHED {
    SECTION_START.lastIndex = this.position;
    const [whole, keywords, bracket] = SECTION_START.exec(this.text) ?? [];
    if (whole === undefined) return false;
    if (bracket !== "[") return UNFINISHED;
    const words = keywords.replace(/--.*?--/gs, " ").match(/\S+/g) ?? ["include"];
    const status = Math.max(this.status, ...words.map((word) => STATUSES.indexOf(word.toLowerCase())));
    this.setSections([...this.sections, status]);
    this.emit(undefined, this.position + whole.length);
    return true;
  }

  /** Text, and the markup after it. */
  private content(): boolean {
    const { text } = this;
    for (let from = this.position; !this.listener.isAborted; from = this.position + 1) {
      const open = text.indexOf("<", from);
      const close = this.status !== NO_SECTION ? text.indexOf("]]>", from) : -1;
      if (close >= 0 && (open < 0 || close < open)) {
        this.emit("text", close);
        this.closeSection();
        return true;
      }
      if (open < 0) break;
      this.emitText(open);
      const markup = (this.switches.marked_sections && this.openSection()) || this.reader.read(open);
      if (markup === UNFINISHED) return false;
      if (typeof markup === "object") this.accept(markup);
      if (markup) return true;
    }
    this.emitText(this.startOfLastWord());
    return false;
  }

  /** The next chunk may go on with the last word, or with the white space before it. */
  private startOfLastWord(): number {
    let index = this.text.length;
    while (index > this.position && !isSpace(this.text[index - 1])) index--;
    while (index > this.position && isSpace(this.text[index - 1])) index--;
    return index;
  }

  private accept({ event, end, tokens, isEmpty }: Markup): void {
    this.emit(event, end, tokens);
    if (event !== "start") return;
    const tag = this.text.slice(...(tokens[0] ?? []));
    if (isEmpty) this.listener.imply(tag);
    else if (!this.switches.xml_mode && LITERAL_ELEMENTS.has(tag.toLowerCase())) {
      this.literalElement = tag.toLowerCase();
      this.listener.isCdata = LITERAL_ELEMENTS.get(this.literalElement) === true;
    }
  }

  /** A script, style or title that never ends is taken to be empty, and its content is read again as markup. */
  private reopenLiteral(): boolean {
    const tag = this.literalElement;
    if (tag === "title") this.listener.owe(tag);
    else if (tag === "script" || tag === "style") this.listener.imply(tag);
    else return false;
    this.literalElement = undefined;
    return true;
  }

  /** A comment that never ends does so at the first `>`. Other unfinished markup is a comment too. */
  private closeComment(): boolean {
    const { text, position } = this;
    if (this.literalElement || this.switches.strict_comment || text[position] !== "<") return false;
    const close = text.startsWith("<!--", position) ? text.indexOf(">", position) : -1;
    const next = text.charAt(position + 1);
    if (close >= 0) this.emit("comment", close + 1, [[position + 4, close]]);
    else if ("/!?".includes(next) || isNameStart(next))
      this.emit("comment", text.length, [[position + 1, text.length]]);
    else return false;
    return true;
  }
}
