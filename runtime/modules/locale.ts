import { setHints } from "../program/compiling.ts";
import { fail } from "../values/errors.ts";
import { HINT_LOCALE } from "../values/site.ts";
import { definePragma } from "./support/pragma.ts";

const CATEGORY = /^:(not_characters|!?(not_)?(characters|collate|ctype|messages|monetary|numeric|time))$/i;

/** The only locale is "C", whose rules are those in force without the pragma. */
export default function load(): void {
  definePragma("locale", "1.10", (words, on) => {
    for (const word of on ? words : []) if (!CATEGORY.test(word)) fail(`Unknown parameter '${word}' to 'use locale'`);
    setHints(HINT_LOCALE, on);
  });
}
