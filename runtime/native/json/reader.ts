import { decodeUtf8Run, encodeUtf8 } from "../../encodings/utf8.ts";
import { fail } from "../../values/errors.ts";
import { utf8 } from "../../values/text.ts";
import type { Numeric, Text } from "../../values/value.ts";
import type { Options } from "./options.ts";

export const MALFORMED = "malformed JSON string, neither array, object, number, string or atom";
export const UNFINISHED_STRING = "unexpected end of string while parsing JSON string";

export const UNESCAPED: Record<string, string> = {
  '"': '"',
  "\\": "\\",
  "/": "/",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
};
const SHOWN: Record<string, string> = {
  "\x07": "\\a",
  "\t": "\\t",
  "\n": "\\n",
  "\r": "\\r",
  "\f": "\\f",
  "\\": "\\\\",
};
const QUOTE = 34;
const BACKSLASH = 92;

function isUnicodeScalar(code: Numeric): boolean {
  return code > 0xdfff && code <= 0x10ffff;
}

/** The start of some bytes, as an error shows it. */
function excerpt(bytes: string): string {
  let shown = "";
  for (const byte of bytes) {
    shown += SHOWN[byte] ?? (byte < " " || byte > "\x7f" ? `\\x{${byte.charCodeAt(0).toString(16)}}` : byte);
    if (shown.length >= 20) return `${shown}...`;
  }
  return shown || "(end of string)";
}

/** The tokens of a JSON text: white space, strings and numerals. */
export class Reader {
  position = 0;
  protected readonly relaxed: boolean;
  /** Whether the text is UTF-8 rather than characters. */
  protected readonly isEncoded: boolean;

  constructor(
    protected readonly text: string,
    protected readonly options: Options,
  ) {
    this.relaxed = options.has("relaxed");
    this.isEncoded = options.has("utf8");
  }

  /** Offsets in messages count bytes. `past` moves that many bytes on from the position. */
  complain(message: string, past = 0): never {
    const encode = (text: string): string => (this.isEncoded ? text : encodeUtf8(text));
    const bytes = encode(this.text);
    const offset = Math.min(encode(this.text.slice(0, this.position)).length + past, bytes.length);
    fail(`${message}, at character offset ${offset} (before "${excerpt(bytes.slice(offset, offset + 20))}")`);
  }

  /** Skips white space, and gives the code of what follows: NaN at the end. */
  peek(): number {
    for (;;) {
      const code = this.text.charCodeAt(this.position);
      if (code === 32 || code === 10 || code === 9 || code === 13) this.position++;
      else if (this.relaxed && (code === 35 || code === 47)) this.skipComment();
      else return code;
    }
  }

  protected take(pattern: RegExp): string {
    pattern.lastIndex = this.position;
    const found = pattern.exec(this.text)?.[0] ?? "";
    this.position += found.length;
    return found;
  }

  protected skipComment(): void {
    if (this.take(/(?:#|\/\/)[^\n\r]*|\/\*.*?\*\//sy)) return;
    if (this.text[this.position + 1] === "*") this.complain("Unterminated comment", Infinity);
    this.complain(MALFORMED, 1);
  }

  /** At the opening quote. */
  protected string(): Text {
    const { text } = this;
    const quote = text.charCodeAt(this.position);
    const start = this.position + 1;
    let end = start;
    let code = text.charCodeAt(end);
    while (code !== quote && code !== QUOTE && code !== BACKSLASH && code >= 32 && code < 128)
      code = text.charCodeAt(++end);
    this.position = code === quote ? end + 1 : end;
    return code === quote ? text.slice(start, end) : this.restOfString(text.slice(start, end), quote);
  }

  protected restOfString(start: string, quote: number): Text {
    let characters = start;
    let isAscii = true;
    let awaitsLowSurrogate = false;
    for (let code = this.text.charCodeAt(this.position); code !== quote; code = this.text.charCodeAt(this.position)) {
      if (Number.isNaN(code)) this.complain(UNFINISHED_STRING);
      if (code === BACKSLASH && this.text[this.position + 1] === "u") {
        const unit = this.codeUnit();
        const isLow = unit >= 0xdc00 && unit <= 0xdfff;
        const isHigh = unit >= 0xd800 && unit < 0xdc00;
        if (isLow && !awaitsLowSurrogate) this.complain("missing high surrogate character in surrogate pair");
        if (awaitsLowSurrogate && !isLow && !isHigh) this.complain("surrogate pair expected");
        awaitsLowSurrogate = isHigh;
        isAscii &&= unit < 128;
        characters += String.fromCharCode(unit);
      } else if (code === BACKSLASH) characters += this.escape(quote);
      else if (code > 127) {
        characters += this.beyondAscii();
        isAscii = false;
      } else characters += this.take(/[ !#-&(-[\]-\x7f]+/y) || this.unescaped(code);
    }
    this.position++;
    if (awaitsLowSurrogate) this.complain("missing low surrogate character in surrogate pair");
    return isAscii ? characters : utf8(characters);
  }

  private codeUnit(): number {
    const digits = this.take(/\\u[0-9a-f]{0,4}/iy).slice(2);
    return digits.length === 4 ? Number.parseInt(digits, 16) : this.complain(UNFINISHED_STRING, 1);
  }

  private escape(quote: number): string {
    const letter = this.text.charAt(this.position + 1);
    const meant =
      UNESCAPED[letter] ?? (letter.charCodeAt(0) === quote || this.options.has("loose") ? letter : undefined);
    if (meant === undefined) this.complain("illegal backslash escape sequence in string", letter ? 0 : -1);
    this.position += 2;
    return meant;
  }

  private unescaped(code: number): string {
    if (code !== 39 && !(code === 9 && this.relaxed) && !this.options.has("loose"))
      this.complain("invalid character encountered while parsing JSON string");
    return this.text[this.position++];
  }

  protected beyondAscii(): string {
    const run = this.take(/[^\0-\x7f]+/y);
    if (!this.isEncoded) return run;
    const [characters, end] = decodeUtf8Run(run, 0, isUnicodeScalar);
    if (end < run.length) this.complain("malformed UTF-8 character in JSON string", end - run.length);
    return characters;
  }

  private digits(complaint: string): void {
    const start = this.position;
    for (let code = this.text.charCodeAt(start); code >= 48 && code <= 57; )
      code = this.text.charCodeAt(++this.position);
    if (this.position === start) this.complain(`malformed number (no digits after ${complaint})`, 1);
  }

  protected numeral(): string {
    const { text } = this;
    const start = this.position;
    if (text[start] === "-") this.position++;
    const first = this.position;
    this.digits("initial minus");
    if (text[first] === "0" && this.position > first + 1)
      this.complain("malformed number (leading zero must not be followed by another digit)", first + 1 - this.position);
    if (text[this.position] === ".") {
      this.position++;
      this.digits("decimal point");
    }
    if (text[this.position] === "e" || text[this.position] === "E") {
      this.take(/.[-+]?/y);
      this.digits("exp sign");
    }
    return text.slice(start, this.position);
  }
}
