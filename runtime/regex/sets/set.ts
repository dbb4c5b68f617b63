import { standInsBetween } from "../../values/code-points.ts";
import type { Numeric } from "../../values/value.ts";
import { withUnicodeEscapes } from "../native.ts";

/** A set of characters. Unicode's properties stay symbolic, for the host's RegExp to decide. */
export type CharacterSet =
  /** Pairs of inclusive bounds, in any order. */
  | { readonly kind: "ranges"; readonly bounds: readonly number[] }
  /** `source` is what goes between the brackets of a RegExp with the `u` flag, before `withUnicodeEscapes`. */
  | { readonly kind: "host"; readonly source: string; bytes?: bigint; test?: RegExp }
  | { readonly kind: "not"; readonly set: CharacterSet }
  | { readonly kind: "union" | "intersection"; readonly sets: readonly CharacterSet[] };

export const MAX_CODE = 0x10ffff;
export const ALL_BYTES: bigint = (1n << 256n) - 1n;

export function ranges(bounds: readonly number[]): CharacterSet {
  return { kind: "ranges", bounds };
}

/** A set written as pairs of bounds, such as `"AZaz"`. */
export function between(bounds: string): CharacterSet {
  return ranges(Array.from(bounds, (bound) => bound.codePointAt(0) as number));
}

/** The bounds for a range of code points that may reach beyond Unicode, where strings hold stand-ins. */
export function boundsBetween(low: Numeric, high: Numeric): number[] {
  const within = low <= MAX_CODE ? [Number(low), Math.min(Number(high), MAX_CODE)] : [];
  return high <= MAX_CODE ? within : [...within, ...standInsBetween(low, high).flatMap((code) => [code, code])];
}

export function setOf(codes: readonly number[]): CharacterSet {
  const bounds: number[] = [];
  for (const code of codes) bounds.push(code, code);
  return ranges(bounds);
}

export function not(set: CharacterSet): CharacterSet {
  return set.kind === "not" ? set.set : { kind: "not", set };
}

export function union(sets: readonly CharacterSet[]): CharacterSet {
  return sets.length === 1 ? sets[0] : { kind: "union", sets };
}

export function intersection(sets: readonly CharacterSet[]): CharacterSet {
  return { kind: "intersection", sets };
}

export function contains(set: CharacterSet, code: number): boolean {
  switch (set.kind) {
    case "ranges":
      for (let index = 0; index < set.bounds.length; index += 2)
        if (set.bounds[index] <= code && code <= set.bounds[index + 1]) return true;
      return false;
    case "host":
      set.test ??= new RegExp(withUnicodeEscapes(`[${set.source}]`), "u");
      return set.test.test(String.fromCodePoint(code));
    case "not":
      return !contains(set.set, code);
    case "union":
      return set.sets.some((member) => contains(member, code));
    case "intersection":
      return set.sets.every((member) => contains(member, code));
  }
}

/** The members below 256, a bit for each. */
export function bytesOf(set: CharacterSet): bigint {
  let mask = 0n;
  switch (set.kind) {
    case "ranges":
      for (let index = 0; index < set.bounds.length; index += 2) {
        const low = set.bounds[index];
        if (low < 256) mask |= (2n << BigInt(Math.min(set.bounds[index + 1], 255))) - (1n << BigInt(low));
      }
      return mask;
    case "host":
      if (set.bytes !== undefined) return set.bytes;
      for (let code = 0; code < 256; code++) if (contains(set, code)) mask |= 1n << BigInt(code);
      return (set.bytes = mask);
    case "not":
      return ALL_BYTES ^ bytesOf(set.set);
    case "union":
      return set.sets.reduce((all, member) => all | bytesOf(member), 0n);
    case "intersection":
      return set.sets.reduce((all, member) => all & bytesOf(member), ALL_BYTES);
  }
}

/** False only if the set is sure to have no member above 255. */
export function mayBeWide(set: CharacterSet): boolean {
  if (set.kind === "ranges") return set.bounds.some((bound) => bound > 255);
  if (set.kind === "union") return set.sets.some(mayBeWide);
  return set.kind !== "intersection" || set.sets.every(mayBeWide);
}

/** A mask's bits, as a table to index by byte. */
export function tableOf(mask: bigint): Uint8Array {
  const table = new Uint8Array(256);
  const digits = (mask & ALL_BYTES).toString(2);
  for (let code = 0; code < digits.length; code++) table[code] = digits.charCodeAt(digits.length - 1 - code) & 1;
  return table;
}
