import { PerlException } from "../../runtime/values/errors.ts";
import { hooks } from "../../runtime/values/hooks.ts";
import { site } from "../../runtime/values/site.ts";
import type { Facts, NamedSubFacts, VariableFacts } from "../analyze/facts.ts";
import type { Subroutine, Unit } from "../ast/index.ts";
import { compiledPattern } from "./expressions/pattern-source.ts";
import { Lowering } from "./lowering.ts";

// A program calls few of the subs that it loads, so a named sub is translated when it is first called. The parser has given
// its errors and warnings by then, but for those of its patterns.

/** In a file of fewer bytes than this, there is too little to save. */
const SMALL_FILE = 2000;
/** A scalar that a late sub shares needs a cell, which slows its uses. Only a file of this many bytes repays that. */
const LARGE_FILE = 20_000;

/** Looking up a property or a character's name may run Perl. */
const LOOKS_UP = /\\[pP]|\\N\{/;

/** Whether the one variable, made with the unit, serves both the unit and the sub. */
function canBeShared({ binding, repeated, rebound, pinned }: VariableFacts, isLarge: boolean): boolean {
  return !repeated && !rebound && binding.sigil !== "&" && (isLarge || pinned || binding.sigil !== "$");
}

/** Whether the literal patterns have no error and nothing to warn of, found without a trace. */
function areSound(patterns: NamedSubFacts["patterns"], facts: Facts): boolean {
  if (patterns.length === 0) return true;
  const { die, unwinding, warn, forcedWarnings } = hooks;
  const { pragmas, line } = site;
  const l = new Lowering(facts, { link: () => 0 }, patterns[0].site);
  let sound = true;
  Object.assign(hooks, { die: undefined, unwinding: undefined, warn: () => (sound = false), forcedWarnings: true });
  try {
    for (const { pattern, site: statement } of patterns) {
      if (pattern.parts.some((part) => part.kind === "String" && LOOKS_UP.test(part.value))) return false;
      l.site = statement;
      compiledPattern(l, pattern);
    }
    return sound;
  } catch (thrown) {
    if (thrown instanceof PerlException) return false;
    throw thrown;
  } finally {
    Object.assign(hooks, { die, unwinding, warn, forcedWarnings });
    Object.assign(site, { pragmas, line });
  }
}

/** Makes the variables that a sub shares with its unit ones that the linker hands to both. */
export function pinShared(sub: Subroutine, facts: Facts): void {
  for (const variable of facts.namedSubs.get(sub)?.outer ?? []) variable.pinned = true;
}

/** Those of a unit's subs that can be translated apart from it, at any later time. */
export function lateSubs({ text }: Unit, subs: Subroutine[], facts: Facts): Set<Subroutine> {
  const canWait = (sub: Subroutine): boolean => {
    const about = facts.namedSubs.get(sub);
    if (!about || about.lends || sub.isFormat) return false;
    for (const variable of about.outer) if (!canBeShared(variable, text.length >= LARGE_FILE)) return false;
    return areSound(about.patterns, facts);
  };
  return new Set(text.length < SMALL_FILE ? [] : subs.filter(canWait));
}
