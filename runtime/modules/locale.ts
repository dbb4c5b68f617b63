import { isUtf8Locale } from "../io/system/locales.ts";
import { definePragma } from "../native/pragma.ts";
import { setHints } from "../program/compiling.ts";
import { fail } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { HINT_LOCALE, HINT_UNICODE_STRINGS } from "../values/site.ts";

const CATEGORY = /^:(not_characters|!?(not_)?(characters|collate|ctype|messages|monetary|numeric|time))$/i;

/** A UTF-8 locale follows Unicode. In "C", what lies between ASCII and U+0100 has no case, and nothing maps across U+0100. */
function mapInLocale(characters: string, mapping: (characters: string) => string): string {
  if (isUtf8Locale()) return mapping(characters);
  return characters.replace(/[\0-\x7f]+|[^\0-\xff]/gu, (part) => {
    const mapped = mapping(part);
    if (part < "\x80" || !/[\0-\xff]/.test(mapped)) return mapped;
    // The capital sharp s folds to two long ones instead.
    return mapped === "ss" ? "\u017f\u017f" : part;
  });
}

export default function load(): void {
  hooks.changeCaseInLocale = mapInLocale;
  definePragma("locale", "1.10", (words, on) => {
    for (const word of on ? words : []) if (!CATEGORY.test(word)) fail(`Unknown parameter '${word}' to 'use locale'`);
    // With `:not_characters`, or categories other than `:ctype`, the locale has no say in case or in patterns.
    const hasCharacters =
      words.length === 0 || words.some((word) => /^:(?:ctype|characters|!(?!ctype|characters))/i.test(word));
    setHints(HINT_LOCALE, on && hasCharacters);
    if (on && words.includes(":not_characters")) setHints(HINT_UNICODE_STRINGS, true);
  });
}
