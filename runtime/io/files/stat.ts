import { EBADF, ENOENT, errno, failing } from "../../host/errno.ts";
import { files } from "../../host/platform.ts";
import type { Status } from "../../host/types.ts";
import type { Glob } from "../../symbols/glob.ts";
import { glob } from "../../symbols/stash.ts";
import { fail } from "../../values/errors.ts";
import { BIG } from "../../values/numerals.ts";
import { type Context, LIST, type Result, type Value } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";
import { misused, shownName } from "../handles/complaints.ts";
import { handleIn } from "../handles/handle.ts";
import { pathOf, symbolIfHandle, warnOfNewline } from "../handles/operands.ts";

/** What the `_` handle holds: the last answer, and what it was about. */
export const lastStat: { status?: Status; path?: string; symbol?: Glob; ofLink: boolean } = { ofLink: false };

export function isUnderscore(symbol: Glob | undefined): boolean {
  return symbol?.name === "_" && symbol.home.name === "main";
}

function handleStatus(symbol: Glob, operation: string): Status | undefined {
  const handle = handleIn(symbol);
  if (handle?.directory) return files.status(handle.directory.path, true);
  if (!handle?.stream) return misused(symbol, operation);
  if (handle.stream.isStale && operation[0] !== "-")
    warnIf("unopened", `${operation} on unopened filehandle${shownName(symbol)}`);
  return handle.stream.channel.status?.() ?? failing(EBADF, undefined);
}

/** The status of a named file or a handle, remembered for `_`. `operation` is `stat`, `lstat` or a test such as `-f`. */
export function statusOf(operand: Value, operation: string): Status | undefined {
  const ofLink = operation === "lstat" || operation === "-l";
  const symbol = symbolIfHandle(operand);
  if (isUnderscore(symbol)) {
    if (ofLink && !lastStat.ofLink)
      fail(`The stat preceding ${operation === "-l" ? "-l _" : "lstat()"} wasn't an lstat`);
    return lastStat.status ?? failing(EBADF, undefined);
  }
  lastStat.status = undefined;
  lastStat.symbol = symbol;
  lastStat.ofLink = ofLink && !symbol;
  lastStat.path = symbol ? undefined : pathOf(operand, operation);
  if (symbol) return (lastStat.status = handleStatus(symbol, operation[0] === "-" ? operation : `${operation}()`));
  lastStat.status = lastStat.path === undefined ? undefined : files.status(lastStat.path, !ofLink);
  if (!lastStat.status && errno.number === ENOENT) warnOfNewline(lastStat.path ?? "", ofLink ? "lstat" : "stat");
  return lastStat.status;
}

/** The thirteen values of `stat`. `seconds` makes them of the times, which are in milliseconds. */
export function statFields(status: Status, seconds: (milliseconds: number) => number): Value[] {
  const { dev, ino, mode, nlink, uid, gid, rdev, size, atimeMs, mtimeMs, ctimeMs, blksize, blocks } = status;
  const times = [atimeMs, mtimeMs, ctimeMs].map(seconds);
  return [dev, ino < BIG ? ino : BigInt(ino), mode, nlink, uid, gid, rdev, size, ...times, blksize, blocks];
}

function report(context: Context, status: Status | undefined): Result {
  if (context !== LIST) return status !== undefined;
  return status ? statFields(status, (milliseconds) => Math.floor(milliseconds / 1000)) : [];
}

export function stat(context: Context, ...operand: [file?: Value]): Result {
  return report(context, statusOf(operand.length > 0 ? operand[0] : glob("_").scalar.get(), "stat"));
}

export function lstat(context: Context, ...operand: [file?: Value]): Result {
  const symbol = symbolIfHandle(operand[0]);
  if (symbol && !isUnderscore(symbol)) {
    warnIf("io", `lstat() on filehandle${shownName(symbol)}`);
  }
  return report(context, statusOf(operand.length > 0 ? operand[0] : glob("_").scalar.get(), "lstat"));
}
