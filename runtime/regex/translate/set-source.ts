import { ALL_BYTES, between, bytesOf, type CharacterSet, MAX_CODE, tableOf } from "../sets/set.ts";

const NAMED: Readonly<Record<number, string>> = { 9: "\\t", 10: "\\n", 12: "\\f", 13: "\\r" };

/** A character as a RegExp spells it, under any flags. `special` are the characters that need a backslash. */
export function characterSource(code: number, special = "\\^$.*+?()[]{}|/"): string {
  if (code > 255) return `\\u{${code.toString(16)}}`;
  if (code < 32 || code > 126) return NAMED[code] ?? `\\x${code.toString(16).padStart(2, "0")}`;
  const character = String.fromCharCode(code);
  return special.includes(character) ? `\\${character}` : character;
}

/** Sorted, with overlapping and adjacent ranges joined. */
function rangesSource(bounds: readonly number[]): string {
  const pairs: [number, number][] = [];
  for (let index = 0; index < bounds.length; index += 2)
    if (bounds[index] <= MAX_CODE) pairs.push([bounds[index], Math.min(bounds[index + 1], MAX_CODE)]);
  pairs.sort(([left], [right]) => left - right);
  const spell = (code: number): string => characterSource(code, "\\^-[]/");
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

/** Brackets that list a mask's bytes. */
export function maskClass(mask: bigint): string {
  return `[${maskSource(mask)}]`;
}

/** A set of bytes as one atom of a RegExp with the `s` flag, for subjects that hold only bytes. */
export function byteMaskSource(mask: bigint): string {
  if (byMask.size === 0) {
    for (const [letter, members] of Object.entries({ w: "09AZ__az", d: "09" })) {
      byMask.set(bytesOf(between(members)), `\\${letter}`);
      byMask.set(ALL_BYTES ^ bytesOf(between(members)), `\\${letter.toUpperCase()}`);
    }
    byMask.set(ALL_BYTES, ".");
  }
  let source = byMask.get(mask);
  if (source === undefined) {
    source = mask >> 255n ? `[^${maskSource(ALL_BYTES ^ mask)}]` : maskClass(mask);
    byMask.set(mask, source);
  }
  return source;
}

function membersOf(set: CharacterSet): CharacterSet[] {
  return set.kind === "union" ? set.sets.flatMap(membersOf) : [set];
}

/** The opposite of an escape such as `\d` or `\p{L}`. */
function opposite(set: CharacterSet): string | undefined {
  if (set.kind !== "host" || !/^\\(?:[dsw]|p\{[^}]*\})$/.test(set.source)) return undefined;
  return `\\${set.source[1].toUpperCase()}${set.source.slice(2)}`;
}

/** What can go between brackets, and the members that cannot. */
function bracketable(set: CharacterSet): [string, CharacterSet[]] {
  const bounds: number[] = [];
  const others: CharacterSet[] = [];
  let escapes = "";
  for (const member of membersOf(set)) {
    const source = member.kind === "host" ? member.source : member.kind === "not" && opposite(member.set);
    if (member.kind === "ranges") for (const bound of member.bounds) bounds.push(bound);
    else if (source && source !== "\\W") escapes += source;
    else others.push(member);
  }
  return [rangesSource(bounds) + escapes, others];
}

/**
 * A set as one atom of a RegExp with the flags `su`, for `withUnicodeEscapes`. The `v` flag has operators for sets, but
 * under it Node 20 gets a negated class wrong in a group that is repeated a few times.
 */
export function wideSetSource(set: CharacterSet): string {
  if (set.kind === "host" && opposite(set)) return set.source;
  if (set.kind === "intersection") return `(?:${set.sets.map((member) => `(?=${wideSetSource(member)})`).join("")}.)`;
  if (set.kind === "not") {
    const [listed, others] = bracketable(set.set);
    if (others.length > 0) return `(?:(?!${wideSetSource(set.set)}).)`;
    return opposite(set.set) ?? (listed === "" ? "." : `[^${listed}]`);
  }
  const [listed, others] = bracketable(set);
  // The lookahead leaves one way to match a character that is in several members.
  return others.length === 0 ? `[${listed}]` : `(?:(?=[${listed}]|${others.map(wideSetSource).join("|")}).)`;
}
