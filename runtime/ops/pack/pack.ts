import { failMalformed } from "../../encodings/malformed.ts";
import { decodeUtf8Run, encodeUtf8, utf8Sequence } from "../../encodings/utf8.ts";
import { codePointIn, codePointsOf } from "../../values/code-points.ts";
import { toCharacters, toInteger, toNumber, toUnsigned } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { formatNumber } from "../../values/numerals.ts";
import { characterCount, unitOffset } from "../../values/offsets.ts";
import { detached } from "../../values/pieces.ts";
import { charactersOf, isWide, Utf8String } from "../../values/text.ts";
import type { Numeric, Text, Value } from "../../values/value.ts";
import { pendingNames, warnIf, warnUndefined } from "../../values/warnings.ts";
import { checkedCharacter } from "../strings/characters.ts";
import { operandText } from "../strings/operands.ts";
import { packDigits, pointerTo, uuencode } from "./codings.ts";
import { encodeNumber, POINTER } from "./numbers.ts";
import { charactersIn, offsetByCharacters } from "./offsets.ts";
import { ALL, type Field, templatesOf } from "./template.ts";

function wrapped(text: Text, letter: string): string {
  const characters = charactersOf(text);
  if (typeof text === "string" || !isWide(characters)) return characters;
  warnIf("pack", `Character(s) in '${letter}' format wrapped in pack`);
  return codePointsOf(characters).reduce<string>((bytes, code) => bytes + String.fromCharCode(Number(code) & 255), "");
}

function filler(character: string, count: number): string {
  return count > 2 ** 29 ? fail("Out of memory in pack") : character.repeat(count);
}

/** BER: seven bits to a byte, and the top bit set in all but the last. */
function compress(value: Value): string {
  const number = toNumber(value, "pack");
  // Perl reads the operand twice.
  if (value === undefined) toNumber(value, "pack");
  const text = typeof value === "string" || typeof value === "object" ? toCharacters(value) : undefined;
  const digits = number >= 2 ** 64 && text !== undefined ? /^[ +]*(\d+)$/.exec(text)?.[1] : undefined;
  if (!digits && !Number.isFinite(Number(number))) fail(`Cannot compress ${formatNumber(Number(number))} in pack`);
  if (number < 0) fail("Cannot compress negative numbers in pack");
  if (number >= 2 ** 64 && text !== undefined && !digits) fail("Can only compress unsigned integers in pack");
  let rest = BigInt(digits ?? (typeof number === "number" ? Math.floor(number) : number));
  let bytes = String.fromCharCode(Number(rest & 127n));
  for (rest >>= 7n; rest > 0n; rest >>= 7n) bytes = String.fromCharCode(Number(rest & 127n) | 128) + bytes;
  return bytes;
}

class Packer {
  /** Bytes: the UTF-8 of the result if that is flagged. */
  private output = "";
  private flagged = false;
  /** In a flagged result, what is written counts as characters (`C0`) or as bytes of the UTF-8 (`U0`). */
  private inCharacters = false;
  /** Where each open group starts. */
  private starts = [0];
  private used = 0;
  /** The count that a field before a slash packs in place of an argument. */
  private pendingLength: number | undefined = undefined;

  constructor(private readonly values: readonly Value[]) {}

  result(): Text {
    if (!this.flagged) return this.output;
    const [characters, end] = decodeUtf8Run(this.output, 0);
    return end < this.output.length ? failMalformed(this.output, end, "pack") : new Utf8String(characters);
  }

  /** Flags the result. */
  upgrade(): void {
    if (this.flagged) return;
    this.flagged = this.inCharacters = true;
    this.starts = this.starts.map((start) => encodeUtf8(this.output.slice(0, start)).length);
    this.output = encodeUtf8(this.output);
  }

  enterUtf8(): void {
    this.upgrade();
    this.inCharacters = false;
  }

  fields(fields: readonly Field[]): void {
    let imposed: number | undefined;
    for (let index = 0; index < fields.length; index++) {
      const field = fields[index];
      const count = imposed ?? field.count ?? 1;
      imposed = field.isLength ? this.lengthOf(fields[index + 1]) : undefined;
      this.pendingLength = imposed;
      this.field(field, count);
    }
    this.pendingLength = undefined;
  }

  private lengthOf(field: Field | undefined): number {
    if (!field) fail("Code missing after '/' in pack");
    const { letter, count = ALL } = field;
    const left = this.values.length - this.used;
    if (!"aAZ".includes(letter)) return count === ALL ? left : Math.min(count, left);
    if (count !== ALL) return count;
    this.peek();
    return characterCount(operandText(this.values[this.used] ?? "")) + (letter === "Z" ? 1 : 0);
  }

  /** Perl looks at some arguments before it takes them, and so warns twice. */
  private peek(): void {
    if (this.used < this.values.length && this.values[this.used] === undefined)
      warnUndefined("pack", pendingNames().names[0] ?? "");
  }

  /** A missing argument is false, which is both 0 and the empty string. */
  private take(): Value {
    return this.pendingLength ?? (this.used < this.values.length ? this.values[this.used++] : false);
  }

  private takeText(): Text {
    return operandText(this.take(), "pack");
  }

  private takeFinite(letter: string): Numeric {
    const number = toNumber(this.take(), "pack");
    if (typeof number === "bigint" || Number.isFinite(number)) return number;
    fail(`Cannot pack ${formatNumber(number)} with '${letter}'`);
  }

