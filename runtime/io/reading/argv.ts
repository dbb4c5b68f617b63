import { errno } from "../../host/errno.ts";
import { errorText } from "../../host/error-table.ts";
import type { Glob } from "../../symbols/glob.ts";
import { glob } from "../../symbols/stash.ts";
import { toCharacters } from "../../values/convert.ts";
import { warnIf } from "../../values/warnings.ts";
import { ensureHandle } from "../handles/handle.ts";
import { openPath, openWithMode } from "../handles/open.ts";
import { systemBytes } from "../handles/operands.ts";
import { beginEdit, endEdits, finishEdit } from "./in-place.ts";

let argv: Glob | undefined;

export function argvSymbol(): Glob {
  return (argv ??= glob("ARGV"));
}

/** Opens ARGV on the next name in `@ARGV`, or at the start on standard input if there is none. False after the last. */
export function nextFile(symbol: Glob, magic: boolean): boolean {
  const handle = ensureHandle(symbol);
  const starting = !handle.iterating && !handle.stream;
  if (starting) handle.lineNumber = 0;
  handle.iterating = true;
  if (starting && symbol.array.size() === 0) {
    symbol.scalar.set("-");
    return Boolean(openWithMode(symbol, "-", []));
  }
  finishEdit();
  while (symbol.array.size() > 0) {
    const name = symbol.scalar.set(symbol.array.shift());
    const backup = glob("\x09").scalar.get();
    const opened = magic && backup === undefined ? openWithMode(symbol, name, []) : openPath(symbol, "<", name);
    if (opened && (backup === undefined || beginEdit(handle, systemBytes(name), systemBytes(backup)))) return true;
    if (!opened) warnIf("inplace", `Can't open ${toCharacters(name)}: ${errorText(errno.number)}`, true);
  }
  const { number } = errno;
  handle.close(false);
  handle.iterating = false;
  endEdits();
  errno.number = number;
  return false;
}
