import { fromBigInt } from "./numerals.ts";
import type { Numeric } from "./value.ts";

// Perl's code points go up to 2**63 - 1 and UTF-16 stops at U+10FFFF. One beyond is lent a code point from the top of
// plane 13, which Unicode leaves empty, so that it is a single unassigned character to every operation and pattern.
// A surrogate is held as its own unit.

export const LAST_UNICODE = 0x10ffff;
const FIRST_STAND_IN = 0xdfffd;

/** The true code points, in the order in which they were lent a stand-in. */
const borrowers: Numeric[] = [];
const standIns = /* @__PURE__ */ new Map<Numeric, string>();

function isLent(code: Numeric): boolean {
  return code <= FIRST_STAND_IN && code > FIRST_STAND_IN - borrowers.length;
}

/** The UTF-16 for a code point. */
export function characterFor(code: Numeric): string {
  if (code < 0x10000) return String.fromCharCode(Number(code));
  if (code <= LAST_UNICODE && !isLent(code)) return String.fromCodePoint(Number(code));
  const exact = fromBigInt(BigInt(code));
  let standIn = standIns.get(exact);
  if (standIn === undefined) {
    standIn = String.fromCodePoint(FIRST_STAND_IN + 1 - borrowers.push(exact));
    standIns.set(exact, standIn);
  }
  return standIn;
}

/** The code point of the character that starts at this unit. */
export function codePointIn(characters: string, unit = 0): Numeric {
  const code = characters.codePointAt(unit) ?? 0;
  return isLent(code) ? borrowers[FIRST_STAND_IN - code] : code;
}

export function codePointsOf(characters: string): Numeric[] {
  return Array.from(characters, (character) => codePointIn(character));
}

export function fromCodePoints(codes: readonly Numeric[]): string {
  return codes.map(characterFor).join("");
}

/** The stand-ins that have been lent so far for code points within a range. */
export function standInsBetween(low: Numeric, high: Numeric): number[] {
  return borrowers.flatMap((code, index) => (low <= code && code <= high ? [FIRST_STAND_IN - index] : []));
}

/** Whether a string holds stand-ins, which mean nothing outside this run of the program. */
export function hasStandIns(characters: string): boolean {
  return borrowers.length > 0 && Array.from(characters).some((character) => isLent(character.codePointAt(0) ?? 0));
}

/** A string of these bytes or UTF-16 units. */
export function fromUnits(units: Uint8Array | Uint16Array): string {
  if (units.length <= 8192) return Reflect.apply(String.fromCharCode, undefined, units);
  let text = "";
  for (let start = 0; start < units.length; start += 8192) {
    text += Reflect.apply(String.fromCharCode, undefined, units.subarray(start, start + 8192));
  }
  return text;
}

/** Where `flattened` puts what it reads, so that the optimiser cannot drop the read. */
const lastRead = { unit: 0 };

/** A string built from many pieces is a tree until it is read. Reading it now spares the collector the tree. */
export function flattened(text: string): string {
  if (text.length > 12 && text.length < 4096) lastRead.unit = text.charCodeAt(0);
  return text;
}

/** The bytes of a string that holds no wide character. */
export function toByteArray(bytes: string): Uint8Array<ArrayBuffer> {
  const array = new Uint8Array(bytes.length);
  for (let index = 0; index < bytes.length; index++) array[index] = bytes.charCodeAt(index);
  return array;
}
