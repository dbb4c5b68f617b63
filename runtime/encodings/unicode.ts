import { characterFor, codePointIn, LAST_UNICODE } from "../values/code-points.ts";
import { fail } from "../values/errors.ts";
import type { Numeric } from "../values/value.ts";
import { decoderOf, type Encoding, eachCharacter, encoderOf, Output, type Run, type Step } from "./encoding.ts";
import { decodeUtf8Run, encodeUtf8, sequenceExtent, sequenceLength } from "./utf8.ts";

function isSurrogate(code: Numeric): boolean {
  return code >= 0xd800 && code <= 0xdfff;
}

function isNoncharacter(code: Numeric): boolean {
  return code <= LAST_UNICODE && ((code >= 0xfdd0 && code <= 0xfdef) || (Number(code) & 0xfffe) === 0xfffe);
}

/** What the strict encodings let through. */
function isInterchangeable(code: Numeric): boolean {
  return code <= LAST_UNICODE && !isSurrogate(code) && !isNoncharacter(code);
}

/** Encodes up to the first character that strict UTF-8 refuses. */
function encodeInterchangeable(input: string, start: number): Run {
  const suspect = /[\ud800-\udfff\ufdd0-\ufdef\ufffe-\u{10ffff}]/gu;
  suspect.lastIndex = start;
  let match = suspect.exec(input);
  while (match && isInterchangeable(codePointIn(match[0]))) match = suspect.exec(input);
  const end = match?.index ?? input.length;
  return { output: encodeUtf8(input.slice(start, end)), end, faultLength: match?.[0].length ?? 0 };
}

/** `UTF-8` is strict, and `utf8` takes whatever perl does. */
export function utf8Encoding(strict: boolean): Encoding {
  const decode: Step = (input, start) => {
    const [output, end] = decodeUtf8Run(input, start, strict ? isInterchangeable : undefined);
    const faultLength = sequenceExtent(input, end);
    const incomplete = end + faultLength === input.length && faultLength < sequenceLength(input.charCodeAt(end));
    return { output, end, faultLength, incomplete };
  };
  const encodeAll: Step = (input) => ({ output: encodeUtf8(input), end: input.length, faultLength: 0 });
  return {
    name: strict ? "utf-8-strict" : "utf8",
    mimeName: "UTF-8",
    decoder: (repair) => decoderOf(decode, repair),
    encoder: (repair) => encoderOf(strict ? encodeInterchangeable : encodeAll, "\ufffd", repair),
  };
}

function readUnit(input: string, offset: number, size: number, little: boolean): number {
  let unit = 0;
  for (let index = 0; index < size; index++) {
    unit = unit * 256 + input.charCodeAt(offset + (little ? size - 1 - index : index));
  }
  return unit;
}

function writeUnit(unit: number, size: number, little: boolean): string {
  if (size === 4) {
    const [high, low] = [writeUnit(unit >>> 16, 2, little), writeUnit(unit & 0xffff, 2, little)];
    return little ? low + high : high + low;
  }
  return little ? String.fromCharCode(unit & 255, unit >> 8) : String.fromCharCode(unit >> 8, unit & 255);
}

/** Reads units of `size` bytes up to the first fault. With `pairs`, two surrogates make one character. */
function decodeUnits(input: string, start: number, size: number, little: boolean, pairs: boolean): Run {
  const output = new Output();
  let end = start;
  while (end + size <= input.length) {
    let code = readUnit(input, end, size, little);
    let length = size;
    if (pairs && code >= 0xd800 && code < 0xdc00) {
      if (end + 4 > input.length) break;
      const low = readUnit(input, end + 2, 2, little);
      if (low >= 0xdc00 && low <= 0xdfff) [code, length] = [0x10000 + ((code - 0xd800) << 10) + low - 0xdc00, 4];
    }
    if (code < 0xd800) output.addUnit(code);
    else if (isInterchangeable(code)) output.add(characterFor(code));
    else return { output: output.text(), end, faultLength: length };
    end += length;
  }
  return { output: output.text(), end, faultLength: input.length - end, incomplete: true };
}

/** UTF-16, UTF-32 or UCS-2. Without BE or LE in the name, a byte-order mark is read and written. */
export function wideEncoding(name: string): Encoding {
  const size = name.startsWith("UTF-32") ? 4 : 2;
  const pairs = name.startsWith("UTF-16");
  const marked = !name.endsWith("E");
  const little = name.endsWith("LE");
  const encode = eachCharacter((code) => {
    if (code >= 0xd800 && !isInterchangeable(code)) return undefined;
    if (size === 4 || code < 0x10000) return writeUnit(Number(code), size, little);
    const pair = characterFor(code);
    return pairs ? writeUnit(pair.charCodeAt(0), 2, little) + writeUnit(pair.charCodeAt(1), 2, little) : undefined;
  });
  return {
    name,
    mimeName: name.startsWith("UTF") ? name : undefined,
    decoder(repair) {
      let reversed = marked ? undefined : little;
      return decoderOf((input, start) => {
        if (reversed !== undefined) return decodeUnits(input, start, size, reversed, pairs);
        if (input.length < size) return { output: "", end: 0, faultLength: input.length, incomplete: true };
        reversed = readUnit(input, 0, size, true) === 0xfeff;
        const mark = readUnit(input, 0, size, reversed);
        if (mark !== 0xfeff && size === 4 && mark > LAST_UNICODE) fail(`${name}:Unrecognised BOM ${mark.toString(16)}`);
        return decodeUnits(input, mark === 0xfeff ? size : 0, size, reversed, pairs);
      }, repair);
    },
    encoder(repair) {
      const stream = encoderOf(encode, "\ufffd", repair);
      if (marked) stream.rest = "\ufeff";
      return stream;
    },
  };
}
