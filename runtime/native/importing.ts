import { codeReference } from "../symbols/dereference.ts";
import type { Glob } from "../symbols/glob.ts";
import { assignGlob } from "../symbols/glob-assignment.ts";
import { findGlob } from "../symbols/stash.ts";
import { Code } from "../values/code.ts";
import { site } from "../values/site.ts";
import type { Value } from "../values/value.ts";

/** `\$name`, `\@name` and so on. */
export function slotOf(symbol: Glob, sigil: string): Value {
  if (sigil === "&") return codeReference(symbol);
  if (sigil === "$") return symbol.scalar.reference();
  return sigil === "@" ? symbol.array : sigil === "%" ? symbol.hash : symbol;
}

/** Assigns to a glob as a module in Perl would: from another package, and free of the caller's `use warnings`. */
export function importSlot(target: Glob, reference: Value): void {
  const { pragmas } = site;
  site.pragmas = { ...pragmas, package: "", warnings: undefined };
  const original = reference instanceof Code && reference.traits.constant ? findGlob(reference.traits.name) : undefined;
  // A constant that needs no glob where it is defined needs none where it is imported.
  const isBare = target.entry === "none" && (original === target || original?.entry === "bare");
  assignGlob(target, reference);
  if (isBare) target.entry = "bare";
  site.pragmas = pragmas;
}
