import { EBADF, failing } from "../host/errno.ts";
import type { Glob } from "../symbols/glob.ts";
import { warnIf } from "../values/warnings.ts";
import { handleIn } from "./handle.ts";

/** Warns that a handle is not open, or not open in the direction needed. `operation` is as perl shows it: `print()`. */
export function misused(symbol: Glob | undefined, operation: string): undefined {
  const handle = symbol && handleIn(symbol);
  const name = symbol && symbol.name !== "$__ANONIO__" ? ` ${symbol.name}` : "";
  if (handle?.stream) warnIf("io", `Filehandle${name} opened only for ${handle.readable ? "input" : "output"}`);
  else {
    const state = handle?.wasOpened ? "closed" : "unopened";
    warnIf(state, `${operation} on ${state} filehandle${name}`);
    if (handle?.directory) warnIf(state, `\t(Are you trying to call ${operation} on dirhandle${name}?)\n`);
  }
  return failing(EBADF, undefined);
}
