import { EBADF, errno, failing } from "../../host/errno.ts";
import type { Glob } from "../../symbols/glob.ts";
import { warnIf } from "../../values/warnings.ts";
import { handleIn } from "./handle.ts";

/** A handle's name after a space, or nothing if it has none. */
export function shownName(symbol: Glob | undefined): string {
  return symbol && symbol.name !== "$__ANONIO__" ? ` ${symbol.name}` : "";
}

/** Warns that a handle is not open, or not open in the direction needed. `operation` is as perl shows it: `print()`. */
export function misused(symbol: Glob | undefined, operation: string): undefined {
  const handle = symbol && handleIn(symbol);
  const name = shownName(symbol);
  errno.number = EBADF;
  if (handle?.stream) warnIf("io", `Filehandle${name} opened only for ${handle.readable ? "input" : "output"}`);
  else {
    const state = handle?.wasOpened ? "closed" : "unopened";
    warnIf(state, `${operation} on ${state} filehandle${name}`);
    if (handle?.directory) warnIf(state, `\t(Are you trying to call ${operation} on dirhandle${name}?)\n`);
  }
  return failing(EBADF, undefined);
}

/** The same for reading. On a handle that is open, perl makes the attempt, whose failure `close` reports. */
export function unreadable(symbol: Glob, operation: string): undefined {
  const handle = handleIn(symbol);
  if (handle?.stream) handle.stream.error = EBADF;
  return handle?.stream && handle.appending ? failing(EBADF, undefined) : misused(symbol, operation);
}
