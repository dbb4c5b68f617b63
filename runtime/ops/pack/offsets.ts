// In a flagged string `pack` and `unpack` work on the UTF-8, but count in characters.

import { sequenceLength } from "../../encodings/utf8.ts";

/** The offset that lies `distance` characters from `origin`. Past either end, each character counts as a byte. */
export function offsetByCharacters(bytes: string, origin: number, distance: number): number {
  let offset = origin;
  let left = distance;
  for (; left > 0 && offset < bytes.length; left--) offset += sequenceLength(bytes.charCodeAt(offset));
  for (; left < 0 && offset > 0; left++) while ((bytes.charCodeAt(--offset) & 0xc0) === 0x80);
  return offset + left;
}

export function charactersIn(bytes: string): number {
  return bytes.replace(/[\x80-\xbf]/g, "").length;
}
