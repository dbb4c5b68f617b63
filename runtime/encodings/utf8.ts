import { characterFor, codePointIn, fromUnits, hasStandIns, toByteArray } from "../values/code-points.ts";
import type { Numeric } from "../values/value.ts";

// Perl's own, lax UTF-8: it takes surrogates, and goes on to 7 and 13 bytes for code points beyond Unicode.

/** Longer strings are worth handing to the host's converters, which take standard UTF-8 only. */
const SHORT = 40;
let hostDecoder: InstanceType<typeof TextDecoder> | undefined;

export function isAscii(characters: string): boolean {
  return !/[^\0-\x7f]/.test(characters);
}

/** The bytes of one code point. */
export function utf8Sequence(code: Numeric): string {
  if (typeof code === "number" && code < 0x10000) {
    if (code < 0x80) return String.fromCharCode(code);
    if (code < 0x800) return String.fromCharCode(0xc0 | (code >> 6), 0x80 | (code & 63));
    return String.fromCharCode(0xe0 | (code >> 12), 0x80 | ((code >> 6) & 63), 0x80 | (code & 63));
  }
  const size = code < 2 ** 21 ? 4 : code < 2 ** 26 ? 5 : code < 2 ** 31 ? 6 : code < 2 ** 36 ? 7 : 13;
  let rest = BigInt(code);
  let tail = "";
  for (; tail.length < size - 1; rest >>= 6n) tail = String.fromCharCode(0x80 | Number(rest & 63n)) + tail;
  return String.fromCharCode(((0xff00 >> Math.min(size, 8)) & 0xff) | Number(rest)) + tail;
}

export function encodeUtf8(characters: string): string {
  if (isAscii(characters)) return characters;
  if (characters.length > SHORT && !/\p{Cs}/u.test(characters) && !hasStandIns(characters)) {
    return fromUnits(new TextEncoder().encode(characters));
  }
  let bytes = "";
  let copied = 0;
  for (let unit = 0; unit < characters.length; unit++) {
    if (characters.charCodeAt(unit) < 0x80) continue;
    const code = codePointIn(characters, unit);
    bytes += characters.slice(copied, unit) + utf8Sequence(code);
    if (code > 0xffff) unit++;
    copied = unit + 1;
  }
  return bytes + characters.slice(copied);
}

/** The length of the sequence that a byte starts. A continuation byte gives 1. */
export function sequenceLength(lead: number): number {
  return lead < 0xc0 ? 1 : lead === 0xff ? 13 : Math.clz32(~lead << 24);
}

/** How many of the bytes of the sequence at this offset are there. */
export function sequenceExtent(bytes: string, offset: number): number {
  const size = sequenceLength(bytes.charCodeAt(offset));
  let extent = 1;
  while (extent < size && (bytes.charCodeAt(offset + extent) & 0xc0) === 0x80) extent++;
  return extent;
}

/** The code point of a complete sequence of two bytes or more, even an overlong one. */
export function sequenceValue(bytes: string, offset: number, size: number): Numeric {
  if (size > 7) {
    let code = 0n;
    for (let index = 1; index < size; index++) code = (code << 6n) | BigInt(bytes.charCodeAt(offset + index) & 63);
    return code < 1e15 ? Number(code) : code;
  }
  let code = bytes.charCodeAt(offset) & (0x7f >> size);
  for (let index = 1; index < size; index++) code = code * 64 + (bytes.charCodeAt(offset + index) & 63);
  return code;
}

/** The code point at this offset, or -1 if the sequence is malformed. */
export function decodeSequence(bytes: string, offset: number): Numeric {
  const lead = bytes.charCodeAt(offset);
  if (lead < 0xc0) return lead < 0x80 ? lead : -1;
  const size = sequenceLength(lead);
  if (sequenceExtent(bytes, offset) < size) return -1;
  const code = sequenceValue(bytes, offset, size);
  const least = size === 2 ? 0x80 : size < 7 ? 1 << (5 * size - 4) : size === 7 ? 2 ** 31 : 2 ** 36;
  return code < least || code > 0x7fffffffffffffffn ? -1 : code;
}

/** All but an unfinished sequence at the end, or undefined if there is any other fault. */
function decodeStandard(bytes: string): [characters: string, end: number] | undefined {
  if (isAscii(bytes)) return [bytes, bytes.length];
  const unfinished =
    /(?:[\xc0-\xff]|[\xe0-\xff][\x80-\xbf]|[\xf0-\xff][\x80-\xbf]{2})$/.exec(bytes.slice(-3))?.[0] ?? "";
  const end = bytes.length - unfinished.length;
  hostDecoder ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  try {
    return [hostDecoder.decode(toByteArray(bytes).subarray(0, end)), end];
  } catch {
    return undefined;
  }
}

/** Decodes from an offset as far as the bytes are well formed and `accepts` their code points. */
export function decodeUtf8Run(
  bytes: string,
  start: number,
  accepts?: (code: Numeric) => boolean,
): [characters: string, end: number] {
  const standard = start === 0 && bytes.length > SHORT ? decodeStandard(bytes) : undefined;
  if (standard && !(accepts && /\p{Noncharacter_Code_Point}/u.test(standard[0]))) return standard;
  let characters = "";
  let copied = start;
  let offset = start;
  while (offset < bytes.length) {
    const lead = bytes.charCodeAt(offset);
    if (lead < 0x80) {
      offset++;
      continue;
    }
    const code = decodeSequence(bytes, offset);
    if (code < 0 || (code >= 0xd800 && accepts?.(code) === false)) break;
    characters += bytes.slice(copied, offset) + characterFor(code);
    copied = offset += sequenceLength(lead);
  }
  return [characters + bytes.slice(copied, offset), offset];
}

/** The characters, or undefined if the bytes are malformed. */
export function decodeUtf8(bytes: string): string | undefined {
  if (isAscii(bytes)) return bytes;
  const [characters, end] = decodeUtf8Run(bytes, 0);
  return end === bytes.length ? characters : undefined;
}
