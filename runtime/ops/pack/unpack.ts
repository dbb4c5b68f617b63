import { warnMalformed } from "../../encodings/malformed.ts";
import { decodeSequence, decodeUtf8, encodeUtf8, sequenceExtent, sequenceLength } from "../../encodings/utf8.ts";
import { toCharacters, toInteger, toNumber } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { fromBigInt } from "../../values/numerals.ts";
import { detached } from "../../values/pieces.ts";
import { charactersOf, Utf8String } from "../../values/text.ts";
import { type Context, LIST, type Numeric, type Result, SCALAR, type Text, type Value } from "../../values/value.ts";
import { operandText } from "../strings/operands.ts";
import { countBits, digitWidth, pointee, unpackDigits, uudecode } from "./codings.ts";
import { decodeNumber, type NumberFormat, POINTER } from "./numbers.ts";
import { Reader } from "./reader.ts";
import { ALL, type Field, templatesOf } from "./template.ts";

/** The sum modulo 2**bits: exact for integers up to 64 bits, and otherwise in floats. */
function checksum(numbers: readonly Numeric[], bits: number, ofFloats: boolean): Numeric {
  const modulus = 2 ** bits;
  if (!ofFloats && bits <= 64 && (bits > 48 || numbers.some((number) => typeof number === "bigint"))) {
    const total = numbers.reduce<bigint>((sum, number) => sum + BigInt(number), 0n);
    return fromBigInt(BigInt.asUintN(bits, total));
  }
  let sum = 0;
  for (const number of numbers) {
    sum += Number(number);
    if (!ofFloats && bits <= 48 && Math.abs(sum) > 2 ** 52) sum %= modulus;
  }
  sum %= modulus;
  return sum < 0 ? (sum + modulus) % modulus : sum + 0;
}

class Unpacker extends Reader {
  values: Value[] = [];
  /** Whether `bytes` is UTF-8: the string is flagged, or the template asks for that. */
  upgraded = false;
  flagged = false;
  /** Scalar context stops at the first value. */
  wantsOne = false;
  /** Where each open group starts. */
  private readonly starts = [0];

  fields(fields: readonly Field[]): void {
    const before = this.values.length;
    let imposed: number | undefined;
    let checksumBits = 0;
    for (let index = 0; index < fields.length; index++) {
      if (this.wantsOne && this.values.length > before) return;
      const field = fields[index];
      const count = imposed ?? field.count ?? (field.letter === "%" ? 16 : 1);
      const { atEnd } = this;
      if (field.letter === "%") {
        checksumBits = count;
        continue;
      }
      if (checksumBits > 0) this.sum(field, count, checksumBits);
      else this.field(field, count);
      checksumBits = 0;
      imposed = undefined;
      if (!field.isLength) continue;
      if (this.values.length === before) return;
      imposed = this.lengthFor(fields[index + 1], atEnd);
    }
  }

  private lengthFor(field: Field | undefined, wasAtEnd: boolean): number {
    if (!field) fail("Code missing after '/' in unpack");
    if ((field.count ?? ALL) !== ALL) fail("Count after length/code in unpack");
    if (wasAtEnd) fail("length/code after end of string in unpack");
    const length = toInteger(this.values.pop(), "unpack");
    return length < 0 ? fail("Negative '/' count in unpack") : length;
  }

  private sum(field: Field, count: number, bits: number): void {
    const { letter } = field;
    const { values, wantsOne } = this;
    this.values = [];
    this.wantsOne = false;
    if (letter === "b" || letter === "B") this.values.push(countBits(letter, ...this.digits(letter, count)));
    else this.field("aAZ".includes(letter) ? { ...field, letter: "W" } : field, count);
    const numbers = "hHu".includes(letter) ? [] : this.values.map((value) => toNumber(value, "unpack"));
    values.push(checksum(numbers, bits, field.number?.kind === "float"));
    this.values = values;
    this.wantsOne = wantsOne;
  }

  private field(field: Field, count: number): void {
    const { letter, number, group } = field;
    const most = count === ALL ? this.bytes.length : count;
    if (field.count === 0 && (letter === "C" || letter === "U")) this.inCharacters = letter === "C" && this.upgraded;
    else if (number && !(letter === "C" && this.inCharacters)) this.numbers(letter, number, most);
    else if (group) this.group(group, most, count === ALL);
    else if (letter === "a" || letter === "A" || letter === "Z") this.values.push(this.string(letter, count));
    else if ("xX@".includes(letter)) this.move(field, most);
    else if (letter === ".") {
      const origin = count === ALL ? 0 : count === 0 ? this.offset : (this.starts.at(-count) ?? 0);
      this.values.push(this.distanceFrom(origin, field.native));
    } else if ("bBhH".includes(letter)) this.values.push(unpackDigits(letter, ...this.digits(letter, count)));
    else if (letter === "u") {
      const [bytes, end] = uudecode(this.bytes, this.offset);
      this.values.push(bytes);
      this.offset = end;
    } else if (letter === "/") fail("'/' must follow a numeric type in unpack");
    else if (letter === "p" || letter === "P") this.pointers(letter, count);
    else {
      const times = this.wantsOne ? Math.min(most, 1) : most;
      for (let done = 0; done < times && !this.atEnd; done++) {
        this.values.push(letter === "w" ? this.compressed() : letter === "U" ? this.sequence() : this.character());
      }
    }
  }

