import { hooks } from "../values/hooks.ts";
import { usePart } from "../values/optional-parts.ts";
import { resolveAlias } from "./aliases.ts";
import { hostLookup, identityEncoding, type Lookup, tableEncoding } from "./code-pages.ts";
import { DOS_PAGES } from "./dos-pages.ts";
import type { Encoding } from "./encoding.ts";
import { FAMILIES, familyOf, namesIn } from "./families.ts";
import { utf8Encoding, wideEncoding } from "./unicode.ts";

const WIDE = ["UTF-16", "UTF-16BE", "UTF-16LE", "UTF-32", "UTF-32BE", "UTF-32LE", "UCS-2BE", "UCS-2LE"];

/** Encode's name for each code page, with the host's label for it and its MIME name. */
function codePages(): Map<string, [label: string, mimeName?: string]> {
  const pages = new Map<string, [string, string?]>([
    ["cp866", ["ibm866", "IBM866"]],
    ["cp874", ["windows-874"]],
    ["cp932", ["shift_jis"]],
    ["cp936", ["gbk", "GBK"]],
    ["cp949", ["euc-kr"]],
    ["cp950", ["big5"]],
    ["big5-eten", ["big5"]],
    ["big5-hkscs", ["big5-hkscs", "Big5-HKSCS"]],
    ["euc-cn", ["gbk"]],
    ["euc-jp", ["euc-jp", "EUC-JP"]],
    ["euc-kr", ["euc-kr", "EUC-KR"]],
    ["koi8-r", ["koi8-r", "KOI8-R"]],
    ["koi8-u", ["koi8-u", "KOI8-U"]],
    ["MacCyrillic", ["x-mac-cyrillic"]],
    ["MacRoman", ["macintosh"]],
    ["shiftjis", ["shift_jis", "Shift_JIS"]],
  ]);
  for (const part of [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 14, 15]) {
    pages.set(`iso-8859-${part}`, [`iso-8859-${part}`, part === 11 ? undefined : `ISO-8859-${part}`]);
  }
  for (let page = 1250; page <= 1258; page++) pages.set(`cp${page}`, [`windows-${page}`, `windows-${page}`]);
  return pages;
}

/** Those whose tables have been loaded. */
const added = /* @__PURE__ */ new Map<string, Encoding>();

export function addEncodings(encodings: Encoding[]): void {
  for (const encoding of encodings) added.set(encoding.name, encoding);
}

/** Those that come with Encode itself. A module that was built as format 1 takes no tables along. */
const spare = /* @__PURE__ */ new Map<string, Encoding>();

export function addSpareEncodings(encodings: Encoding[]): void {
  for (const encoding of encodings) spare.set(encoding.name, encoding);
}

export function encodingNames(): string[] {
  return ["ascii", "iso-8859-1", "utf-8-strict", "utf8", ...WIDE, ...Object.keys(FAMILIES).flatMap(namesIn)];
}

/** The web reads some ISO parts as their Windows supersets, and fills the holes of Windows pages with C1 controls. */
function asEncodeHasIt(name: string, lookUp: Lookup): Lookup {
  if (name.startsWith("iso-")) return (byte) => (byte < "\xa0" ? byte : lookUp(byte));
  return (sequence) => {
    if (sequence.length === 1 && sequence < "\x80") return sequence;
    const character = lookUp(sequence);
    return character && /[\x80-\x9f]/.test(character) && /^cp(?:125|874)/.test(name) ? undefined : character;
  };
}

function makeEncoding(name: string): Encoding | undefined {
  if (name === "ascii") return identityEncoding(name, "US-ASCII", /[^\0-\x7f]/gu);
  if (name === "iso-8859-1") return identityEncoding(name, "ISO-8859-1", /[^\0-\xff]/gu);
  if (name === "utf8" || name === "utf-8-strict") return utf8Encoding(name !== "utf8");
  usePart("encodings");
  if (WIDE.includes(name)) return wideEncoding(name);
  if (!added.has(name)) hooks.loadStandIn?.(`Encode::${familyOf(name)}`);
  return added.get(name) ?? withoutTables(name);
}

/** For a build that has not taken the tables along. */
function withoutTables(name: string): Encoding | undefined {
  const upperHalf = DOS_PAGES[name];
  if (upperHalf)
    return tableEncoding(name, `IBM${name.slice(2)}`, (byte) => upperHalf[byte.charCodeAt(0) - 128] ?? byte);
  const page = codePages().get(name);
  return page ? tableEncoding(name, page[1], asEncodeHasIt(name, hostLookup(page[0]))) : spare.get(name);
}

function canonicalName(spelling: string): string | undefined {
  if (/^(?:ascii|utf8|utf-8-strict)$/.test(spelling)) return spelling;
  if (/^utf-8$/i.test(spelling)) return "utf-8-strict";
  usePart("encodings");
  const name = resolveAlias(spelling);
  return encodingNames().find((known) => known.toLowerCase() === name);
}

const found = /* @__PURE__ */ new Map<string, Encoding | undefined>();

/** The encoding with this name or alias. */
export function findEncoding(spelling: string): Encoding | undefined {
  if (found.get(spelling) === undefined) {
    const name = canonicalName(spelling);
    found.set(spelling, name === undefined ? undefined : name === spelling ? makeEncoding(name) : findEncoding(name));
  }
  return found.get(spelling);
}
