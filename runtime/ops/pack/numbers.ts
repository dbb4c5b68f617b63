import { toUnsigned } from "../../values/convert.ts";
import { fromBigInt } from "../../values/numerals.ts";
import type { Numeric } from "../../values/value.ts";

/** A number of fixed size, as on a little-endian machine of 64 bits. */
export interface NumberFormat {
  readonly size: number;
  readonly kind: "signed" | "unsigned" | "float";
  readonly bigEndian: boolean;
}

export const POINTER: NumberFormat = { size: 8, kind: "unsigned", bigEndian: false };

const INTEGER_SIZES: Record<string, number> = { c: 1, s: 2, i: 4, l: 4, q: 8, j: 8 };
const FLOAT_SIZES: Record<string, number> = { f: 4, d: 8, F: 8, D: 16 };

export function numberFormat(letter: string, native: boolean, bigEndian: boolean): NumberFormat | undefined {
  const small = letter.toLowerCase();
  if (small === "n" || small === "v") {
    return { size: small === letter ? 2 : 4, kind: native ? "signed" : "unsigned", bigEndian: small === "n" };
  }
  if (FLOAT_SIZES[letter]) return { size: FLOAT_SIZES[letter], kind: "float", bigEndian };
  const size = small === "l" && native ? 8 : INTEGER_SIZES[small];
  return size ? { size, kind: small === letter ? "signed" : "unsigned", bigEndian } : undefined;
}

/** Always little-endian. */
const scratch = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(16));

/** A long double is x87's: 64 bits of mantissa with an explicit leading 1, then the sign and 15 bits of exponent. */
function storeLongDouble(float: number): void {
  scratch.setFloat64(0, float);
  const bits = scratch.getBigUint64(0);
  const biased = Number(bits >> 52n) & 0x7ff;
  const mantissa = (bits & 0xfffffffffffffn) | (biased === 0 ? 0n : 1n << 52n);
  const shift = 64 - mantissa.toString(2).length;
  const exponent = float === 0 ? 0 : biased === 0x7ff ? 0x7fff : (biased || 1) + 15371 - shift;
  scratch.setBigUint64(0, mantissa << BigInt(shift), true);
  scratch.setBigUint64(8, ((bits >> 63n) << 15n) | BigInt(exponent), true);
}

function loadLongDouble(): number {
  const mantissa = Number(scratch.getBigUint64(0, true)) / 2 ** 63;
  const top = scratch.getUint16(8, true);
  const exponent = top & 0x7fff;
  if (exponent === 0x7fff && mantissa !== 1) return Number.NaN;
  return (top >> 15 ? -mantissa : mantissa) * 2 ** (exponent - 16383);
}

export function encodeNumber(number: Numeric, { size, kind, bigEndian }: NumberFormat): string {
  if (kind === "float") {
    if (size === 4) scratch.setFloat32(0, Number(number), true);
    else if (size === 8) scratch.setFloat64(0, Number(number), true);
    else storeLongDouble(Number(number));
  } else if (size <= 4 && typeof number === "number" && Math.abs(number) < 2 ** 63) {
    const first = number & 255;
    if (size === 1) return String.fromCharCode(first);
    const second = (number >> 8) & 255;
    if (size === 2) return bigEndian ? String.fromCharCode(second, first) : String.fromCharCode(first, second);
    const third = (number >> 16) & 255;
    const fourth = number >>> 24;
    return bigEndian
      ? String.fromCharCode(fourth, third, second, first)
      : String.fromCharCode(first, second, third, fourth);
  } else scratch.setBigUint64(0, toUnsigned(number), true);
  let bytes = "";
  for (let index = 0; index < size; index++) {
    bytes += String.fromCharCode(scratch.getUint8(bigEndian ? size - 1 - index : index));
  }
  return bytes;
}

export function decodeNumber(bytes: string, offset: number, { size, kind, bigEndian }: NumberFormat): Numeric {
  if (size <= 4 && kind !== "float") {
    let word = 0;
    for (let index = 0; index < size; index++) {
      word = (word << 8) | bytes.charCodeAt(offset + (bigEndian ? index : size - 1 - index));
    }
    const spare = 32 - 8 * size;
    return kind === "signed" ? (word << spare) >> spare : word >>> 0;
  }
  for (let index = 0; index < size; index++) {
    scratch.setUint8(bigEndian ? size - 1 - index : index, bytes.charCodeAt(offset + index));
  }
  if (kind !== "float")
    return fromBigInt(kind === "signed" ? scratch.getBigInt64(0, true) : scratch.getBigUint64(0, true));
  return size === 4 ? scratch.getFloat32(0, true) : size === 8 ? scratch.getFloat64(0, true) : loadLongDouble();
}
