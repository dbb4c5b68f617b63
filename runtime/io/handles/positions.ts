import { O_APPEND, SEEK_CUR } from "../../host/constants.ts";
import { ESPIPE, errno, failing } from "../../host/errno.ts";
import type { Glob } from "../../symbols/glob.ts";
import { toInteger } from "../../values/convert.ts";
import type { Value } from "../../values/value.ts";
import { argvSymbol, nextFile } from "../reading/argv.ts";
import { hasInput } from "../reading/input.ts";
import { lastRead, lastReadSymbol } from "../reading/last-read.ts";
import { discardInput, readAhead } from "../streams/read-ahead.ts";
import type { Stream } from "../streams/stream.ts";
import { misused, unreadable } from "./complaints.ts";
import { ensureHandle, handleIn } from "./handle.ts";
import { askTie, handleSymbol } from "./operands.ts";

function seekChannel(stream: Stream, offset: number, whence: number): number {
  return stream.channel.seek?.(offset, whence) ?? failing(ESPIPE, -1);
}

function positionOf(stream: Stream): number {
  stream.settle?.();
  // Appended bytes have no position until they are written.
  if (stream.layers.length > 0 || stream.channel.flags & O_APPEND) stream.flush();
  const position = seekChannel(stream, 0, SEEK_CUR);
  return position < 0 ? position : position - readAhead(stream) + stream.output.length;
}

/** The operand, which becomes the handle last read, or else that handle. */
function operandOrLast(operand: [Value?]): Glob | undefined {
  return operand.length > 0 ? (lastRead.symbol = handleSymbol(operand[0])) : lastReadSymbol();
}

export function tell(...operand: [handle?: Value]): Value {
  const symbol = operandOrLast(operand);
  // To name a handle is to create it.
  if (symbol?.linked) ensureHandle(symbol);
  const answer = symbol ? askTie(symbol, "TELL") : -1;
  if (answer !== null) return answer;
  const stream = symbol && handleIn(symbol)?.stream;
  return stream ? positionOf(stream) : (misused(symbol, "tell()") ?? -1);
}

export function seek(target: Value, offset: Value, whence: Value): Value {
  const symbol = (lastRead.symbol = handleSymbol(target));
  const answer = askTie(symbol, "SEEK", [offset, whence]);
  if (answer !== null) return answer;
  const stream = handleIn(symbol)?.stream;
  if (!stream) return misused(symbol, "seek()") ?? false;
  const origin = toInteger(whence, "seek");
  const distance = toInteger(offset, "seek") - (origin === SEEK_CUR ? readAhead(stream) : 0);
  if (!stream.flush() || seekChannel(stream, distance, origin) < 0) return false;
  discardInput(stream);
  return true;
}

export function sysseek(target: Value, offset: Value, whence: Value): Value {
  const symbol = (lastRead.symbol = handleSymbol(target));
  const answer = askTie(symbol, "SEEK", [offset, whence]);
  if (answer !== null) return answer;
  const stream = handleIn(symbol)?.stream;
  if (!stream) return misused(symbol, "sysseek()");
  const position = seekChannel(stream, toInteger(offset, "sysseek"), toInteger(whence, "sysseek"));
  return position < 0 ? undefined : position || "0 but true";
}

function isAtEnd(symbol: Glob): boolean {
  const handle = handleIn(symbol);
  if (handle?.stream && !handle.readable) {
    const { number } = errno;
    unreadable(symbol, "eof()");
    errno.number = number;
  }
  return !(handle?.readable && handle.stream && hasInput(handle.stream));
}

export function eof(...operand: [handle?: Value]): Value {
  const symbol = operandOrLast(operand);
  const answer = symbol ? askTie(symbol, "EOF", [operand.length]) : true;
  return answer !== null ? answer : isAtEnd(symbol as Glob);
}

/** `eof()`: whether `<>` has nothing more, for which it may open the next file. */
export function eofOfFiles(): Value {
  const symbol = (lastRead.symbol = argvSymbol());
  const answer = askTie(symbol, "EOF", [2]);
  if (answer !== null) return answer;
  while (isAtEnd(symbol)) {
    const handle = handleIn(symbol);
    // The end of the last file is left for `<>` to find, lest it start again on standard input.
    if ((handle?.stream && symbol.array.size() === 0) || !nextFile(symbol, true)) return true;
  }
  return false;
}
