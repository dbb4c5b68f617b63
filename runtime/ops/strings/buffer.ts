import { bytesOfText, newBytes, textOfBytes } from "../../host/index.ts";
import { fromUnits } from "../../values/code-points.ts";
import { toText } from "../../values/convert.ts";
import { detached, EDGE_LENGTH } from "../../values/pieces.ts";
import { isCell, type Magic, type Scalar } from "../../values/scalar.ts";
import { HINT_BYTES, hasHint } from "../../values/site.ts";
import { charactersOf, joinTexts, Utf8String } from "../../values/text.ts";
import type { Item, Text, Value } from "../../values/value.ts";

/** Shorter strings are cheaper to copy than to keep in a buffer. */
const SHORTEST = 128;
/** From this length on, a string that is searched or chomped as it grows gets a buffer too. */
const LONG = 2048;
const LONGEST_TAIL = 400;
/** How many copies of the whole string cost as much as moving it into an array and out again. */
const COPIES_TOLERATED = { bytes: 4, characters: 32 };

/**
 * The magic of a long string that is edited in place. A JavaScript string is copied whenever it is read after a change,
 * so its two ends are kept apart. Once it has been copied often all the same, with no use of the whole in between, the
 * characters move to an array. Reading the whole moves them back, and assigning to the cell ends the buffer. Every
 * character is one unit.
 */
export class TextBuffer implements Magic {
  readonly incidental = true;
  readonly holdsUnits = true;
  length: number;
  /** Holds the characters from `start` on. Until there is one, `text` and then `tail` do. */
  private units: Uint8Array | Uint16Array | undefined = undefined;
  private start = 0;
  private tail = "";
  /** The first characters, once they have been asked for. */
  private head: string | undefined = undefined;
  /** The next read of `text` will copy it. */
  private changed = false;
  /** The cell's own value is out of date. */
  private ahead = false;
  private copies = 0;
  private tailEdits = 0;

  constructor(
    private text: string,
    readonly flagged: boolean,
  ) {
    this.length = text.length;
  }

  get(cell: Scalar): Value {
    if (this.units !== undefined) {
      this.text = this.textOf(this.units, 0, this.length);
      this.units = undefined;
    }
    if (this.ahead) cell.store(this.like(this.text + this.tail));
    this.copies = this.tailEdits = 0;
    this.changed = this.ahead = false;
    return cell.value;
  }

  set(cell: Scalar, value: Value): void {
    cell.magic = undefined;
    cell.store(value);
  }

  private textOf(units: Uint8Array | Uint16Array, from: number, to: number): string {
    const { start } = this;
    return units instanceof Uint8Array
      ? textOfBytes(units, start + from, start + to)
      : fromUnits(units.subarray(start + from, start + to));
  }

  like(characters: string): Text {
    return this.flagged ? new Utf8String(characters, false) : characters;
  }

  accepts(text: Text): boolean {
    return typeof text === "string" || (this.flagged && !text.astral);
  }

  unitAt(offset: number): number {
    if (this.units === undefined) {
      const inTail = offset - this.text.length;
      if (inTail >= 0) return this.tail.charCodeAt(inTail);
      if (this.changed) this.noteCopy();
    }
    return this.units === undefined ? this.text.charCodeAt(offset) : this.units[this.start + offset];
  }

  slice(from: number, to: number): string {
    if (to === from + 1) return String.fromCharCode(this.unitAt(from));
    if (this.units === undefined) {
      const { text, tail } = this;
      const { length } = text;
      if (from >= length) return tail.slice(from - length, to - length);
      if (this.changed) this.noteCopy();
      if (this.units === undefined)
        return to > length
          ? detached(text.slice(from), length) + tail.slice(0, to - length)
          : detached(text.slice(from, to), length);
    }
    const { units, start } = this;
    if (to - from > 12) return this.textOf(units, from, to);
    let part = "";
    for (let offset = from; offset < to; offset++) part += String.fromCharCode(units[start + offset]);
    return part;
  }

  /** The first `EDGE_LENGTH` characters. */
  opening(): string {
    return (this.head ??= this.slice(0, EDGE_LENGTH));
  }

  append(piece: string): void {
    if (this.units === undefined) this.noteTailEdit();
    const { units, length } = this;
    const end = this.start + length;
    if (units === undefined) this.tail += piece;
    else if (end + piece.length > units.length) return this.replace(length, length, piece);
    else for (let index = 0; index < piece.length; index++) units[end + index] = piece.charCodeAt(index);
    this.length += piece.length;
    this.ahead = true;
  }

  /** Where a text first lies wholly within a range, or -1. */
  find(sought: string, from: number, to: number): number {
    const { units, start } = this;
    if (units !== undefined && sought.length === 1 && to - from <= EDGE_LENGTH) {
      const unit = sought.charCodeAt(0);
      for (let offset = from; offset < to; offset++) if (units[start + offset] === unit) return offset;
      return -1;
    }
    const found = (from === 0 && to === EDGE_LENGTH ? this.opening() : this.slice(from, to)).indexOf(sought);
    return found < 0 ? found : from + found;
  }

