import { ASYNC_KEY } from "../../../runtime/symbols/features.ts";
import { builtins } from "../../builtins/index.ts";
import type { Parser } from "../parser.ts";

function words(list: string): Set<string> {
  return new Set(list.split(/\s+/));
}

export const QUOTE_WORDS = words("q qq qw qx qr m s tr y");

/** Words that go between terms or end an expression, so that none of them starts one. */
export const INFIX_WORDS = words("if unless while until for foreach when and or xor cmp eq ne lt gt le ge isa");

/** Keywords that no imported sub can replace. */
const FIXED = words(`catch default defer defined delete do else elsif eval exists finally for foreach format given glob
  goto grep if last local m map my next no our package pos print printf prototype q qq qr qw qx redo require return s say
  scalar sort split state study sub tr try undef unless until use when while y __END__ __DATA__`);

/** Keywords that 5.36 does not have. Only their features make them known. */
const LATER = words("__CLASS__ ADJUST all any async await class field method");

const OVERRIDABLE = words("__FILE__ __LINE__ __PACKAGE__ and cmp eq evalbytes ge gt isa le lt ne not or x xor");

/** Each keyword, with the feature that it needs or the empty string. */
const KEYWORDS = new Map<string, string>([
  ...[...FIXED, ...OVERRIDABLE].map((word): [string, string] => [word, ""]),
  ...Array.from(builtins, ([word, { feature }]): [string, string] => [word, feature ?? ""]),
  ...Object.entries({
    __CLASS__: "class",
    ADJUST: "class",
    all: "keyword_all",
    any: "keyword_any",
    async: ASYNC_KEY,
    catch: "try",
    class: "class",
    field: "class",
    default: "switch",
    defer: "defer",
    evalbytes: "evalbytes",
    finally: "try",
    given: "switch",
    isa: "isa",
    method: "class",
    state: "state",
    try: "try",
    when: "switch",
  }),
]);

export function isKeyword(parser: Parser, word: string): boolean {
  const feature = KEYWORDS.get(word);
  if (feature === ASYNC_KEY) return parser.pragmas.hintHash?.has(feature) === true;
  return feature !== undefined && (feature === "" || parser.hasFeature(feature));
}

/** Whether the word is a keyword after `CORE::`, where features do not count. */
export function isCoreKeyword(word: string): boolean {
  return KEYWORDS.has(word) && !LATER.has(word);
}

export function isOverridable(keyword: string): boolean {
  return !FIXED.has(keyword) && !LATER.has(keyword);
}

/** The imported or `CORE::GLOBAL::` sub that stands in for a built-in here. */
export function overrideOf(parser: Parser, keyword: string): string | undefined {
  const imported = `${parser.pragmas.package}::${keyword}`;
  if (parser.compileTime.sub(imported)?.imported) return imported;
  const global = `CORE::GLOBAL::${keyword}`;
  return parser.compileTime.sub(global)?.imported ? global : undefined;
}
