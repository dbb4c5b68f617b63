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
