import { definePragma } from "../native/pragma.ts";
import { callerFrame } from "../ops/caller.ts";
import { compiling, setHint, setHints } from "../program/compiling.ts";
import { isLaterVersion } from "../program/perl-version.ts";
import {
  BUNDLE_MASK,
  BUNDLE_SHIFT,
  BUNDLES,
  FEATURE_KEYS,
  hasFeature,
  LATER_FEATURE_KEYS,
  LATER_VERSION,
} from "../symbols/features.ts";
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
const LATER_FEATURES = Object.keys(LATER_FEATURE_KEYS);
const KEYS = { ...FEATURE_KEYS, ...LATER_FEATURE_KEYS };
/** The tables end with this version. */
const OWN_MINOR = 36;

function isAbsence(name: string): boolean {
  return name.startsWith("no ");
}

function bundleNamed(name: string): readonly string[] {
  if (name === "all") return FEATURES;
  if (name === "default") return BUNDLES[0].features;
  const minor = name === "5.9.5" ? 10 : Number(/^5\.(\d\d)(\.\d+)?$/.exec(name)?.[1]);
  const bundle =
    minor >= 10 && (minor <= OWN_MINOR || isLaterVersion(minor)) && BUNDLES.findLast(({ since }) => since <= minor);
  return bundle ? bundle.features : fail(`Feature bundle "${name}" is not supported by Perl 5.36.0`);
}

function featuresNamed(word: string, on: boolean): readonly string[] {
  const isLater = compiling.pragmas.hintHash?.has(LATER_VERSION);
  if (word === ":all" && isLater) return Object.keys(KEYS);
  // Asking for a bundle turns nothing off.
  if (word[0] === ":") return bundleNamed(word.slice(1)).filter((name) => !isAbsence(name));
  if (Object.hasOwn(KEYS, word) && !isAbsence(word)) return [word];
  if (Object.hasOwn(KEYS, `no ${word}`)) return [`no ${word}`];
  if (RETIRED.includes(word) || (word === "array_base" && !on)) return [];
  fail(`Feature "${word}" is not supported by Perl 5.36.0`);
}

function enabledIn(pragmas: Pragmas): string[] {
  return Object.keys(KEYS).filter((name) => hasFeature(pragmas, name));
}

function apply(words: string[], on: boolean): void {
  if (words.length === 0) {
    if (on) fail("No features specified");
    setHints(BUNDLE_MASK | HINT_UNICODE_STRINGS, false);
    return;
  }
  const named = words.flatMap((word) => featuresNamed(word, on));
  const before = enabledIn(compiling.pragmas);
  for (const [name, key] of Object.entries(KEYS)) {
    const enabled = named.includes(name) ? on !== isAbsence(name) : before.includes(name);
    setHint(key, enabled ? 1 : null);
  }
  setHints(BUNDLE_MASK, true);
  if (named.includes("unicode_strings")) setHints(HINT_UNICODE_STRINGS, on);
}

/** Level 0 is the caller of the sub that asks. */
function pragmasAt(level: Value): Pragmas | undefined {
  return callerFrame(toInteger(level ?? 1) + 1)?.pragmas;
}

function nameOf({ since }: (typeof BUNDLES)[number]): string {
  return since ? `5.${since}` : "default";
}

function publishTables(): void {
  glob("feature::feature").hash.assign(Object.entries(FEATURE_KEYS).flat());
  const minors = Array.from({ length: OWN_MINOR - 9 }, (_, index) => `5.${index + 10}`);
  for (const name of [...minors, "5.9.5", "all", "default"])
    glob("feature::feature_bundle").hash.set(name, anonymousArray([...bundleNamed(name)].sort()));
  glob("feature::hint_bundles").array.assign(BUNDLES.filter(({ since }) => since <= OWN_MINOR).map(nameOf));
  glob("feature::hint_mask").scalar.set(BUNDLE_MASK);
  glob("feature::hint_shift").scalar.set(BUNDLE_SHIFT);
}

export default function load(): void {
  definePragma("feature", "1.72", apply);
  publishTables();
  defineNatives("feature", {
    feature_enabled([word, level]) {
      const name = toCharacters(word);
      const kept = LATER_FEATURES.includes(`no ${name}`) ? `no ${name}` : name;
      if (!Object.hasOwn(KEYS, kept)) fail(`Unknown feature ${name}`);
      const pragmas = pragmasAt(level);
      return pragmas ? hasFeature(pragmas, kept) !== isAbsence(kept) : [];
    },
    features_enabled([level]) {
      const pragmas = pragmasAt(level);
      return pragmas
        ? enabledIn(pragmas)
            .filter((name) => !isAbsence(name))
            .sort()
        : [];
    },
    feature_bundle([level]) {
      const pragmas = pragmasAt(level);
      const bundle = pragmas && BUNDLES[(pragmas.hints & BUNDLE_MASK) >> BUNDLE_SHIFT];
      return pragmas ? bundle && nameOf(bundle) : [];
    },
  });
}
