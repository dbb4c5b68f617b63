import { fromUnits } from "../../values/code-points.ts";

// The letters of a template that code one string as another: b, B, h, H and u, and the pointers p and P.

/** Bits to a digit. */
export function digitWidth(letter: string): number {
  return letter === "b" || letter === "B" ? 1 : 4;
}

/** Where the digit with this index lies in its byte. A capital letter fills a byte from the top. */
function digitShift(letter: string, width: number, index: number): number {
  const shift = (index * width) & 7;
  return letter < "a" ? 8 - width - shift : shift;
}

export function packDigits(letter: string, digits: string, count: number): string {
  const width = digitWidth(letter);
  const bytes = new Uint8Array(Math.ceil((count * width) / 8));
  for (let index = 0; index < Math.min(count, digits.length); index++) {
    const code = digits.charCodeAt(index);
    const isLetter = (code | 32) >= 97 && (code | 32) <= 122;
    const digit = width === 1 ? code & 1 : (isLetter ? code + 9 : code) & 15;
    bytes[(index * width) >>> 3] |= digit << digitShift(letter, width, index);
  }
  return fromUnits(bytes);
}

/** For each letter, the digits of each byte that has been met. */
const byteDigits: Record<string, string[]> = { b: [], B: [], h: [], H: [] };

function digitsOf(letter: string, byte: number): string {
  const width = digitWidth(letter);
  const digitAt = (index: number): number => (byte >> digitShift(letter, width, index)) & ((1 << width) - 1);
  return Array.from({ length: 8 / width }, (_, index) => digitAt(index).toString(16)).join("");
}

export function unpackDigits(letter: string, bytes: string, count: number): string {
  const known = byteDigits[letter];
  let digits = "";
  for (let index = 0; digits.length < count; index++) {
    const byte = bytes.charCodeAt(index) | 0;
    digits += known[byte] ??= digitsOf(letter, byte);
  }
  return digits.length > count ? digits.slice(0, count) : digits;
}

/** How many of the first `count` bits are set. */
export function countBits(letter: string, bytes: string, count: number): number {
  const whole = count >>> 3;
  let total = unpackDigits(letter, bytes.slice(whole), count & 7).replaceAll("0", "").length;
  for (let index = 0; index < whole; index++) {
    for (let byte = bytes.charCodeAt(index); byte !== 0; byte &= byte - 1) total++;
  }
  return total;
}

export function uuencode(bytes: string, lineLength: number): string {
  const sextet = (bits: number): string => String.fromCharCode(32 + (bits & 63 || 64));
  let encoded = "";
  for (let start = 0; start < bytes.length; start += lineLength) {
    const line = bytes.slice(start, start + lineLength);
    encoded += sextet(line.length);
    for (let index = 0; index < line.length; index += 3) {
      const bits = (line.charCodeAt(index) << 16) | (line.charCodeAt(index + 1) << 8) | line.charCodeAt(index + 2);
      encoded += sextet(bits >> 18) + sextet(bits >> 12) + sextet(bits >> 6) + sextet(bits);
    }
    encoded += "\n";
  }
  return encoded;
}

export function uudecode(text: string, start: number): [bytes: string, end: number] {
  let offset = start;
  const isSextet = (): boolean => text[offset] >= " " && text[offset] <= "`";
  const sextet = (): number => (isSextet() ? (text.charCodeAt(offset++) - 32) & 63 : 0);
  let bytes = "";
  while (isSextet() && text[offset] !== " ") {
    for (let left = sextet(); left > 0 && offset < text.length; left -= 3) {
      const bits = (sextet() << 18) | (sextet() << 12) | (sextet() << 6) | sextet();
      bytes += String.fromCharCode(bits >> 16, (bits >> 8) & 255, bits & 255).slice(0, left);
    }
    // A line may end with a checksum character.
    if (text[offset] === "\n") offset++;
    else if (text[offset + 1] === "\n") offset += 2;
  }
  return [bytes, offset];
}

const FIRST_POINTER = 0x7f0000000000;
const pointees: string[] = [];

/** A pointer is a ticket for a copy of the string. */
export function pointerTo(bytes: string): number {
  if (pointees.at(-1) !== bytes) pointees.push(bytes);
  return FIRST_POINTER + pointees.length - 1;
}

export function pointee(pointer: number): string | undefined {
  return pointees[pointer - FIRST_POINTER];
}
