import type { Native } from "../../symbols/subs.ts";
import { toInteger } from "../../values/convert.ts";
import { bytesIn } from "./conventions.ts";

let remainders: Int32Array | undefined;

function remainderOf(byte: number): number {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (0xedb88320 & -(remainder & 1));
  return remainder;
}

export function crc32(bytes: string, initial: number): number {
  remainders ??= Int32Array.from({ length: 256 }, (_, byte) => remainderOf(byte));
  let crc = ~initial;
  for (let index = 0; index < bytes.length; index++)
    crc = (crc >>> 8) ^ remainders[(crc ^ bytes.charCodeAt(index)) & 255];
  return ~crc >>> 0;
}

export function adler32(bytes: string, initial: number): number {
  let [low, high] = [initial & 0xffff, initial >>> 16];
  for (let index = 0; index < bytes.length; index++) {
    low = (low + bytes.charCodeAt(index)) % 65521;
    high = (high + low) % 65521;
  }
  return high * 65536 + low;
}

export const CHECKSUMS: Record<string, Native> = {
  crc32: ([buffer, initial, offset]) => crc32(bytesIn(buffer).slice(toInteger(offset ?? 0)), toInteger(initial ?? 0)),
  adler32: ([buffer, initial]) => adler32(bytesIn(buffer), toInteger(initial ?? 1)),
};

/** Each gives the checksum of two texts together, from their own and the length of the second. */
export const COMBINERS: Record<string, Native> = {
  // The sum is linear, so the first may be carried through as many zeros.
  crc32_combine([first, second, length]) {
    let crc = ~toInteger(first);
    for (let left = toInteger(length); left > 0; left -= 65536) crc = crc32("\0".repeat(Math.min(left, 65536)), crc);
    return (~crc ^ toInteger(second)) >>> 0;
  },
  adler32_combine(values) {
    const [first, second, length] = values.map((value) => toInteger(value));
    const grown = ((first & 0xffff) + 65520) % 65521;
    const high = ((first >>> 16) + (second >>> 16) + (length % 65521) * grown) % 65521;
    return high * 65536 + ((grown + (second & 0xffff)) % 65521);
  },
};
