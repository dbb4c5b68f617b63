import { toInteger, toText } from "../../values/convert.ts";
import { VACANT } from "../../values/elements.ts";
import { fail } from "../../values/errors.ts";
import { release, retain } from "../../values/lifetime.ts";
import { characterCount, unitOffset } from "../../values/offsets.ts";
import { reverseNames } from "../../values/operand-names.ts";
import { detached } from "../../values/pieces.ts";
import { Referent } from "../../values/referent.ts";
import { isCell, type Magic, type Scalar, temporaryCell, valueIn, WATCHED } from "../../values/scalar.ts";
import { charactersOf, pairCount, Utf8String } from "../../values/text.ts";
import type { Item, Text, Value } from "../../values/value.ts";
import { pendingNames, warnIf, warnUndefined } from "../../values/warnings.ts";
import { buffered, bufferOf, isBuffer, type TextBuffer } from "./buffer.ts";
import { operandText } from "./operands.ts";

const ASSIGNMENT = "scalar assignment";
const OUTSIDE = "substr outside of string";
/** The length when none is given: a small integer to V8, and longer than any string. */
const TO_THE_END = 2 ** 30 - 1;

export function length(value: Value): number | undefined {
  if (typeof value === "string") return value.length;
  return value === undefined ? undefined : characterCount(operandText(value, "length"));
}

/** `length` of what may be a buffer. */
export function lengthIn(item: Item): number | undefined {
  const buffer = isCell(item) && item.magic !== undefined ? bufferOf(item) : undefined;
  return buffer === undefined ? length(valueIn(item)) : buffer.length;
}

/** The characters that the last call of `select` chose. */
const selected = { from: 0, to: 0 };

/** False if the range lies wholly outside the string. One that overlaps it is cut to fit. */
function select(size: number, offset: number, count: number): boolean {
  const from = offset < 0 ? offset + size : offset;
  const to = count === TO_THE_END ? size : count < 0 ? size + count : from + count;
  if (from > size || (from < 0 && to < 0)) return false;
  selected.from = Math.max(from, 0) | 0;
  selected.to = Math.min(Math.max(to, selected.from), size) | 0;
  return true;
}

function part(text: Text, from: number, to: number): Text {
  if (typeof text === "string") return detached(text.slice(from, to), text.length);
  const { characters } = text;
  if (!text.astral) return new Utf8String(detached(characters.slice(from, to), characters.length), false);
  return new Utf8String(detached(characters.slice(unitOffset(text, from), unitOffset(text, to)), characters.length));
}

function integerOperand(value: Value): number {
  return typeof value === "number" && (value | 0) === value ? value : toInteger(value, "substr");
}

function read(subject: Value | TextBuffer, offset: number, count: number, operation = "substr"): Text | undefined {
  if (isBuffer(subject)) {
    if (select(subject.length, offset, count)) return subject.like(subject.slice(selected.from, selected.to));
  } else {
    const text = operandText(subject, operation);
    if (select(characterCount(text), offset, count)) return part(text, selected.from, selected.to);
  }
  warnIf("substr", OUTSIDE);
  return undefined;
}

/** Leaves `selected` on what was replaced, and gives that. */
function write(cell: Scalar, offset: number, count: number, replacement: Text, operation = "substr"): Text {
  const buffer = bufferOf(cell);
  if (buffer?.accepts(replacement)) {
    if (!select(buffer.length, offset, count)) fail(OUTSIDE);
    const old = buffer.slice(selected.from, selected.to);
    buffer.replace(selected.from, selected.to, charactersOf(replacement));
    if (cell.notes !== undefined) cell.notes.position = undefined;
    return buffer.like(old);
  }
  const value = cell.get();
  if (value instanceof Referent) warnIf("substr", "Attempt to use reference as lvalue in substr");
  const text = operandText(value, operation);
  if (!select(characterCount(text), offset, count)) {
    // Perl has made the variable a string by the time that it looks at the range.
    if (cell.magic === undefined || cell.magic === WATCHED) cell.store(text);
    else if (cell.magic === VACANT) cell.set(text);
    fail(OUTSIDE);
  }
  const { from, to } = selected;
  const old = charactersOf(text);
  const joined = old.slice(0, unitOffset(text, from)) + charactersOf(replacement) + old.slice(unitOffset(text, to));
  const edited = detached(joined, old.length);
  const removed = part(text, from, to);
  const result = typeof text === "string" && typeof replacement === "string" ? edited : new Utf8String(edited);
  if (typeof result !== "string") result.knownPairs = pairCount(text) - pairCount(removed) + pairCount(replacement);
  cell.set(result);
  selected.from = from;
  selected.to = to;
  return removed;
}

