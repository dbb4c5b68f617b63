import { toInteger, toNumber, toText, toUnsigned } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { release, retain } from "../../values/lifetime.ts";
import { fromBigInt } from "../../values/numerals.ts";
import { type Scalar, temporaryCell } from "../../values/scalar.ts";
import { isWide, Utf8String } from "../../values/text.ts";
import type { Numeric, Value } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";
import { buffered, isBuffer, type TextBuffer } from "./buffer.ts";

type Bytes = string | TextBuffer;

function bytesIn(subject: Value | TextBuffer): Bytes {
  if (isBuffer(subject) && !subject.flagged) return subject;
  const text = isBuffer(subject) ? subject.like(subject.slice(0, subject.length)) : toText(subject, "vec");
  if (typeof text === "string") return text;
  if (isWide(text.characters)) fail("Use of strings with code points over 0xFF as arguments to vec is forbidden");
  return text.characters;
}

function byteAt(bytes: Bytes, offset: number): number {
  return offset >= bytes.length ? 0 : typeof bytes === "string" ? bytes.charCodeAt(offset) : bytes.unitAt(offset);
}

function fieldWidth(value: Value): number {
  const bits = toInteger(value, "vec");
  if (bits < 1 || bits > 64 || (bits & (bits - 1)) !== 0) fail("Illegal number of bits in vec");
  if (bits === 64) warnIf("portable", "Bit vector size > 32 non-portable");
  return bits;
}

function wordAt(bytes: Bytes, start: number, size: number): number {
  let word = 0;
  for (let offset = start; offset < start + size; offset++) word = word * 256 + byteAt(bytes, offset);
  return word;
}

export function vec(subject: Value | TextBuffer, offset: Value, width: Value): Numeric {
  const bits = fieldWidth(width);
  const first = toInteger(offset, "vec") * bits;
  const bytes = bytesIn(subject);
  const start = Math.floor(first / 8);
  if (first < 0 || start >= bytes.length) return 0;
  if (bits <= 8) return (byteAt(bytes, start) >> (first & 7)) & ((1 << bits) - 1);
  if (bits < 64) return wordAt(bytes, start, bits >> 3);
  return fromBigInt((BigInt(wordAt(bytes, start, 4)) << 32n) | BigInt(wordAt(bytes, start + 4, 4)));
}

/** Big-endian bytes. */
function wordBytes(number: Numeric, size: number): string {
  let bytes = "";
  if (size <= 4 && typeof number === "number" && Math.abs(number) < 2 ** 53) {
    for (let index = size - 1; index >= 0; index--) bytes += String.fromCharCode((number >> (8 * index)) & 255);
    return bytes;
  }
  const word = toUnsigned(number);
  for (let index = size - 1; index >= 0; index--)
    bytes += String.fromCharCode(Number((word >> BigInt(8 * index)) & 255n));
  return bytes;
}

/** `vec(...) = value` */
export function assignVec(cell: Scalar, offset: Value, width: Value, value: Value): void {
  const bits = fieldWidth(width);
  const first = toInteger(offset, "vec") * bits;
  if (first < 0) fail("Negative offset to vec in lvalue context");
  if (first >= 2 ** 32) fail("Out of memory!");
  let field = wordBytes(toNumber(value, "scalar assignment"), Math.max(bits >> 3, 1));
  // Perl reads a tied string for the field's old value too.
  if (cell.magic?.foreign) cell.get();
  const bytes = bytesIn(buffered(cell) ?? "");
  const start = first >>> 3;
  if (bits < 8) {
    const mask = ((1 << bits) - 1) << (first & 7);
    field = String.fromCharCode((byteAt(bytes, start) & ~mask) | ((field.charCodeAt(0) << (first & 7)) & mask));
  }
  const from = Math.min(start, bytes.length);
  const to = Math.min(start + field.length, bytes.length);
  if (from < start) field = "\0".repeat(start - from) + field;
  if (typeof bytes === "string") cell.set(bytes.slice(0, from) + field + bytes.slice(to));
  else {
    bytes.replace(from, to, field);
    if (cell.notes !== undefined) cell.notes.position = undefined;
  }
}

export function vecCell(cell: Scalar, offset: Value, width: Value): Scalar {
  const index = toInteger(offset, "vec");
  // A wide string is refused here, and not where the field comes to be read.
  if (cell.value instanceof Utf8String) bytesIn(cell.value);
  retain(cell);
  return temporaryCell(undefined, {
    type: "LVALUE",
    converts: true,
    survivesLocal: true,
    get: () => vec(buffered(cell) ?? "", index, width),
    set: (_field, value) => assignVec(cell, index, width, value),
    free: () => release(cell),
  });
}
