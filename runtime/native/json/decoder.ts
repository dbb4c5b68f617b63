import { encodeUtf8 } from "../../encodings/utf8.ts";
import { requireFile } from "../../program/require.ts";
import { callList, callScalar } from "../../symbols/calls.ts";
import { findMethod } from "../../symbols/inheritance.ts";
import { scalarMethod } from "../../symbols/methods.ts";
import { findStash } from "../../symbols/stash.ts";
import { ArrayValue } from "../../values/array.ts";
import { toCharacters, toInteger } from "../../values/convert.ts";
import { float } from "../../values/dual.ts";
import { fail } from "../../values/errors.ts";
import { HashValue } from "../../values/hash.ts";
import { temporary } from "../../values/lifetime.ts";
import { numberIn } from "../../values/numerals.ts";
import { Referent } from "../../values/referent.ts";
import { isWide, textFrom } from "../../values/text.ts";
import type { Text, Value } from "../../values/value.ts";
import { type Options, TOO_DEEP } from "./options.ts";
import { MALFORMED, Reader, UNFINISHED_STRING } from "./reader.ts";

const [QUOTE, APOSTROPHE, COMMA, COLON] = [34, 39, 44, 58];
const [OPEN_TAG, CLOSE_TAG, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [40, 41, 91, 93, 123, 125];
/** An integer of more characters would lose digits as a number, so it stays a string. */
const LONGEST_INTEGER = 20;

export const NO_CONTAINER =
  "JSON text must be an object or array (but found number, string, true, false or null, use allow_nonref to allow this)";

/** Loaded by a computed name, so that only a build which asks for these classes takes them along. */
export function bigNumber(kind: "Int" | "Float", numeral: string): Value {
  requireFile(`Math/Big${kind}.pm`);
  return scalarMethod("new", `Math::Big${kind}`, numeral);
}

export class Decoder extends Reader {
  protected readonly noValue: string = MALFORMED;
  private depth = 0;
  protected readonly bignum = this.options.has("allow_bignum");
  private readonly objectFilter = this.options.fields.get("cb_object");
  private readonly keyFilters = this.options.fields.get("cb_sk_object");
  private readonly true = this.options.boolean("true");
  private readonly false = this.options.boolean("false");

  value(): Value {
    const code = this.peek();
    if (this.isQuote(code)) return this.string();
    if ((code >= 48 && code <= 57) || code === 45) return this.number(this.numeral());
    if (code === OPEN_OBJECT) return this.object();
    if (code === OPEN_ARRAY) return this.array();
    if (code === OPEN_TAG) return this.tagged();
    if (code === 116) return this.word("true", this.true);
    if (code === 102) return this.word("false", this.false);
    return code === 110 ? this.word("null", undefined) : this.complain(this.noValue);
  }

  protected isQuote(code: number): boolean {
    return code === QUOTE || (code === APOSTROPHE && this.options.has("allow_singlequote"));
  }

  private word(word: string, value: Value): Value {
    if (!this.text.startsWith(word, this.position)) this.complain(`'${word}' expected`);
    this.position += word.length;
    return value;
  }

  protected number(numeral: string): Value {
    if (/[.e]/i.test(numeral)) return this.bignum ? bigNumber("Float", numeral) : decimal(numeral);
    if (numeral.length < 16) return +numeral + 0;
    if (numeral.length <= LONGEST_INTEGER) return numberIn(numeral);
    return this.bignum ? bigNumber("Int", numeral) : numeral;
  }

  /** Steps over the opening bracket, and says whether an element follows. */
  private opens(close: number, complaint: string): boolean {
    this.position++;
    if (++this.depth > this.options.maxDepth) this.complain(TOO_DEEP);
    return !this.closes(close, complaint, true);
  }

  protected closes(close: number, complaint: string, allowed: boolean): boolean {
    const code = this.peek();
    if (Number.isNaN(code)) this.complain(complaint);
    if (code !== close || !allowed) return false;
    this.position++;
    this.depth--;
    return true;
  }

  /** After an element: whether another follows. */
  private continues(close: number, complaint: string): boolean {
    if (this.peek() !== COMMA) return !this.closes(close, complaint, true) && this.complain(complaint);
    this.position++;
    return !this.closes(close, complaint, this.relaxed);
  }

  private array(): Value {
    const complaint = ", or ] expected while parsing array";
    const array = temporary(new ArrayValue());
    for (let more = this.opens(CLOSE_ARRAY, complaint); more; more = this.continues(CLOSE_ARRAY, complaint))
      array.push(this.value());
    return array;
  }

  protected key(): Text {
    if (this.isQuote(this.peek())) return this.string();
    if (!this.options.has("allow_barekey")) this.complain(UNFINISHED_STRING, 1);
    let key = "";
    while (/[\w$]|[^\0-\x7f]/.test(this.text.charAt(this.position))) key += this.take(/[\w$]+/y) || this.beyondAscii();
    return textFrom(key);
  }

  private object(): Value {
    const complaint = ", or } expected while parsing object/hash";
    const hash = temporary(new HashValue());
    for (let more = this.opens(CLOSE_OBJECT, complaint); more; more = this.continues(CLOSE_OBJECT, complaint))
      this.member(hash);
    return this.objectFilter || this.keyFilters ? this.filtered(hash) : hash;
  }

  protected colon(): void {
    if (this.peek() !== COLON) this.complain("':' expected", this.position < this.text.length ? 0 : -1);
    this.position++;
  }

  protected member(hash: HashValue): void {
    const key = this.key();
    this.colon();
    hash.set(key, Number.isNaN(this.peek()) ? undefined : this.value());
  }

  protected refuseList(filter: string): void {
    fail(`${filter} callbacks must not return more than one scalar`);
  }

  /** A filter returns a replacement for the object, or nothing. */
  private filtered(hash: HashValue): Value {
    const key = hash.size() === 1 ? hash.keys()[0] : undefined;
    const byKey = key !== undefined && this.keyFilters instanceof HashValue ? this.keyFilters.get(key) : undefined;
    const filters = [
      ["filter_json_single_key_object", byKey, byKey && hash.get(key)],
      ["filter_json_object", this.objectFilter, hash],
    ] as const;
    for (const [name, filter, argument] of filters) {
      const results = filter ? callList(filter, [argument]) : [];
      if (results.length > 1) this.refuseList(name);
      if (results.length === 1) return temporary(results[0]);
    }
    return hash;
  }

  /** `("Class")[...]` */
  private tagged(): Value {
    if (!this.options.has("allow_tags")) this.complain(MALFORMED, 1);
    this.position++;
    const name = this.value();
    if (name instanceof Referent) this.complain("malformed JSON string, (tag) must be a string", 1);
    if (this.peek() !== CLOSE_TAG) this.complain(") expected after tag", 1);
    this.position++;
    const parts = this.value();
    if (!(parts instanceof ArrayValue)) this.complain("malformed JSON string, tag value must be an array", 1);
    const stash = findStash(toCharacters(name ?? ""));
    const thaw = stash && findMethod(stash, "THAW");
    if (!thaw) this.cannotThaw(stash !== undefined);
    return temporary(callScalar(thaw, [name, "JSON", ...parts.values()]));
  }

  protected cannotThaw(_packageExists: boolean): never {
    this.complain("cannot decode perl-object (package does not have a THAW method)", 1);
  }
}

/** A text starts with ASCII, so where its NULs lie tells UTF-16 and UTF-32 from UTF-8. */
export function asUtf8(bytes: string): string {
  const pattern = bytes.slice(0, 4).replace(/[^\0]/g, "x").replaceAll("\0", "0");
  const width = /^(000x|x000)$/.test(pattern) ? 4 : /^(0x0x|x0x0)$/.test(pattern) ? 2 : 1;
  if (width === 1) return bytes;
  const characters = bytes.replace(new RegExp(`.{${width}}`, "gs"), (unit) => {
    const ordered = pattern[0] === "0" ? [...unit] : [...unit].reverse();
    const code = ordered.reduce((sum, byte) => sum * 256 + byte.charCodeAt(0), 0);
    return String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
  });
  return encodeUtf8(characters);
}

export function checkSize(options: Options, text: string): void {
  const limit = toInteger(options.fields.get("max_size") ?? 0);
  const size = limit > 0 ? (options.has("utf8") ? text : encodeUtf8(text)).length : 0;
  if (size > limit) fail(`attempted decode of JSON text of ${size} bytes size, but max_size is set to ${limit}`);
}

/** The first value of a text, and the part of the text that it took up. Only a `prefix` may have more after it. */
export function decodeJson(options: Options, given: string, prefix: boolean): [value: Value, consumed: string] {
  if (options.has("utf8") && isWide(given)) fail("Wide character in subroutine entry");
  const text = options.has("utf8") ? asUtf8(given) : given;
  checkSize(options, text);
  const decoder = new Decoder(text, options);
  const value = decoder.value();
  if (!(value instanceof Referent) && !options.has("allow_nonref")) fail(NO_CONTAINER);
  if (!prefix && !Number.isNaN(decoder.peek())) decoder.complain("garbage after JSON object", 1);
  return [value, text.slice(0, decoder.position)];
}

/** JSON::PP divides by one to make a number, and perl's arithmetic takes `1e3` for an integer but not `1.0`. */
function decimal(numeral: string): Value {
  return /e/i.test(numeral) ? +numeral + 0 : float(+numeral + 0);
}
