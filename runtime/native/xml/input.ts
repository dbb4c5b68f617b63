import { BUILT_IN, type Encoding, UTF_8, UTF_16BE, UTF_16LE } from "./encodings.ts";
import { NEEDS_MORE } from "./errors.ts";
import { Source } from "./source.ts";

export interface Location {
  line: number;
  column: number;
  byte: number;
}

export interface Declaration {
  version?: string;
  encoding?: string;
  standalone?: string;
}

/** How much is kept of what has been parsed, to show with an error. */
const CONTEXT = 1024;
const PSEUDO_ATTRIBUTE = /[ \t\r\n]+(\w+)[ \t\r\n]*=[ \t\r\n]*(["'])([\w.-]*)\2/dy;

/** A document or an external entity, which arrives as bytes. */
export class Input extends Source {
  override readonly isInternal = false;
  override isFinal = false;
  /** Bytes that are not decoded yet. */
  waiting = "";
  size = 0;
  /** Known once the declaration has been read. */
  private encoding: Encoding | undefined;
  private known = { index: 0, line: 1, column: 0, byte: 0 };
  private atStart = this.known;

  constructor(
    private readonly findEncoding: (name: string) => Encoding | undefined,
    private readonly forcedEncoding?: string,
  ) {
    super("");
  }

  get hasEncoding(): boolean {
    return this.encoding !== undefined;
  }

  append(bytes: string, isFinal: boolean): void {
    this.discard(Math.max(this.position - CONTEXT, 0));
    this.size += bytes.length;
    this.waiting += bytes;
    this.isFinal = isFinal;
    this.decode();
  }

  private decode(): void {
    if (!this.encoding) return;
    const [characters, rest] = this.encoding.decode(this.waiting);
    this.text += characters;
    this.waiting = rest;
  }

  private discard(wanted: number): void {
    const count = /[\n\udc00-\udfff]/.test(this.text.charAt(wanted)) && wanted > 0 ? wanted - 1 : wanted;
    this.atStart = this.known = { ...this.locate(count), index: 0 };
    this.text = this.text.slice(count);
    this.position -= count;
    this.eventStart = this.eventEnd = this.position;
  }

  original(characters: string): string {
    return (this.encoding ?? UTF_8).encode(characters);
  }

  locate(index: number): Location {
    const from = index < this.known.index ? this.atStart : this.known;
    const passed = this.text.slice(from.index, index);
    const lines = passed.split(/\r\n?|\n/);
    const column =
      (lines.length > 1 ? 0 : from.column) + lines[lines.length - 1].replace(/[\udc00-\udfff]/g, "").length;
    this.known = { index, line: from.line + lines.length - 1, column, byte: from.byte + this.original(passed).length };
    return this.known;
  }

  /** Finds the encoding, and leaves the declaration, if there is one, as the current event. */
  start(isEntity: boolean): Declaration | undefined {
    const { waiting } = this;
    const guess = /^(?:\xfe\xff|\0)/.test(waiting) ? UTF_16BE : /^(?:\xff\xfe|.\0)/s.test(waiting) ? UTF_16LE : UTF_8;
    const [, mark, head] = /^(\ufeff?)([^>]*>?)/.exec(
      guess.decode(waiting.slice(0, 4 * CONTEXT))[0],
    ) as RegExpExecArray;
    const mayBeDeclared = "<?xml".startsWith(head) || /^<\?xml[ \t\r\n?]/.test(head);
    if (mayBeDeclared && !head.endsWith(">") && !this.isFinal && waiting.length < 4 * CONTEXT) throw NEEDS_MORE;
    const isDeclared = mayBeDeclared && head.endsWith("?>");
    this.text = isDeclared ? mark + head : mark;
    this.position = this.eventStart = mark.length;
    this.waiting = waiting.slice(guess.encode(this.text).length);
    this.encoding = guess;
    const declaration = isDeclared ? this.declaration(isEntity) : undefined;
    this.position = this.eventEnd = this.text.length;
    const name = this.forcedEncoding ?? declaration?.encoding;
    if (name !== undefined) this.switchTo(name, this.text.indexOf(name));
    this.decode();
    return declaration;
  }

  private switchTo(name: string, at: number): void {
    const wanted =
      BUILT_IN.get(name.toUpperCase()) ?? this.findEncoding(name) ?? this.fail("unknownEncoding", Math.max(at, 0));
    const [isWide, wantsWide] = [this.encoding, wanted].map(
      (encoding) => encoding === UTF_16BE || encoding === UTF_16LE,
    );
    if (isWide !== wantsWide && !this.forcedEncoding) this.fail("wrongEncoding", at);
    if (!isWide) this.encoding = wanted;
  }

  private declaration(isEntity: boolean): Declaration {
    const fault = isEntity ? "textDeclaration" : "xmlDeclaration";
    const declaration: Declaration = {};
    this.position += "<?xml".length;
    for (const name of isEntity
      ? (["version", "encoding"] as const)
      : (["version", "encoding", "standalone"] as const)) {
      PSEUDO_ATTRIBUTE.lastIndex = this.position;
      const found = PSEUDO_ATTRIBUTE.exec(this.text);
      if (found?.[1] === name) {
        const isValid = name === "version" || (name === "encoding" ? /^[a-z]/i : /^(?:yes|no)$/).test(found[3]);
        if (!isValid) this.fail(fault, found.indices?.[3]?.[0]);
        declaration[name] = found[3];
        this.position = PSEUDO_ATTRIBUTE.lastIndex;
      } else if (name === (isEntity ? "encoding" : "version")) break;
    }
    this.skipSpace();
    const isWhole = declaration[isEntity ? "encoding" : "version"] !== undefined;
    return isWhole && this.position === this.text.length - 2 ? declaration : this.fail(fault);
  }
}
