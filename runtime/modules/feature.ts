import { definePragma } from "../native/pragma.ts";
import { callerFrame } from "../ops/caller.ts";
import { compiling, setHint, setHints } from "../program/compiling.ts";
import { BUNDLE_MASK, BUNDLE_SHIFT, BUNDLES, FEATURE_KEYS, hasFeature } from "../symbols/features.ts";
import { glob } from "../symbols/stash.ts";
import { defineNatives } from "../symbols/subs.ts";
import { anonymousArray } from "../values/array.ts";
import { toCharacters, toInteger } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { HINT_UNICODE_STRINGS, type Pragmas } from "../values/site.ts";
import type { Value } from "../values/value.ts";

const FEATURES = Object.keys(FEATURE_KEYS);
/** Features that are always on now, and may still be asked for. */
const RETIRED = ["postderef", "lexical_subs"];
const LATEST_MINOR = 36;

function bundleNamed(name: string): readonly string[] {
  if (name === "all") return FEATURES;
  if (name === "default") return BUNDLES[0].features;
  const minor = name === "5.9.5" ? 10 : Number(/^5\.(\d\d)(\.\d+)?$/.exec(name)?.[1]);
  const bundle = minor >= 10 && minor <= LATEST_MINOR && BUNDLES.findLast(({ since }) => since <= minor);
  return bundle ? bundle.features : fail(`Feature bundle "${name}" is not supported by Perl 5.36.0`);
}

function featuresNamed(word: string, on: boolean): readonly string[] {
  if (word[0] === ":") return bundleNamed(word.slice(1));
  if (FEATURES.includes(word)) return [word];
  if (RETIRED.includes(word) || (word === "array_base" && !on)) return [];
  fail(`Feature "${word}" is not supported by Perl 5.36.0`);
}

function enabledIn(pragmas: Pragmas): string[] {
  return FEATURES.filter((name) => hasFeature(pragmas, name));
}

function apply(words: string[], on: boolean): void {
  if (words.length === 0) {
    if (on) fail("No features specified");
    setHints(BUNDLE_MASK | HINT_UNICODE_STRINGS, false);
    return;
  }
  const named = words.flatMap((word) => featuresNamed(word, on));
  const before = enabledIn(compiling.pragmas);
  for (const name of FEATURES) {
    const enabled = named.includes(name) ? on : before.includes(name);
    setHint(FEATURE_KEYS[name], enabled ? 1 : null);
  }
  setHints(BUNDLE_MASK, true);
  if (named.includes("unicode_strings")) setHints(HINT_UNICODE_STRINGS, on);
}

/** Level 0 is the caller of the sub that asks. */
function pragmasAt(level: Value): Pragmas | undefined {
  return callerFrame(toInteger(level ?? 1) + 1)?.pragmas;
}

function publishTables(): void {
  glob("feature::feature").hash.assign(Object.entries(FEATURE_KEYS).flat());
  const minors = Array.from({ length: LATEST_MINOR - 9 }, (_, index) => `5.${index + 10}`);
  for (const name of [...minors, "5.9.5", "all", "default"])
    glob("feature::feature_bundle").hash.set(name, anonymousArray([...bundleNamed(name)].sort()));
  glob("feature::hint_bundles").array.assign(BUNDLES.map(({ since }) => (since ? `5.${since}` : "default")));
  glob("feature::hint_mask").scalar.set(BUNDLE_MASK);
  glob("feature::hint_shift").scalar.set(BUNDLE_SHIFT);
}

export default function load(): void {
  definePragma("feature", "1.72", apply);
  publishTables();
  defineNatives("feature", {
    feature_enabled([word, level]) {
      const name = toCharacters(word);
      if (!FEATURES.includes(name)) fail(`Unknown feature ${name}`);
      const pragmas = pragmasAt(level);
      return pragmas ? hasFeature(pragmas, name) : [];
    },
    features_enabled([level]) {
      const pragmas = pragmasAt(level);
      return pragmas ? enabledIn(pragmas) : [];
    },
    feature_bundle([level]) {
      const pragmas = pragmasAt(level);
      return pragmas ? glob("feature::hint_bundles").array.get((pragmas.hints & BUNDLE_MASK) >> BUNDLE_SHIFT) : [];
    },
  });
}
