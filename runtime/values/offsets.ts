import type { Utf8String } from "./text.ts";
import type { Text } from "./value.ts";

// Perl counts characters and JavaScript counts units. They differ only in a string with characters above U+FFFF.

/** An offset up to this is found without an index, which a string that is eaten from its front would need anew each time. */
const NEAR = 100;

/** The unit at which each such character starts. */
function pairsIn(text: Utf8String): number[] {
  text.pairOffsets ??= Array.from(text.characters.matchAll(/[\ud800-\udbff][\udc00-\udfff]/g), (match) => match.index);
  return text.pairOffsets;
}

/** How many pairs start before an offset, which is in units for a `shrink` of 0 and in characters for 1. */
function pairsBefore(text: Utf8String, offset: number, shrink: 0 | 1): number {
  const pairs = pairsIn(text);
  let low = 0;
  let high = pairs.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (pairs[middle] - middle * shrink < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function unitOffset(text: Text, characterOffset: number): number {
  if (typeof text === "string" || !text.astral) return characterOffset;
  if (characterOffset > NEAR) return characterOffset + pairsBefore(text, characterOffset, 1);
  let unit = 0;
  for (let passed = 0; passed < characterOffset; passed++)
    unit += (text.characters.codePointAt(unit) ?? 0) > 0xffff ? 2 : 1;
  return unit;
}

export function characterOffset(text: Text, unitOffset: number): number {
  if (typeof text === "string" || unitOffset <= 0 || !text.astral) return unitOffset;
  return unitOffset > NEAR
    ? unitOffset - pairsBefore(text, unitOffset, 0)
    : [...text.characters.slice(0, unitOffset)].length;
}

export function characterCount(text: Text): number {
  return typeof text === "string" ? text.length : text.characters.length - text.pairs;
}