const pairs: string[][] = [];

/** Two bytes are often a key, and a string that is made once is hashed once. */
function pairAt(bytes: string, offset: number): string {
  const row = (pairs[bytes.charCodeAt(offset)] ??= new Array<string>(256));
  return (row[bytes.charCodeAt(offset + 1)] ??= bytes.slice(offset, offset + 2));
}

/** Undefined unless the part starts within the bytes. */
function bytesAt(subject: string | TextBuffer, offset: number, count: number): string | undefined {
  const size = subject.length;
  const from = offset < 0 ? offset + size : offset;
  if (from < 0 || from >= size) return undefined;
  const to = count < size - from ? from + (count | 0) : size;
  if (typeof subject !== "string") return subject.slice(from, to);
  if (to > from + 2 || to === from) return detached(subject.slice(from, to), size);
  return to === from + 1 ? subject[from] : pairAt(subject, from);
}

export function substr(subject: Value | TextBuffer, offset: Value, ...rest: [count?: Value]): Text | undefined {
  const count = rest.length > 0 ? rest[0] : TO_THE_END;
  const isBytes = typeof subject === "string" || (isBuffer(subject) && !subject.flagged);
  const isPlain =
    isBytes && typeof offset === "number" && (offset | 0) === offset && typeof count === "number" && count >= 0;
  return (isPlain ? bytesAt(subject, offset, count) : undefined) ?? readAny(subject, offset, count);
}

function readAny(subject: Value | TextBuffer, offset: Value, count: Value): Text | undefined {
  if (offset === undefined || count === undefined) reverseNames();
  const size = integerOperand(count);
  return read(subject, integerOperand(offset), size);
}

/** `substr` with four arguments. */
export function replaceSubstring(cell: Scalar, offset: Value, count: Value, replacement: Value): Text {
  const name = replacement === undefined ? pendingNames().names.pop() : undefined;
  if (offset === undefined || count === undefined) reverseNames();
  const size = integerOperand(count);
  const from = integerOperand(offset);
  if (replacement === undefined) warnUndefined("substr", name ?? "");
  return write(cell, from, size, operandText(replacement ?? ""));
}

/** `substr` as an lvalue. After an assignment it stands for what was assigned. */
class Substring implements Magic {
  readonly type = "LVALUE";
  readonly converts = true;
  readonly survivesLocal = true;

  constructor(
    private readonly target: Scalar,
    private offset: number,
    private count: number,
  ) {}

  get(): Value {
    // Perl names whichever operation reads it, and most often that is a copying.
    return read(buffered(this.target), this.offset, this.count, ASSIGNMENT);
  }

  set(_cell: Scalar, value: Value): void {
    const replacement = toText(value, ASSIGNMENT);
    write(this.target, this.offset, this.count, replacement, ASSIGNMENT);
    const size = characterCount(replacement);
    if (this.offset < 0) this.offset -= size - (selected.to - selected.from);
    if (this.count >= 0 && this.count !== TO_THE_END) this.count = size;
  }

  free(): void {
    release(this.target);
  }
}

export function substrCell(cell: Scalar, offset: Value, ...rest: [count?: Value]): Scalar {
  const size = rest.length > 0 ? integerOperand(rest[0]) : TO_THE_END;
  return temporaryCell(undefined, new Substring(retain(cell), integerOperand(offset), size));
}

/** `substr` as an argument that is only read. One that draws a warning does so when it is read, and not before. */
export function lendSubstring(subject: Value | TextBuffer, offset: Value, ...rest: [count?: Value]): Item {
  const size = typeof subject === "string" || isBuffer(subject) ? subject.length : 0;
  const isWithin = typeof offset === "number" && Math.abs(offset) < size;
  if (isWithin || isBuffer(subject) || subject instanceof Referent) return substr(subject, offset, ...rest);
  if (offset === undefined || (rest.length > 0 && rest[0] === undefined)) reverseNames();
  const count = rest.length > 0 ? integerOperand(rest[0]) : TO_THE_END;
  const from = integerOperand(offset);
  const isSilent = subject !== undefined && select(characterCount(operandText(subject)), from, count);
  return isSilent ? read(subject, from, count) : substrCell(temporaryCell(subject), from, count);
}
