import {
  decodeSequence,
  decodeUtf8,
  decodeUtf8Run,
  encodeUtf8,
  isAscii,
  sequenceLength,
} from "../../../encodings/utf8.ts";
import { ArrayValue, anonymousArray } from "../../../values/array.ts";
import { codePointsOf, LAST_UNICODE } from "../../../values/code-points.ts";
import { float } from "../../../values/dual.ts";
import { fail } from "../../../values/errors.ts";
import { anonymousHash, HashValue } from "../../../values/hash.ts";
import { fromBigInt } from "../../../values/numerals.ts";
import { Referent } from "../../../values/referent.ts";
import type { Scalar } from "../../../values/scalar.ts";
import { isWide, utf8 } from "../../../values/text.ts";
import type { Text, Value } from "../../../values/value.ts";
import { warnIf } from "../../../values/warnings.ts";
import { asUtf8, bigNumber, checkSize, Decoder, NO_CONTAINER } from "../decoder.ts";
import { isBoolean } from "../encoder.ts";
import { UNESCAPED, UNFINISHED_STRING } from "../reader.ts";
import type { XsOptions } from "./options.ts";
import { BOOL, FLOAT, INT, NULL, STRING } from "./types.ts";

const SHOWN = new Map([..."\x07\t\n\r\f\x1b\\"].map((character, index) => [character, `\\${"atnrfe\\"[index]}`]));

/** The start of some UTF-8, as an error shows it. */
function excerpt(bytes: string): string {
  let shown = "";
  for (let offset = 0; offset < bytes.length; offset += sequenceLength(bytes.charCodeAt(offset))) {
    if (shown.length >= 20) return `${shown}...`;
    const code = decodeSequence(bytes, offset);
    const isPlain = code >= 32 && code < 127;
    shown += SHOWN.get(bytes[offset]) ?? (isPlain ? bytes[offset] : `\\x{${(code < 0 ? 0xfffd : code).toString(16)}}`);
  }
  return shown;
}

class XsDecoder extends Decoder {
  declare protected readonly options: XsOptions;
  protected override readonly noValue = "malformed JSON string, neither tag, array, object, number, string or atom";
  /** That of the value being read. */
  protected currentKey: Text = "";

  /** Offsets are those of the position itself. Only a step back counts, for a leading zero. */
  override complain(message: string, past = 0): never {
    const position = this.position + (message.includes("leading zero") ? past : 0);
    const [before, after] = [this.text.slice(0, position), this.text.slice(position, position + 100)];
    const offset = this.isEncoded ? position : codePointsOf(before).length;
    const shown =
      excerpt(this.isEncoded ? after : encodeUtf8(after)) || (this.options.isCpanel ? "" : "(end of string)");
    fail(`${message}, at character offset ${offset}${shown && ` (before "${shown}")`}`);
  }

