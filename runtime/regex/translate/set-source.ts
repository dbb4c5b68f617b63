import { ALL_BYTES, between, bytesOf, type CharacterSet, MAX_CODE, tableOf } from "../sets/set.ts";

const NAMED: Readonly<Record<number, string>> = { 9: "\\t", 10: "\\n", 12: "\\f", 13: "\\r" };

/** A character as a RegExp spells it, under any flags. `special` are the characters that need a backslash. */
export function characterSource(code: number, special = "\\^$.*+?()[]{}|/"): string {
  if (code > 255) return `\\u{${code.toString(16)}}`;
  if (code < 32 || code > 126) return NAMED[code] ?? `\\x${code.toString(16).padStart(2, "0")}`;
  const character = String.fromCharCode(code);
  return special.includes(character) ? `\\${character}` : character;
}

/** Sorted, with overlapping and adjacent ranges joined, so that no punctuation comes twice in a row. */
function rangesSource(bounds: readonly number[]): string {
  const pairs: [number, number][] = [];
  for (let index = 0; index < bounds.length; index += 2)
    if (bounds[index] <= MAX_CODE) pairs.push([bounds[index], Math.min(bounds[index + 1], MAX_CODE)]);
  pairs.sort(([left], [right]) => left - right);
  const spell = (code: number): string => characterSource(code, "\\^-()[]{}|/");
  let source = "";
  for (let index = 0; index < pairs.length; ) {
    let [low, high] = pairs[index++];
    while (index < pairs.length && pairs[index][0] <= high + 1) high = Math.max(high, pairs[index++][1]);
    source += spell(low) + (high > low + 1 ? "-" : "") + (high > low ? spell(high) : "");
  }
  return source;
}

const byMask = new Map<bigint, string>();

function maskSource(mask: bigint): string {
  const bounds: number[] = [];
  tableOf(mask).forEach((member, code) => void (member && bounds.push(code, code)));
  return rangesSource(bounds);
}

/** A set as one atom of a RegExp with the `s` flag, for subjects that hold only bytes. */
export function byteSetSource(set: CharacterSet): string {
  if (byMask.size === 0) {
    for (const [letter, members] of Object.entries({ w: "09AZ__az", d: "09" })) {
      byMask.set(bytesOf(between(members)), `\\${letter}`);
      byMask.set(ALL_BYTES ^ bytesOf(between(members)), `\\${letter.toUpperCase()}`);
    }
    byMask.set(ALL_BYTES, ".");
  }
  const mask = bytesOf(set);
  let source = byMask.get(mask);
  if (source === undefined) {
    source = mask >> 255n ? `[^${maskSource(ALL_BYTES ^ mask)}]` : `[${maskSource(mask)}]`;
    byMask.set(mask, source);
  }
  return source;
}

function membersOf(set: CharacterSet): CharacterSet[] {
  return set.kind === "union" ? set.sets.flatMap(membersOf) : [set];
}

function unionSource(set: CharacterSet): string {
  const members = membersOf(set);
  const others = members.filter(({ kind }) => kind !== "ranges").map(wideSetSource);
  return rangesSource(members.flatMap((member) => (member.kind === "ranges" ? member.bounds : []))) + others.join("");
}

/** A set as one atom of a RegExp with the flags `sv`, once `UNICODE_ESCAPES` are replaced. */
export function wideSetSource(set: CharacterSet): string {
  if (set.kind === "host") return set.short ? `\\${set.short}` : set.source;
  if (set.kind === "intersection") return `[${set.sets.map(wideSetSource).join("&&")}]`;
  if (set.kind !== "not") return `[${unionSource(set)}]`;
  if (set.set.kind === "host" && set.set.short) return `\\${set.set.short.toUpperCase()}`;
  const excluded = unionSource(set.set);
  return excluded === "" ? "\\p{Any}" : `[^${excluded}]`;
}
