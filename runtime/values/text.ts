import { numberIn } from "./numerals.ts";
import { Boxed, type Item, inherit, type Numeric, type Text } from "./value.ts";

/** A string with perl's UTF8 flag. `characters` is UTF-16, so a character above U+FFFF takes two units. */
export class Utf8String {
  count = 0;
  readonly characters: string;
  /** `pairs`, once it is known. */
  knownPairs: number | undefined;
  /** The index that offsets.ts keeps of an astral string. */
  pairOffsets?: number[];

  constructor(characters: string, astral?: boolean) {
    this.characters = characters;
    this.knownPairs = astral === false ? 0 : undefined;
  }

  /** Whether it holds characters above U+FFFF, so that offsets in units and in characters differ. */
  get astral(): boolean {
    return this.pairs > 0;
  }

  /** How many such characters it holds. */
  get pairs(): number {
    this.knownPairs ??= this.characters.match(/[\ud800-\udbff][\udc00-\udfff]/g)?.length ?? 0;
    return this.knownPairs;
  }

  asText(): Text {
    return this;
  }
  asNumber(operation?: string): Numeric {
    return numberIn(this.characters, operation, true);
  }
  asBoolean(): boolean {
    return this.characters !== "" && this.characters !== "0";
  }

  static {
    inherit(Utf8String, Boxed);
  }
}

export interface Utf8String extends Boxed {}

export function utf8(characters: string): Utf8String {
  return new Utf8String(characters);
}

/** @inline */
export function charactersOf(text: Text): string {
  return typeof text === "string" ? text : text.characters;
}

/** Whether a character does not fit in a byte. */
export function isWide(characters: string): boolean {
  return /[^\0-\xff]/.test(characters);
}

/** Text for a JavaScript string, flagged only if it must be. */
export function textFrom(characters: string): Text {
  return isWide(characters) ? new Utf8String(characters) : characters;
}

/** Text derived from `model`, which passes its flag on. */
export function textLike(model: Text, characters: string): Text {
  return typeof model === "string" ? characters : new Utf8String(characters);
}

export function pairCount(text: Text): number {
  return typeof text === "string" ? 0 : text.pairs;
}

export function joinTexts(left: Text, right: Text): Text {
  if (typeof left === "string" && typeof right === "string") return left + right;
  const joined = new Utf8String(charactersOf(left) + charactersOf(right));
  // A string whose length is asked as it grows is not counted again from its start.
  if (typeof left !== "string" && left.knownPairs !== undefined && left.characters.length > 64) {
    joined.knownPairs = left.knownPairs + pairCount(right);
  }
  return joined;
}

export function isText(item: Item): item is Text {
  return typeof item === "string" || item instanceof Utf8String;
}