  protected override skipComment(): void {
    if (!this.take(/#[^\n\r]*/y)) this.complain(this.noValue);
  }

  protected override closes(close: number, complaint: string, allowed: boolean): boolean {
    return !Number.isNaN(this.peek()) && super.closes(close, complaint, allowed);
  }

  protected override number(numeral: string): Value {
    if (/[.e]/i.test(numeral)) return this.bignum ? bigNumber("Float", numeral) : float(+numeral);
    if (numeral.length < 16) return +numeral + 0;
    const integer = BigInt(numeral);
    if (integer < 2n ** 64n && integer >= -(2n ** 63n)) return fromBigInt(integer);
    return this.bignum ? bigNumber("Int", numeral) : numeral;
  }

  protected override key(): Text {
    if (this.isQuote(this.peek())) return this.string();
    const bare = this.options.has("allow_barekey") && this.take(/[A-Za-z_$][^\0- :]*/y);
    if (bare) return isAscii(bare) ? bare : utf8((this.isEncoded && decodeUtf8(bare)) || bare);
    this.complain(this.options.has("allow_singlequote") ? `'"' or ''' expected` : `'"' expected`);
  }

  protected override member(hash: HashValue): void {
    const start = this.position;
    const key = this.key();
    const isRepeated = this.options.isCpanel && hash.has(key);
    if (isRepeated && !this.options.has("allow_dupkeys")) {
      this.position = start + 1;
      this.complain("Duplicate keys not allowed");
    }
    this.colon();
    this.currentKey = key;
    const value = this.value();
    if (isRepeated && this.options.has("dupkeys_as_arrayref")) this.gather(hash, key).push(value);
    else hash.set(key, value);
  }

  private gather(hash: HashValue, key: Text): ArrayValue {
    const first = hash.get(key);
    if (first instanceof ArrayValue) return first;
    const values = anonymousArray([first]);
    hash.set(key, values);
    return values;
  }

  protected override refuseList(filter: string): void {
    if (!this.options.isCpanel) super.refuseList(filter);
  }

  protected override cannotThaw(packageExists: boolean): never {
    return packageExists ? super.cannotThaw(true) : this.complain("cannot decode perl-object (package does not exist)");
  }

  protected override restOfString(start: string, quote: number): Text {
    let characters = start;
    let isFlagged = false;
    for (let code = this.text.charCodeAt(this.position); code !== quote; code = this.text.charCodeAt(this.position)) {
      if (Number.isNaN(code)) this.complain(UNFINISHED_STRING);
      const isUnicode = code > 127 || this.text.startsWith("\\u", this.position);
      const piece = code === 92 ? this.escaped() : code > 127 ? this.beyondAscii() : this.ascii(code);
      isFlagged ||= isUnicode && piece > "\x7f";
      characters += piece;
    }
    this.position++;
    return isFlagged ? utf8(characters) : characters;
  }

  private ascii(code: number): string {
    if (code < 32 && !(code === 9 && this.relaxed))
      this.complain(code ? "invalid character encountered while parsing JSON string" : UNFINISHED_STRING);
    return this.take(/[ !#-&(-[\]-\x7f]+/y) || this.text[this.position++];
  }

  protected override beyondAscii(): string {
    const run = this.take(/[^\0-\x7f]+/y);
    if (!this.isEncoded) return run;
    const [characters, end] = decodeUtf8Run(
      run,
      0,
      (code) => code <= LAST_UNICODE || this.relaxed || !this.options.isCpanel,
    );
    this.position += end - run.length;
    return end < run.length ? this.complain("malformed UTF-8 character in JSON string") : characters;
  }

  private escaped(): string {
    const letter = this.text.charAt(this.position + 1);
    if (letter === "u") return this.unicode();
    if (this.options.isCpanel && /[x0-7]/.test(letter)) return this.byte(letter === "x");
    const meant = UNESCAPED[letter] ?? this.complain("illegal backslash escape sequence in string");
    this.position += 2;
    return meant;
  }

  private numberOf(digits: RegExp, radix: number, wanted: string): number {
    return Number.parseInt(this.take(digits) || this.complain(`exactly ${wanted} digits expected`), radix);
  }

  private byte(isHexadecimal: boolean): string {
    this.position++;
    if (!this.options.has("binary"))
      this.complain(`illegal ${isHexadecimal ? "hex" : "octal"} character in non-binary string`);
    if (!isHexadecimal) return String.fromCharCode(this.numberOf(/[0-7]{3}/y, 8, "three octal") & 255);
    this.position++;
    return String.fromCharCode(this.numberOf(/[\da-f]{2}/iy, 16, "two hexadecimal"));
  }

  private unit(): number {
    this.position += 2;
    return this.numberOf(/[\da-f]{4}/iy, 16, "four hexadecimal");
  }

  private unicode(): string {
    const units = [this.unit()];
    if (this.options.has("binary")) this.complain("illegal unicode character in binary string");
    if (units[0] >> 10 === 0x37) this.complain("missing high surrogate character in surrogate pair");
    if (units[0] >> 10 === 0x36) {
      if (!this.text.startsWith("\\u", this.position))
        this.complain("missing low surrogate character in surrogate pair");
      units.push(this.unit());
      if (units[1] >> 10 !== 0x37) this.complain("surrogate pair expected");
    }
    const character = String.fromCharCode(...units);
    if (
      units[0] >= 0xd800 &&
      this.options.isCpanel &&
      !this.relaxed &&
      /\p{Noncharacter_Code_Point}/u.test(character)
    ) {
      const code = character.codePointAt(0)?.toString(16).toUpperCase();
      warnIf("nonchar", `Unicode non-character U+${code} is not recommended for open interchange`, true);
    }
    return character;
  }
}

/** Also builds the specification of the types that it meets. */
class TypedDecoder extends XsDecoder {
  readonly outermost = anonymousArray([]);
  private container: ArrayValue | HashValue = this.outermost;

  override value(): Value {
    const { container, currentKey } = this;
    const first = String.fromCharCode(this.peek());
    const start = this.position;
    const inner = first === "{" ? anonymousHash([]) : anonymousArray([]);
    this.container = inner;
    const value = super.value();
    this.container = container;
    const type = "[{".includes(first) ? inner : this.scalarType(first, start);
    if (container instanceof HashValue) container.set(currentKey, type);
    else container.push(type);
    return value;
  }

  private scalarType(first: string, start: number): Value {
    if (/[-\d]/.test(first)) return /[.e]/i.test(this.text.slice(start, this.position)) ? FLOAT : INT;
    return first === "n" ? NULL : first === "(" ? undefined : "tf".includes(first) ? BOOL : STRING;
  }
}

/** Cpanel::JSON::XS goes by a byte order mark, whatever its settings. Gives the characters after it. */
function afterByteOrderMark(text: string): string | undefined {
  if (text[0] === "\ufeff") return text.slice(1);
  const [mark] = /^(?:\xef\xbb\xbf|\xff\xfe(?:\0\0)?|(?:\0\0)?\xfe\xff)/.exec(text) ?? [];
  if (mark === undefined) return undefined;
  if (mark.length === 3) return decodeUtf8(text.slice(3));
  // Blanks in the same encoding tell `asUtf8` which one it is.
  const blank = mark.replace("\xff", " ").replace("\xfe", "\0");
  return decodeUtf8(asUtf8(blank + blank + text.slice(mark.length)))?.slice(2);
}

/** The first value of a text, and the part of the text that it took up. Only a `prefix` may have more after it. */
export function decodeXs(options: XsOptions, given: string, prefix: boolean, types?: Scalar): [Value, string] {
  const unmarked = options.isCpanel ? afterByteOrderMark(given) : undefined;
  const text = unmarked === undefined ? given : options.has("utf8") ? encodeUtf8(unmarked) : unmarked;
  if (options.has("utf8") && isWide(text)) fail("Wide character in subroutine entry");
  checkSize(options, text);
  const decoder = new (types ? TypedDecoder : XsDecoder)(text, options);
  const value = decoder.value();
  if (!prefix && !Number.isNaN(decoder.peek())) decoder.complain("garbage after JSON object");
  if (!options.has("allow_nonref") && (!(value instanceof Referent) || isBoolean(value))) fail(NO_CONTAINER);
  if (decoder instanceof TypedDecoder) types?.set(decoder.outermost.get(0));
  return [value, given.slice(0, given.length - text.length + decoder.position)];
}
