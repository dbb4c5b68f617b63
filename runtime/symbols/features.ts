import type { Pragmas } from "../values/site.ts";

/** Each feature's key in `%^H`, where it is kept when the features in force are no bundle. */
export const FEATURE_KEYS: Readonly<Record<string, string>> = {
  bareword_filehandles: "feature_bareword_filehandles",
  bitwise: "feature_bitwise",
  current_sub: "feature___SUB__",
  declared_refs: "feature_myref",
  defer: "feature_defer",
  evalbytes: "feature_evalbytes",
  extra_paired_delimiters: "feature_more_delims",
  fc: "feature_fc",
  indirect: "feature_indirect",
  isa: "feature_isa",
  multidimensional: "feature_multidimensional",
  postderef_qq: "feature_postderef_qq",
  refaliasing: "feature_refaliasing",
  say: "feature_say",
  signatures: "feature_signatures",
  state: "feature_state",
  switch: "feature_switch",
  try: "feature_try",
  unicode_eval: "feature_unieval",
  unicode_strings: "feature_unicode",
};

/**
 * The same for the features that came after 5.36, which no table of `feature` shows to a program that is written for 5.36.
 * One that is on by default is kept as its absence.
 */
export const LATER_FEATURE_KEYS: Readonly<Record<string, string>> = {
  class: "feature_class",
  keyword_all: "feature_keyword_all",
  keyword_any: "feature_keyword_any",
  module_true: "feature_module_true",
  "no apostrophe_as_package_separator": "feature_no_apos_as_name_sep",
  "no smartmatch": "feature_no_smartmatch",
};

/** The key of `%^H` under which `async` and `await` are keywords. */
export const ASYNC_KEY = "Future::AsyncAwait/async";

/** The key of `%^H` that holds the minor version of a `use v5.38` or later. */
export const LATER_VERSION = "CORE/prevailing_version";

/** The key of `%^H` under which `source::encoding` says whether the source must be ASCII. */
export const ASCII_SOURCE = "source::encoding/ascii";

const CLASSIC = ["bareword_filehandles", "indirect", "multidimensional"];
const V10 = [...CLASSIC, "say", "state", "switch"];
const V12 = [...V10, "unicode_strings"];
const V16 = [...V12, "current_sub", "evalbytes", "fc", "unicode_eval"];
const V24 = [...V16, "postderef_qq"];
const V28 = [...V24, "bitwise"];
const V36 = [...V28, "isa", "signatures"].filter((name) => !["indirect", "multidimensional", "switch"].includes(name));
const V38 = [...V36.filter((name) => name !== "bareword_filehandles"), "module_true"];
const V40 = [...V38, "try"];
const V42 = [...V40, "no apostrophe_as_package_separator", "no smartmatch"];

/** The bundles, by the number that `$^H` holds for them, each with the first minor version that selects it. */
export const BUNDLES: readonly { since: number; features: readonly string[] }[] = [
  { since: 0, features: CLASSIC },
  { since: 10, features: V10 },
  { since: 11, features: V12 },
  { since: 15, features: V16 },
  { since: 23, features: V24 },
  { since: 27, features: V28 },
  { since: 35, features: V36 },
  { since: 37, features: V38 },
  { since: 39, features: V40 },
  { since: 41, features: V42 },
];
export const BUNDLE_SHIFT = 26;
export const BUNDLE_MASK = 0x3c000000;

export function hasFeature(pragmas: Pragmas, name: string): boolean {
  const bundle = BUNDLES[(pragmas.hints & BUNDLE_MASK) >> BUNDLE_SHIFT];
  return bundle
    ? bundle.features.includes(name)
    : Boolean(pragmas.hintHash?.get(FEATURE_KEYS[name] ?? LATER_FEATURE_KEYS[name]));
}
