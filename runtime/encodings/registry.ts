import { hostLookup, identityEncoding, type Lookup, tableEncoding } from "./code-pages.ts";
import { DOS_PAGES } from "./dos-pages.ts";
import type { Encoding } from "./encoding.ts";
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

/** The rarer encodings, which come with Encode. */
const added = /* @__PURE__ */ new Map<string, Encoding>();

export function addEncodings(encodings: Encoding[]): void {
  for (const encoding of encodings) added.set(encoding.name, encoding);
}

export function encodingNames(): string[] {
  return [
    "ascii",
    "iso-8859-1",
    "utf-8-strict",
    "utf8",
    ...WIDE,
    ...codePages().keys(),
    ...Object.keys(DOS_PAGES),
    ...added.keys(),
  ];
}

const LATIN_PARTS = [1, 1, 2, 3, 4, 9, 10, 13, 14, 15, 16];
const SCRIPT_PARTS: Record<string, number> = { cyrillic: 5, arabic: 6, greek: 7, hebrew: 8, thai: 11, tis620: 11 };

/** Other spellings, tried on a name in lower case. */
const ALIASES: [RegExp, (match: RegExpExecArray) => string][] = [
  [/\butf[-_]8(?:-strict)?$|^cp65001$/, () => "utf-8-strict"],
  [/^(?:(?:us-?)?ascii|c|(?:iso[-_]?)?646(?:[-_]?us)?|ansi_x3\.4[-_]?1968)$/, () => "ascii"],
  [/^utf-?(16|32)-?([bl]e)?$/, ([, bits, order = ""]) => `utf-${bits}${order}`],
  [/^(?:ucs-?2-?([bl]e)?|iso-10646-1)$/, ([, order = "be"]) => `ucs-2${order}`],
  [/^ucs-?4-?([bl]e)?$/, ([, order = ""]) => `utf-32${order}`],
  [/\b(?:iso[-_]?)?8859[-_]?(\d+)(?::\d+|-i)?$/, ([, part]) => `iso-8859-${part}`],
  [/\b(?:iso[-_]?)?latin[-_]?(\d+)$/, ([, number]) => `iso-8859-${number === "0" ? 15 : LATIN_PARTS[+number]}`],
  [/^(cyrillic|arabic|greek|hebrew|thai|tis-?620)$/, ([name]) => `iso-8859-${SCRIPT_PARTS[name.replace("-", "")]}`],
  [/\b(?:cp|ibm|ms|windows)[-_ ]?0?(\d{2,4})$/, ([, page]) => `cp${page}`],
  [/^winlatin([12])$/, ([, number]) => (number === "1" ? "cp1252" : "cp1250")],
  [/^wincyrillic$/, () => "cp1251"],
  [/^mac-?ce$/, () => "maccentraleurroman"],
  [/^macintosh$/, () => "macroman"],
  [/^(?:x[-_])?mac[-_](.*)$/, ([, script]) => `mac${script}`],
  [/\bkoi8[-_]*([ru])$/, ([, variant]) => `koi8-${variant}`],
  [/\beuc.*(jp|kr|cn)$|\b(jp|kr|cn).*euc$/, ([, after, before]) => `euc-${after ?? before}`],
  [/\bujis$/, () => "euc-jp"],
  [/\bshift.*jis$|\bsjis$/, () => "shiftjis"],
  [/\bwindows-31j$/, () => "cp932"],
  [/^gbk$/, () => "cp936"],
  [/\bgb[-_]?2312$/, () => "euc-cn"],
  [/\buhc$|\bks_c_5601-1987$/, () => "cp949"],
  [/\bbig-?5(?:-?et(?:en)?)?$/, () => "big5-eten"],
  [/\bbig5-?hk(?:scs)?$/, () => "big5-hkscs"],
];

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
  if (WIDE.includes(name)) return wideEncoding(name);
  const upperHalf = DOS_PAGES[name];
  if (upperHalf)
    return tableEncoding(name, `IBM${name.slice(2)}`, (byte) => upperHalf[byte.charCodeAt(0) - 128] ?? byte);
  const page = codePages().get(name);
  return page ? tableEncoding(name, page[1], asEncodeHasIt(name, hostLookup(page[0]))) : added.get(name);
}

function canonicalName(spelling: string): string | undefined {
  const named = (name: string): string | undefined => encodingNames().find((known) => known.toLowerCase() === name);
  const name = spelling.toLowerCase().replace(/\s+/g, "");
  for (const [pattern, resolve] of ALIASES) {
    const match = pattern.exec(name);
    if (match) return named(resolve(match));
  }
  return named(name);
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
