import { site } from "../../values/site.ts";
import type { Text } from "../../values/value.ts";
import type { Translated } from "../native.ts";
import type { Outline } from "../regex.ts";
import { isPolynomial } from "../translate/ambiguity.ts";
import { translate } from "../translate/translate.ts";
import { analyzePattern } from "./analyze.ts";
import { compileRegex, refuseCode } from "./compile.ts";

/** The host may refuse a RegExp that is much larger, and then our own engine must be at hand. */
const MAX_SOURCE = 20000;

/** When and how a literal pattern gets its engine. */
export type Plan =
  /** Now: these are the arguments of `nativePattern`. */
  | { kind: "native"; modifiers: string; bytes: string; details: Translated }
  /** When it is first used: these are the arguments of `checkedPattern`. */
  | { kind: "checked"; modifiers: string; outline: Outline }
  /** As the program loads. */
  | { kind: "literal" }
  /** When it is first used, since its meaning depends on the running program. */
  | { kind: "late" };

/** What both translations must have in common, since they share one description. */
function layoutKey({ sticky, slots, kept, closing }: Translated): string {
  return JSON.stringify([sticky, slots, kept, closing]);
}

/** Checks a literal pattern, with its errors and warnings at the present site. With `signals`, an alarm may have to end it. */
export function planPattern(source: Text, flags: string, translating: boolean, signals = false): Plan {
  // A program that runs at once finds the pattern in the cache, and translates only those that it comes to.
  if (!translating) {
    const { modifiers, outline } = compileRegex(source, flags);
    return outline.bindsLate ? { kind: "late" } : { kind: "checked", modifiers, outline };
  }
  const blockAt = (): never => refuseCode(source);
  const { modifiers, outline, tree } = analyzePattern(source, flags, { home: site.pragmas.package, blockAt });
  if (outline.bindsLate) return { kind: "late" };
  if (signals && isPolynomial(tree(false))) return { kind: "literal" };
  const bytes = translate(tree(false), false);
  const characters = bytes && translate(tree(true), true);
  if (
    !bytes ||
    !characters ||
    characters.source.length > MAX_SOURCE ||
    layoutKey(bytes.layout) !== layoutKey(characters.layout)
  )
    return { kind: "literal" };
  const details: Translated = {
    ...outline,
    ...bytes.layout,
    ...bytes.byteSets(),
    reach: characters.layout.reach ?? bytes.layout.reach,
    characters: characters.source === bytes.source ? undefined : characters.source,
  };
  return { kind: "native", modifiers, bytes: bytes.source, details };
}
