import { BUNDLE_MASK, BUNDLE_SHIFT, BUNDLES, LATER_VERSION } from "../symbols/features.ts";
import { compareVersions, normalVersion, versionParts } from "../symbols/versions.ts";
import { fail } from "../values/errors.ts";
import { HINT_STRICT_REFS, HINT_STRICT_SUBS, HINT_STRICT_VARS, HINT_UNICODE_STRINGS } from "../values/site.ts";
import type { Value } from "../values/value.ts";
import { EVERY_WARNING } from "../values/warning-categories.ts";
import { warnIf } from "../values/warnings.ts";
import { changePragmas, compiling, setHint, setHints } from "./compiling.ts";

export const PERL_VERSION = "v5.36.0";

/** Each stricture, with the bit that says that `strict` itself set or cleared it, so that `use VERSION` leaves it be. */
export const STRICTURES: Readonly<Record<string, { bit: number; explicit: number }>> = {
  refs: { bit: HINT_STRICT_REFS, explicit: 0x20 },
  subs: { bit: HINT_STRICT_SUBS, explicit: 0x40 },
  vars: { bit: HINT_STRICT_VARS, explicit: 0x80 },
};

/** `$]` stays that of 5.36, but what these later versions added to the language is there for programs that ask. */
export function isLaterVersion(minor: number): boolean {
  return minor >= 38 && minor <= 44;
}

/** What `use v5.40` and later import from `builtin`. */
export const STABLE_BUILTINS: readonly string[] =
  "true false weaken unweaken is_weak blessed refaddr reftype ceil floor is_tainted trim indexed".split(" ");

/** `require VERSION`, or `no VERSION` when not `atLeast`. */
export function requirePerl(version: Value, atLeast: boolean): Value {
  const wanted = normalVersion(version);
  const tooOld = compareVersions(PERL_VERSION, version) < 0;
  if (!atLeast && !tooOld) fail(`Perls since ${wanted} too modern--this is ${PERL_VERSION}, stopped`);
  const [major, minor = 0, patch] = versionParts(version);
  if (!atLeast || !tooOld || (major === 5 && isLaterVersion(minor))) return true;
  const slip = typeof version === "number" && major === 5 && minor >= 100 && !patch;
  const guess = slip ? ` (did you mean v5.${minor >= 600 ? minor / 100 : Math.floor(minor / 10)}.0?)` : "";
  fail(`Perl ${wanted} required${guess}--this is only ${PERL_VERSION}, stopped`);
}

/** `use VERSION` also selects that version's features, and from 5.12 `strict`, and from 5.36 `warnings`. */
export function usePerl(version: Value): void {
  requirePerl(version, true);
  const [major, minor = 0, patch = 0] = versionParts(version);
  const release = major < 5 ? 0 : minor === 9 && patch >= 5 ? 10 : minor;
  if (release < 11 && BUNDLES[(compiling.pragmas.hints & BUNDLE_MASK) >> BUNDLE_SHIFT]?.since >= 11) {
    const message =
      "Downgrading a use VERSION declaration to below v5.11 is deprecated, and will become fatal in Perl 5.40";
    warnIf("deprecated", message, true);
  }
  setHints(BUNDLE_MASK, false);
  setHints(BUNDLES.findLastIndex(({ since }) => since <= release) << BUNDLE_SHIFT, true);
  setHints(HINT_UNICODE_STRINGS, release >= 11);
  for (const { bit, explicit } of Object.values(STRICTURES)) {
    if (release >= 35 || !(compiling.pragmas.hints & explicit)) setHints(bit, release >= 11);
  }
  if (release >= 35) changePragmas({ warnings: EVERY_WARNING });
  if (release >= 38 || compiling.pragmas.hintHash?.has(LATER_VERSION))
    setHint(LATER_VERSION, release >= 38 ? release : null);
  if (release >= 39) for (const name of STABLE_BUILTINS) setHint(`builtin/${name}`, 1);
}