  private write(bytes: string): void {
    this.output += this.inCharacters ? encodeUtf8(bytes) : bytes;
  }

  private field(field: Field, count: number): void {
    const { letter, number, group } = field;
    const times = count === ALL ? this.values.length - this.used : count;
    if (letter === "C" && times === 0) this.inCharacters = this.flagged;
    else if (number) {
      for (let done = 0; done < times; done++) {
        const value = number.kind === "float" ? toNumber(this.take(), "pack") : this.takeFinite(letter);
        if (number.size === 1 && (letter === "C" ? value <= -1 || value >= 256 : value <= -129 || value >= 128)) {
          warnIf("pack", `Character in '${letter}' format wrapped in pack`);
        }
        this.write(encodeNumber(value, number));
      }
    } else if (group) {
      for (let done = 0; done < times && (count !== ALL || this.used < this.values.length); done++) this.group(group);
    } else if (letter === "a" || letter === "A" || letter === "Z") this.string(letter, count);
    else if ("xX@.".includes(letter)) this.move(field, count);
    else if ("bBhH".includes(letter)) {
      const digits = charactersOf(this.takeText());
      this.write(packDigits(letter, digits, count === ALL ? digits.length : count));
    } else if (letter === "u") {
      if (count > 65) warnIf("pack", "Field too wide in 'u' format in pack");
      this.write(uuencode(wrapped(this.takeText(), letter), count <= 2 ? 45 : Math.min(count - (count % 3), 63)));
    } else if (letter === "U" && times === 0) this.enterUtf8();
    else for (let done = 0; done < (letter === "P" ? 1 : times); done++) this.variable(letter);
  }

  /** A change of mode ends with its group. */
  private group(fields: readonly Field[]): void {
    const inUtf8 = this.flagged && !this.inCharacters;
    this.starts.push(this.output.length);
    this.fields(fields);
    this.starts.pop();
    this.inCharacters = this.flagged && !inUtf8;
  }

  private string(letter: string, count: number): void {
    const text = this.takeText();
    const size = characterCount(text);
    const terminator = letter === "Z" ? 1 : 0;
    const width = count === ALL ? size + terminator : count;
    const kept = Math.max(Math.min(size, width - terminator), 0);
    if (typeof text !== "string") this.upgrade();
    const characters = charactersOf(typeof text === "string" || this.inCharacters ? text : wrapped(text, letter));
    this.write(detached(characters.slice(0, this.inCharacters ? unitOffset(text, kept) : kept), characters.length));
    if (kept < width) this.output += filler(letter === "A" ? " " : "\0", width - kept);
  }

  /** One value of a letter whose size varies. */
  private variable(letter: string): void {
    if (letter === "%") fail("'%' may not be used in pack");
    if (letter === "/") fail("Invalid type '/' in pack");
    if (letter === "w" && this.pendingLength === undefined) this.peek();
    if (letter === "w") this.write(compress(this.take() ?? toNumber(undefined, "pack")));
    else if (letter === "U") this.write(utf8Sequence(codePointIn(checkedCharacter(this.takeFinite(letter)))));
    else if (letter === "W") {
      const code = this.takeFinite(letter);
      const isByte = code > -1 && code < 256;
      if (!isByte) this.upgrade();
      if (!isByte && !this.inCharacters) warnIf("pack", "Character in 'W' format wrapped in pack");
      this.write(this.inCharacters ? checkedCharacter(code) : String.fromCharCode(Number(toUnsigned(code) & 255n)));
    } else {
      const value = this.take();
      this.write(encodeNumber(value === undefined ? 0 : pointerTo(toCharacters(value)), POINTER));
    }
  }

  private move({ letter, native }: Field, written: number): void {
    const count = Math.max(written, 0);
    const { length } = this.output;
    if (letter === "@") this.seek(this.starts[this.starts.length - 1], count, native, letter);
    else if (letter === ".") {
      const origin = written === ALL ? 0 : count === 0 ? length : (this.starts.at(-count) ?? 0);
      this.seek(origin, toInteger(this.takeFinite(letter)), native, letter);
    } else if (!native) this.seek(length, letter === "x" ? count : -count, false, letter);
    else if (count > 0) {
      const excess = (this.inCharacters ? charactersIn(this.output) : length) % count;
      this.seek(length, letter === "x" ? (count - excess) % count : -excess, false, letter);
    }
  }

  /** Cuts or pads the output to a distance from an origin, which counts characters unless it is `inBytes`. */
  private seek(origin: number, distance: number, inBytes: boolean, letter: string): void {
    const { output } = this;
    const end = this.inCharacters && !inBytes ? offsetByCharacters(output, origin, distance) : origin + distance;
    if (end < 0) fail(`'${letter === "." ? "." : "X"}' outside of string in pack`);
    this.output = end < output.length ? output.slice(0, end) : output + filler("\0", end - output.length);
    for (let depth = 0; depth < this.starts.length; depth++) this.starts[depth] = Math.min(this.starts[depth], end);
  }
}

const templateFor = /* @__PURE__ */ templatesOf("pack");

export function pack(text: Value, values: readonly Value[] = []): Text {
  const template = templateFor(toCharacters(text, "pack"));
  const packer = new Packer(values);
  if (template.startsInUtf8) packer.enterUtf8();
  packer.fields(template.fields);
  return packer.result();
}
