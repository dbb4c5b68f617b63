import { operandBytes } from "../../ops/strings/operands.ts";
import type { ArrayValue } from "../../values/array.ts";
import { toCharacters, toInteger } from "../../values/convert.ts";
import { DualValue } from "../../values/dual.ts";
import { fail } from "../../values/errors.ts";
import { HashValue } from "../../values/hash.ts";
import { type Scalar, ScalarReference } from "../../values/scalar.ts";
import type { Value } from "../../values/value.ts";

// How the compression modules take their operands and give their statuses.

export const CONSTANTS = {
  Z_OK: 0,
  Z_STREAM_END: 1,
  Z_NEED_DICT: 2,
  Z_ERRNO: -1,
  Z_STREAM_ERROR: -2,
  Z_DATA_ERROR: -3,
  Z_MEM_ERROR: -4,
  Z_BUF_ERROR: -5,
  Z_VERSION_ERROR: -6,
  Z_NO_FLUSH: 0,
  Z_PARTIAL_FLUSH: 1,
  Z_SYNC_FLUSH: 2,
  Z_FULL_FLUSH: 3,
  Z_FINISH: 4,
  Z_BLOCK: 5,
  Z_NO_COMPRESSION: 0,
  Z_BEST_SPEED: 1,
  Z_BEST_COMPRESSION: 9,
  Z_DEFAULT_COMPRESSION: -1,
  Z_DEFAULT_STRATEGY: 0,
  Z_FILTERED: 1,
  Z_HUFFMAN_ONLY: 2,
  Z_RLE: 3,
  Z_FIXED: 4,
  Z_DEFLATED: 8,
  MAX_WBITS: 15,
  DEF_WBITS: 15,
  MAX_MEM_LEVEL: 9,
};

/** By status, from -5 up. */
const STATUS_TEXTS = [
  "buffer error",
  "insufficient memory",
  "data error",
  "stream error",
  "file error",
  "",
  "stream end",
  "need dictionary",
];

export function statusValue(status: number): Value {
  return new DualValue(status, STATUS_TEXTS[status + 5]);
}

/** Each function takes a string or a reference to one. */
export function bytesIn(buffer: Value): string {
  return operandBytes((buffer instanceof ScalarReference ? buffer.target.get() : buffer) ?? "");
}

/** Options come as pairs or in a hash, with any case and perhaps a dash. */
export function settingsIn(options: Value[], known: RegExp, module: string): Record<string, number> {
  const [first] = options;
  const pairs = first instanceof HashValue ? first.keys().flatMap((key) => [key, first.get(key)]) : options;
  const settings: Record<string, number> = {};
  for (let index = 0; index < pairs.length; index += 2) {
    const name = toCharacters(pairs[index]).replace(/^-/, "").toLowerCase();
    if (!known.test(name)) fail(`The ${name} option of ${module} is not supported by pl2js`);
    if (pairs[index + 1] !== undefined) settings[name] = toInteger(pairs[index + 1]);
  }
  return settings;
}

/** A buffer is a variable, or a reference to one. */
export function bufferAt(args: ArrayValue, index: number): Scalar {
  const value = args.get(index);
  return value instanceof ScalarReference ? value.target : args.cell(index);
}

// biome-ignore format: a table
export const FURTHER_CONSTANTS = {
  ZLIB_VERSION: "1.2.13", ZLIB_VERNUM: 0x12d0, OS_CODE: 3, WANT_GZIP: 16, WANT_GZIP_OR_ZLIB: 32, Z_NULL: 0, Z_BINARY: 0,
  Z_ASCII: 1, Z_UNKNOWN: 2, Z_TREES: 6,
};