  private numbers(letter: string, format: NumberFormat, most: number): void {
    const { bytes, offset, values } = this;
    const { size } = format;
    const count = Math.min(most, Math.floor((bytes.length - offset) / size), this.wantsOne ? 1 : most);
    if (this.inCharacters) {
      for (let done = 0; done < count; done++) {
        const octets = this.octets(size, letter);
        if (octets.length === size) values.push(decodeNumber(octets, 0, format));
      }
      return;
    }
    const base = values.length;
    if (count > 64) values.length += count;
    if (letter === "C") for (let done = 0; done < count; done++) values[base + done] = bytes.charCodeAt(offset + done);
    else
      for (let done = 0; done < count; done++) values[base + done] = decodeNumber(bytes, offset + done * size, format);
    this.offset += count * size;
  }

  /** A change of mode ends with its group. */
  private group(fields: readonly Field[], most: number, untilEnd: boolean): void {
    const { inCharacters } = this;
    const before = this.values.length;
    for (let done = 0; done < most; done++) {
      this.starts.push(this.offset);
      this.fields(fields);
      this.starts.pop();
      this.inCharacters = inCharacters;
      if ((untilEnd && this.atEnd) || (this.wantsOne && this.values.length > before)) break;
    }
  }

  private string(letter: string, count: number): Text {
    let length = count === ALL ? this.bytes.length : count;
    if (letter === "Z" && count === ALL) {
      const end = this.bytes.indexOf("\0", this.offset);
      if (end >= 0) length = 1 - this.distanceFrom(end);
    }
    const bytes = this.slice(length);
    const characters = this.inCharacters ? (decodeUtf8(bytes) ?? fail("Malformed UTF-8 string in unpack")) : bytes;
    let end = letter === "Z" ? characters.indexOf("\0") : -1;
    if (end < 0) end = characters.length;
    const flagged = this.flagged && this.inCharacters;
    const padding = flagged ? /[\0\p{White_Space}]/u : /[\0\t-\r ]/;
    if (letter === "A") while (end > 0 && padding.test(characters[end - 1])) end--;
    const kept = detached(characters.slice(0, end), characters.length);
    return flagged ? new Utf8String(kept) : kept;
  }

  /** The bytes that hold `count` bits or nybbles, and how many of those there are. */
  private digits(letter: string, count: number): [bytes: string, count: number] {
    const perByte = 8 / digitWidth(letter);
    const wanted = count === ALL ? Infinity : count;
    const bytes = this.octets(Math.ceil(wanted / perByte), letter);
    return [bytes, Math.min(wanted, bytes.length * perByte)];
  }

  private move({ letter, native }: Field, count: number): void {
    let distance = letter === "X" ? -count : count;
    if (native && letter !== "@" && count > 0) {
      const excess = this.distanceFrom(0) % count;
      distance = letter === "X" ? -excess : (count - excess) % count;
    }
    const origin = letter === "@" ? this.starts[this.starts.length - 1] : this.offset;
    this.offset = this.offsetFrom(origin, distance, native && letter === "@");
    if (this.offset < 0 || this.offset > this.bytes.length) fail(`'${letter}' outside of string in unpack`);
  }

  /** `U`: a sequence of UTF-8, whose bytes are characters or bytes as the mode has it. */
  private sequence(): Numeric {
    if (!this.inCharacters) {
      const { bytes, offset } = this;
      const code = decodeSequence(bytes, offset);
      this.offset += sequenceExtent(bytes, offset);
      if (code >= 0) return code;
      warnMalformed(bytes, offset, "unpack");
      return 0;
    }
    const lead = this.octets(1, "U");
    const code = decodeSequence(lead + this.octets(sequenceLength(lead.charCodeAt(0)) - 1, "U"), 0);
    return code < 0 ? fail("Malformed UTF-8 string in unpack") : code;
  }

  /** `w`. What does not fit in 64 bits comes as a string of digits. */
  private compressed(): Value {
    let integer = 0n;
    for (let byte = 128; byte >= 128; integer = (integer << 7n) | BigInt(byte & 127)) {
      if (this.atEnd) fail("Unterminated compressed integer in unpack");
      byte = this.octets(1, "w").charCodeAt(0);
    }
    return integer >> 64n ? `${integer}` : fromBigInt(integer);
  }

  private pointers(letter: string, count: number): void {
    if (letter === "P" && count === ALL) fail("'P' must have an explicit size in unpack");
    const most = letter === "P" ? 1 : count === ALL ? Infinity : count;
    for (let done = 0; done < most && this.offset + POINTER.size <= this.bytes.length; done++) {
      const target = pointee(Number(decodeNumber(this.octets(POINTER.size, letter), 0, POINTER)));
      this.values.push(letter === "P" ? target?.slice(0, count) : target?.split("\0")[0]);
    }
  }
}

const templateFor = /* @__PURE__ */ templatesOf("unpack");

export function unpack(context: Context, text: Value, subject: Value): Result {
  const { fields, startsInUtf8, switchesToUtf8 } = templateFor(toCharacters(text, "unpack"));
  const data = operandText(subject, "unpack");
  const upgraded = typeof data !== "string" || startsInUtf8 || switchesToUtf8;
  const unpacker = new Unpacker(upgraded ? encodeUtf8(charactersOf(data)) : data, upgraded && !startsInUtf8);
  unpacker.upgraded = upgraded;
  unpacker.flagged = typeof data !== "string";
  unpacker.wantsOne = context === SCALAR;
  unpacker.fields(fields);
  return context === LIST ? unpacker.values : unpacker.values[0];
}
