import { errno } from "../../host/errno.ts";
import type { Glob } from "../../symbols/glob.ts";
import { inputRecordSeparator } from "../../symbols/separators.ts";
import { hooks } from "../../values/hooks.ts";
import { listOf } from "../../values/lists.ts";
import { isBlessed } from "../../values/referent.ts";
import { type Context, LIST, type Result, SCALAR, type Value } from "../../values/value.ts";
import { warnUndefined } from "../../values/warnings.ts";
import { unreadable } from "../handles/complaints.ts";
import { type Handle, handleIn } from "../handles/handle.ts";
import { handleSymbol } from "../handles/operands.ts";
import type { Stream } from "../streams/stream.ts";
import { argvSymbol, nextFile } from "./argv.ts";
import { textRead } from "./input.ts";
import { isArgv, lastRead } from "./last-read.ts";
import { readRecord } from "./records.ts";

/** The next record of the file that the handle is open on. */
function recordFrom(handle: Handle, context: Context): Value {
  const stream = handle.stream as Stream;
  const separator = inputRecordSeparator.get();
  const bytes = readRecord(stream, separator);
  if (bytes.length === 0 && (separator !== undefined || handle.hasRead || context === LIST || stream.error)) {
    stream.onFailedRead?.();
    return undefined;
  }
  handle.hasRead = true;
  handle.lineNumber++;
  return stream.utf8 ? textRead(stream, bytes, true) : bytes;
}

/** `magic` says whether ARGV opens its files as two-argument `open` does. */
function nextRecord(symbol: Glob, context: Context, magic: boolean): Value {
  do {
    const handle = handleIn(symbol);
    if (handle?.readable) {
      const record = recordFrom(handle, context);
      if (record !== undefined) return record;
    } else if (handle?.stream || !isArgv(symbol)) {
      const { number } = errno;
      unreadable(symbol, "readline()");
      if (!handle?.stream) errno.number = number;
      else handle.stream.onFailedRead?.();
      return undefined;
    }
  } while (isArgv(symbol) && nextFile(symbol, magic));
  return undefined;
}

function readFrom(symbol: Glob, context: Context, magic: boolean): Result {
  lastRead.symbol = symbol;
  const tie = handleIn(symbol)?.tie;
  if (tie?.isActive()) {
    return context === LIST ? listOf(tie.call("READLINE", [], LIST)) : tie.call("READLINE", [], SCALAR);
  }
  if (context !== LIST) return nextRecord(symbol, context, magic);
  const records: Value[] = [];
  for (let record: Value; (record = nextRecord(symbol, LIST, magic)) !== undefined; ) records.push(record);
  return records;
}

/** `<FH>`. Without an operand, `<>`. */
export function readline(context: Context, ...operand: [handle?: Value]): Result {
  const target = operand.length === 0 ? argvSymbol() : operand[0];
  if (hooks.overloading && isBlessed(target)) {
    const result = hooks.overloading.iterate(target, context);
    if (result !== null) return context === LIST ? listOf(result) : result;
  }
  if (target === undefined) warnUndefined("<HANDLE>");
  return readFrom(handleSymbol(target ?? ""), context, true);
}

/** `<<>>` */
export function readFiles(context: Context): Result {
  return readFrom(argvSymbol(), context, false);
}

/** Whether a `readline` that gave nothing had come to an end, and did not fail. */
export function isReadable(symbol: Glob): boolean {
  const handle = handleIn(symbol);
  return handle?.readable === true || handle?.tie?.isActive() === true;
}
