import type { Glob } from "../../symbols/glob.ts";
import { findGlob } from "../../symbols/stash.ts";
import { retain, surrender } from "../../values/lifetime.ts";
import { textFrom } from "../../values/text.ts";
import type { Value } from "../../values/value.ts";
import { ensureHandle } from "./handle.ts";
import { selected } from "./standard.ts";

/** Gives the glob that was selected before. */
export function selectSymbol(symbol: Glob): Glob {
  const previous = selected.symbol;
  ensureHandle(symbol);
  selected.symbol = retain(symbol);
  return surrender(previous);
}

/** What `select` gives for a handle: its name if that leads back to it, else a reference. */
export function selectionValue(symbol: Glob): Value {
  const { owner } = symbol.slots;
  return findGlob(owner.fullName)?.slots === symbol.slots ? textFrom(owner.fullName) : symbol;
}
