import { type Fault, NEEDS_MORE, XmlError } from "./errors.ts";

const NAME_START =
  "A-Za-z_\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u2126-\\u218f\\u3007\\u3021-\\ud7a3";
const NAME_PART = `${NAME_START}\\d.\\xb7\\u0300-\\u036f\\u20d0-\\u20e1\\u3005\\-`;

export const NAME = new RegExp(`[:${NAME_START}][:${NAME_PART}]*`, "y");
export const NAME_WITHOUT_COLON = new RegExp(`[${NAME_START}][${NAME_PART}]*`, "y");
export const NAME_TOKEN = new RegExp(`[:${NAME_PART}]+`, "y");
const SPACE = /[ \t\r\n]*/y;
const NO_CHARACTER = /[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/;

export function withNewlines(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** Text that is being parsed, with the tokens that all parts of a document have. By itself it is an internal entity. */
export class Source {
  position = 0;
  /** What the parser is reporting, or where it found a fault. */
  eventStart = 0;
  eventEnd = 0;
  isFinal = true;
  readonly isInternal: boolean = true;

  constructor(public text: string) {}

  get isAtEnd(): boolean {
    return this.position >= this.text.length;
  }

  get eventText(): string {
    return this.text.slice(this.eventStart, this.eventEnd);
  }

  fail(fault: Fault, at: number = this.position): never {
    this.eventStart = this.eventEnd = at;
    throw new XmlError(fault);
  }

  peek(ahead = 0): string {
    if (this.position + ahead >= this.text.length) throw NEEDS_MORE;
    return this.text[this.position + ahead];
  }

  /** Perhaps nothing. */
  match(pattern: RegExp): string {
    const start = this.position;
    pattern.lastIndex = start;
    if (pattern.test(this.text)) this.position = pattern.lastIndex;
    return this.text.slice(start, this.position);
  }

  /** A match that is not empty, and that the next chunk cannot lengthen. */
  take(pattern: RegExp): string {
    const found = this.match(pattern);
    this.peek();
    return found || this.fail("invalidToken");
  }

  /** Says whether there was any. */
  skipSpace(): boolean {
    return this.peek() <= " " && this.match(SPACE) !== "";
  }

  expect(word: string): void {
    for (const character of word) {
      if (this.peek() !== character) this.fail("invalidToken");
      this.position++;
    }
  }

  /** The characters before `closer`, which it stops at. */
  until(closer: string): string {
    const end = this.text.indexOf(closer, this.position);
    const found = this.text.slice(this.position, end < 0 ? undefined : end);
    const fault = found.search(NO_CHARACTER);
    if (fault >= 0) this.fail("invalidToken", this.position + fault);
    if (end < 0) throw NEEDS_MORE;
    this.position = end;
    return found;
  }

  /** After `<!`. */
  comment(): string {
    this.expect("--");
    const content = this.until("--");
    this.expect("-->");
    return withNewlines(content);
  }

  /** After `<?`. */
  instruction(): [target: string, data: string] {
    const start = this.position - 2;
    const target = this.take(NAME);
    if (target !== "xml" && target.toLowerCase() === "xml") this.fail("invalidToken");
    const data = this.skipSpace() ? this.until("?>") : "";
    this.expect("?>");
    return target === "xml" ? this.fail("misplacedDeclaration", start) : [target, withNewlines(data)];
  }

  /** At `&`. Gives the name, which for a character starts with `#`. */
  reference(): string {
    const start = ++this.position;
    if (this.peek() === "#") {
      const isHexadecimal = this.peek(1) === "x";
      this.position += isHexadecimal ? 2 : 1;
      this.take(isHexadecimal ? /[\da-fA-F]+/y : /\d+/y);
    } else this.take(NAME);
    this.expect(";");
    return this.text.slice(start, this.position - 1);
  }
}

/** Undefined if it is no character of XML's. */
export function referencedCharacter(name: string): string | undefined {
  const code = name[1] === "x" ? Number.parseInt(name.slice(2), 16) : +name.slice(1);
  const character = code > 0x10ffff || code >> 11 === 0x1b ? "\0" : String.fromCodePoint(code);
  return NO_CHARACTER.test(character) ? undefined : character;
}