  /** Moves characters from the tail to the text. */
  private settle(count: number): void {
    this.text += this.tail.slice(0, count);
    this.tail = this.tail.slice(count);
    this.changed = true;
  }

  replace(from: number, to: number, replacement: string): void {
    const growth = replacement.length - (to - from);
    if (from < EDGE_LENGTH) this.head = undefined;
    if (this.units === undefined && from >= this.text.length) this.noteTailEdit();
    const inTail = from - this.text.length;
    if (this.units === undefined && inTail < 0) {
      if (to > this.text.length) this.settle(this.tail.length);
      if (this.changed) this.noteCopy();
    }
    if (this.units === undefined && inTail >= 0)
      this.tail = this.tail.slice(0, inTail) + replacement + this.tail.slice(inTail + to - from);
    else if (this.units === undefined) {
      const { text } = this;
      this.text = detached(text.slice(0, from) + replacement + text.slice(to), text.length);
      // Cutting off either end gives a view of the same characters.
      this.changed ||= replacement !== "" || (from > 0 && to < text.length);
    } else {
      const units = growth === 0 ? this.units : this.shift(this.units, from, to, growth);
      const base = this.start + from;
      for (let index = 0; index < replacement.length; index++) units[base + index] = replacement.charCodeAt(index);
    }
    this.length += growth;
    this.ahead = true;
  }

  /** Makes the range grow or shrink, by moving the shorter side. */
  private shift(units: Uint8Array | Uint16Array, from: number, to: number, growth: number): Uint8Array | Uint16Array {
    const { start, length } = this;
    if (from < length - to && growth <= start) {
      units.copyWithin(start - growth, start, start + from);
      this.start -= growth;
      return units;
    }
    if (start + length + growth <= units.length) {
      if (to < length) units.copyWithin(start + to + growth, start + to, start + length);
      return units;
    }
    const larger = this.allocate(2 * (length + growth));
    larger.set(units.subarray(start, start + from));
    larger.set(units.subarray(start + to, start + length), to + growth);
    return larger;
  }

  private allocate(capacity: number): Uint8Array | Uint16Array {
    this.start = 0;
    this.units = this.flagged ? new Uint16Array(capacity) : newBytes(capacity);
    return this.units;
  }

  private noteCopy(): void {
    this.changed = false;
    if (++this.copies >= (this.flagged ? COPIES_TOLERATED.characters : COPIES_TOLERATED.bytes)) this.moveToUnits();
  }

  /** An array is quicker still, once there have been enough edits to pay for the move. */
  private noteTailEdit(): void {
    const { length } = this.tail;
    if (++this.tailEdits > EDGE_LENGTH + (this.length >> (this.flagged ? 3 : 6))) this.moveToUnits();
    else if (length > LONGEST_TAIL) this.settle(length - EDGE_LENGTH);
  }

  private moveToUnits(): void {
    const { flagged } = this;
    const text = this.text + this.tail;
    this.units = flagged ? new Uint16Array(text.length).map((_, index) => text.charCodeAt(index)) : bytesOfText(text);
    this.start = 0;
    this.changed = false;
    this.text = this.tail = "";
  }
}

/** Costs less than `instanceof`, and lets a bundle that makes no buffer drop the class. */
export function isBuffer(subject: Value | Magic): subject is TextBuffer {
  return typeof subject === "object" && (subject as TextBuffer).holdsUnits === true;
}

/** The buffer of a cell. A plain cell with a long string is given one. */
export function bufferOf(cell: Scalar): TextBuffer | undefined {
  const { magic, value } = cell;
  if (magic === undefined) return typeof value === "string" && value.length < SHORTEST ? undefined : addBuffer(cell);
  return isBuffer(magic) && !(magic.flagged && hasHint(HINT_BYTES)) ? magic : undefined;
}

function addBuffer(cell: Scalar): TextBuffer | undefined {
  const { value } = cell;
  if (typeof value === "string") return (cell.magic = new TextBuffer(value, false));
  if (!(value instanceof Utf8String) || value.characters.length < SHORTEST) return undefined;
  return value.astral || hasHint(HINT_BYTES) ? undefined : (cell.magic = new TextBuffer(value.characters, true));
}

/** The buffer of a string that is long enough for a search of it to want one. */
export function longBufferIn(item: Item): TextBuffer | undefined {
  if (!isCell(item)) return undefined;
  const { magic, value } = item;
  if (magic === undefined && (typeof value === "string" ? value : (value as Utf8String)?.characters)?.length < LONG)
    return undefined;
  const buffer = bufferOf(item);
  return buffer !== undefined && buffer.length >= LONG ? buffer : undefined;
}

/** The operand of a function that can read a buffer. */
export function buffered(item: Item): Value | TextBuffer {
  return isCell(item) ? (bufferOf(item) ?? item.get()) : item;
}

/** `.=` on a cell with magic. */
export function appendTo(cell: Scalar, text: Text): void {
  const { magic, notes } = cell;
  if (isBuffer(magic) && magic.accepts(text)) {
    magic.append(charactersOf(text));
    if (notes !== undefined) notes.position = undefined;
  } else cell.set(joinTexts(toText(cell.get() ?? ""), text));
}
