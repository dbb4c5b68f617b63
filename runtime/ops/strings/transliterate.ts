import { bytesOfText, textOfBytes } from "../../host/index.ts";
import { characterFor, codePointIn } from "../../values/code-points.ts";
import { toText } from "../../values/convert.ts";
import { cellFor, failReadOnly, READ_ONLY, valueIn } from "../../values/scalar.ts";
import { charactersOf, Utf8String } from "../../values/text.ts";
import type { Item, Text, Value } from "../../values/value.ts";

/** First and last code point. */
type Range = readonly [number, number];

const UNLISTED = -1;
const DELETED = -2;
const SHORT = 64;
const NO_BYTES: Float64Array = /* @__PURE__ */ new Float64Array(0);

function complementOf(ranges: readonly Range[]): Range[] {
  const gaps: Range[] = [];
  let next = 0;
  for (const [first, last] of ranges.toSorted((left, right) => left[0] - right[0])) {
    if (first > next) gaps.push([next, first - 1]);
    next = Math.max(next, last + 1);
  }
  return [...gaps, [next, Infinity]];
}

export class Transliteration {
  readonly squeezes: boolean;
  readonly returnsCopy: boolean;
  /** It changes nothing, so its subject may be read-only. */
  readonly onlyCounts: boolean;
  /** What `translate` gives for each byte, once it has been prepared. */
  bytes = NO_BYTES;
  /** The same, if no byte becomes a wide character and none is squeezed. */
  plain: Int16Array | undefined = undefined;
  private readonly search: readonly Range[];
  private readonly deletes: boolean;

  constructor(
    search: readonly Range[],
    private readonly replacement: readonly Range[],
    flags: string,
  ) {
    this.search = flags.includes("c") ? complementOf(search) : search;
    this.deletes = flags.includes("d");
    this.squeezes = flags.includes("s");
    this.returnsCopy = flags.includes("r");
    const identical = (replacement.length === 0 && !this.deletes) || String(this.search) === String(replacement);
    this.onlyCounts = identical && !this.squeezes;
  }

  /** Most of a module's transliterations never run. */
  prepare(): void {
    this.bytes = new Float64Array(256).map((_, byte) => this.translate(byte));
    const isPlain = !this.squeezes && this.bytes.every((code) => code < 256);
    this.plain = isPlain ? Int16Array.from(this.bytes) : undefined;
  }

  /** The code point that replaces one, or UNLISTED, or DELETED. */
  translate(code: number): number {
    let position = 0;
    for (const [first, last] of this.search) {
      if (code >= first && code <= last) return this.replacementAt(position + code - first) ?? code;
      position += last - first + 1;
    }
    return UNLISTED;
  }

  private replacementAt(position: number): number | undefined {
    let rest = position;
    for (const [first, last] of this.replacement) {
      if (rest <= last - first) return first + rest;
      rest -= last - first + 1;
    }
    return this.deletes ? DELETED : this.replacement.at(-1)?.[1];
  }
}

export function transliteration(
  search: readonly Range[],
  replacement: readonly Range[],
  flags: string,
): Transliteration {
  return new Transliteration(search, replacement, flags);
}

/** How many characters the last `rewrite` found in the search list. */
let matched = 0;

function countBytes(bytes: string, table: Float64Array): number {
  let count = 0;
  for (let index = 0; index < bytes.length; index++) if (table[bytes.charCodeAt(index)] !== UNLISTED) count++;
  return count;
}

/** `rewrite` for a short string, and a table that gives at most one byte for each byte. */
function rewriteBytes(text: string, table: Int16Array): string {
  const units = new Array<number>(text.length);
  let end = 0;
  matched = 0;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    const result = table[unit];
    if (result !== UNLISTED) matched++;
    if (result !== DELETED) units[end++] = result === UNLISTED ? unit : result;
  }
  if (matched === 0) return text;
  return String.fromCharCode.apply(undefined, end < units.length ? units.slice(0, end) : units);
}

/** The same for a long string. */
function rewriteInPlace(text: string, table: Int16Array): string {
  const bytes = bytesOfText(text);
  let end = 0;
  matched = 0;
  for (let index = 0; index < bytes.length; index++) {
    const result = table[bytes[index]];
    if (result !== UNLISTED) matched++;
    if (result !== DELETED) bytes[end++] = result === UNLISTED ? bytes[index] : result;
  }
  return textOfBytes(bytes, 0, end);
}

function rewrite(text: Text, table: Transliteration): Text {
  const { plain } = table;
  if (typeof text !== "string" || plain === undefined) return rewriteCharacters(text, table);
  return text.length > SHORT ? rewriteInPlace(text, plain) : rewriteBytes(text, plain);
}

function rewriteCharacters(text: Text, table: Transliteration): Text {
  const characters = charactersOf(text);
  const { bytes, squeezes } = table;
  let output = "";
  let units: number[] = [];
  let previous = UNLISTED;
  let widest = 0;
  matched = 0;
  for (let index = 0; index < characters.length; index++) {
    const unit = characters.charCodeAt(index);
    const code = unit < 256 ? unit : Number(codePointIn(characters, index));
    const result = unit < 256 ? bytes[unit] : table.translate(code);
    if (code > 0xffff) index++;
    if (result !== UNLISTED) matched++;
    if (result === DELETED || (squeezes && result === previous && result !== UNLISTED)) continue;
    previous = result;
    if (result > widest) widest = result;
    const kept = result === UNLISTED ? code : result;
    if (kept <= 0xffff) units.push(kept | 0);
    else {
      const pair = kept === code ? characters.slice(index - 1, index + 1) : characterFor(kept);
      units.push(pair.charCodeAt(0), pair.charCodeAt(1));
    }
    if (units.length >= 8192) {
      output += String.fromCharCode(...units);
      units = [];
    }
  }
  output += String.fromCharCode(...units);
  return typeof text === "string" && widest < 256 ? output : new Utf8String(output);
}

/** `tr///`. The subject is a cell, unless the table only counts or has `/r`. */
export function transliterate(subject: Item, table: Transliteration): Value {
  const text = toText(valueIn(subject), "transliteration (tr///)");
  if (table.bytes === NO_BYTES) table.prepare();
  if (table.returnsCopy) return rewrite(text, table);
  if (table.onlyCounts && typeof text === "string") return countBytes(text, table.bytes);
  const rewritten = rewrite(text, table);
  const count = matched;
  if (table.onlyCounts) return count;
  const cell = cellFor(subject);
  if (cell.magic === READ_ONLY) failReadOnly();
  if (text !== "") cell.set(rewritten);
  return count;
}
