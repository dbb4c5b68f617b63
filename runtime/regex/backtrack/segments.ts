import { fail } from "../../values/errors.ts";
import { usePart } from "../../values/optional-parts.ts";
import type { BreakType } from "../syntax/tree.ts";

const GRANULARITIES = { gcb: "grapheme", wb: "word", sb: "sentence" } as const;
const FIRST_COMBINING = 0x300;

/** The text that each segmenter saw last, since a pattern asks about one subject many times. */
const segmented = new Map<BreakType, { segmenter: Intl.Segmenter; text?: string; segments?: Intl.Segments }>();

function segmentAt(type: keyof typeof GRANULARITIES, text: string, position: number): Intl.SegmentData {
  const entry = segmented.get(type) ?? { segmenter: new Intl.Segmenter("en", { granularity: GRANULARITIES[type] }) };
  if (entry.text !== text || !entry.segments) entry.segments = entry.segmenter.segment(text);
  entry.text = text;
  segmented.set(type, entry);
  return entry.segments.containing(position) as Intl.SegmentData;
}

/** Where `\X` ends, or -1. */
export function graphemeEnd(characters: string, position: number): number {
  usePart("text-boundaries");
  if (position >= characters.length) return -1;
  if (characters.startsWith("\r\n", position)) return position + 2;
  if (characters.charCodeAt(position) < FIRST_COMBINING && !(characters.charCodeAt(position + 1) >= FIRST_COMBINING))
    return position + 1;
  for (let window = 32; ; window *= 4) {
    const { length } = segmentAt("gcb", characters.slice(position, position + window), 0).segment;
    if (length < window - 2) return position + length;
  }
}

/** `\b{type}` */
export function isBreak(type: BreakType, characters: string, position: number): boolean {
  usePart("text-boundaries");
  if (position === 0) return characters !== "" && type !== "lb";
  if (position === characters.length) return true;
  if (type === "lb") fail("\\b{lb} is not supported: JavaScript has no line breaking data");
  // Perl keeps a run of white space together, but for a last space that carries a mark.
  if (type === "wb" && /^\p{White_Space}{2}(?!\p{M})/u.test(characters.slice(position - 1, position + 3))) return false;
  return segmentAt(type, characters, position).index === position;
}
