import { fail } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { CATEGORIES, levelIn, type WarningLevel } from "../values/warning-categories.ts";

/** Every category in the order of its bits, those of `warnings::register` too. */
export const categoryNames: string[] = [...CATEGORIES];

/** The warnings that perl gives unasked. */
export const DEFAULT_WARNINGS = "\x10\x01\0\0\0\x50\x04\0\0\0\0\0\0\x51\x51\x15\x54\x54\x55\x15";

/** The categories that hold others. */
const GROUPS: Record<string, RegExp> = {
  all: /^/,
  experimental: /^experimental::/,
  io: /^(closed|exec|layer|newline|pipe|syscalls|unopened)$/,
  severe: /^(debugging|inplace|internal|malloc)$/,
  syntax: /^(ambiguous|bareword|digit|illegalproto|parenthesis|precedence|printf|prototype|qw|reserved|semicolon)$/,
  utf8: /^(non_unicode|nonchar|surrogate)$/,
};

export const ENABLED = 1;
export const FATAL = 2;

/** The categories that came after 5.36. Each gets its bits when it is first named, so that other programs see 5.36's. */
export const LATER_CATEGORY: RegExp =
  /^(experimental::(class|keyword_a(ll|ny)|signature_named_parameters)|deprecated::\w+|missing_import)$/;

export function categoryIndex(name: string): number {
  const index = categoryNames.indexOf(name);
  if (index < 0 && LATER_CATEGORY.test(name)) return categoryNames.push(name) - 1;
  return index < 0 ? fail(`Unknown warnings category '${name}'`) : index;
}

/** Sets and clears bits of a category and of those within it. One registered since `bits` was made starts as `all` is. */
export function changeBits(bits: string, category: string, set: number, clear = 0): string {
  const own = categoryIndex(category);
  const group = own < CATEGORIES.length ? GROUPS[category] : undefined;
  const padded = bits.padEnd((categoryNames.length + 3) >> 2, String.fromCharCode((bits.charCodeAt(0) & 3) * 0x55));
  const bytes = Array.from(padded, (byte) => byte.charCodeAt(0));
  for (let index = 0; index < bytes.length * 4; index++) {
    if (index !== own && !group?.test(categoryNames[index])) continue;
    const shift = (index & 3) * 2;
    bytes[index >> 2] = (bytes[index >> 2] & ~(clear << shift)) | (set << shift);
  }
  return String.fromCharCode(...bytes);
}

/** The bits in force where no `warnings` pragma is. */
export function unspecifiedBits(): string {
  return hooks.warnsByDefault ? changeBits("", "all", ENABLED) : DEFAULT_WARNINGS;
}

/** Applies the import list of `use warnings`. */
export function enableWarnings(bits: string, words: string[]): string {
  let [set, clear] = [ENABLED, 0];
  for (const word of /^((NON)?FATAL)?$/.test(words.join()) ? [...words, "all"] : words) {
    if (word === "FATAL") [set, clear] = [ENABLED | FATAL, 0];
    else if (word === "NONFATAL") [set, clear] = [ENABLED, FATAL];
    else if (word[0] === "-") bits = changeBits(bits, word.slice(1), 0, ENABLED | FATAL);
    else bits = changeBits(bits, word, set, clear);
  }
  return bits;
}

/** A category that was registered after the bits were made counts as `all` does. */
export function categoryLevel(bits: string | undefined, category: number): WarningLevel {
  const known = bits ?? unspecifiedBits();
  return levelIn(known, category >> 2 < known.length ? category : 0);
}
