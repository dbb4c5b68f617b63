import { O_RDONLY, O_WRONLY } from "../../host/constants.ts";
import { EBADF, ENOSYS, errno, failing } from "../../host/errno.ts";
import { files, processes } from "../../host/platform.ts";
import { globOf } from "../../symbols/dereference.ts";
import type { Glob } from "../../symbols/glob.ts";
import { toCharacters, toInteger } from "../../values/convert.ts";
import { hooks } from "../../values/hooks.ts";
import type { Value } from "../../values/value.ts";
import { requireProcesses } from "../processes/children.ts";
import { applyLayers, parseLayers } from "../streams/layers.ts";
import type { Stream } from "../streams/stream.ts";
import { optionalPosix } from "../system/posix.ts";
import { misused } from "./complaints.ts";
import { ensureHandle, handleIn } from "./handle.ts";
import { reopen, streamFor } from "./open.ts";
import { askTie, handleSymbol, unavailable } from "./operands.ts";
import { selected } from "./standard.ts";

/** The stream of an open handle. Warns if it is not open. */
export function openStream(target: Value, operation: string): Stream | undefined {
  const symbol = handleSymbol(target);
  return handleIn(symbol)?.stream ?? misused(symbol, `${operation}()`);
}

/** `close FH`. To name a handle as a bareword is to create it, so that there is something to close. */
export function closeBareword(symbol: Glob): Value {
  ensureHandle(symbol);
  return close(symbol);
}

export function close(...operand: [handle?: Value]): Value {
  const symbol = operand.length > 0 ? handleSymbol(operand[0]) : selected.symbol;
  const answer = askTie(symbol, "CLOSE");
  if (answer !== null) return answer;
  const handle = handleIn(symbol);
  if (!handle) return (symbol.name === "$__ANONIO__" ? failing(EBADF, undefined) : misused(symbol, "close()")) ?? false;
  handle.lineNumber = 0;
  if (handle.paging) Object.assign(handle.paging, { page: 0, linesLeft: handle.paging.pageLength });
  handle.wasOpened = true;
  return handle.close(true);
}

export function binmode(target: Value, ...layers: [specification?: Value]): Value {
  const symbol = handleSymbol(target);
  const answer = askTie(symbol, "BINMODE", layers);
  if (answer !== null) return answer;
  const stream = openStream(symbol, "binmode");
  const requests = stream && parseLayers(layers.length > 0 ? toCharacters(layers[0], "binmode") : ":raw");
  return (requests && applyLayers(stream, requests)) || undefined;
}

export function fileno(target: Value): Value {
  const symbol = handleSymbol(target);
  const answer = askTie(symbol, "FILENO");
  if (answer !== null) return answer;
  const handle = handleIn(symbol);
  const directory = handle?.directory;
  const channel = directory && !directory.stream && files.open(directory.path, O_RDONLY, 0);
  if (channel) directory.stream = streamFor(channel);
  return (directory ?? handle)?.stream?.descriptor.number;
}

export function flock(target: Value, operation: Value): Value {
  const stream = openStream(target, "flock");
  if (!stream) return 0;
  stream.flush();
  optionalPosix();
  if (files.lock(stream.channel, toInteger(operation, "flock"))) return 1;
  hooks.dispatchSignals?.();
  return errno.number === ENOSYS ? unavailable("flock", "it needs the npm package koffi, or the flock program") : 0;
}

export function pipe(reader: Value, writer: Value): Value {
  requireProcesses("pipe");
  const ends = processes.pipe();
  if (!ends) return undefined;
  reopen(globOf(reader), () => ({ stream: streamFor(ends[0]), flags: O_RDONLY }));
  return reopen(globOf(writer), () => ({ stream: streamFor(ends[1]), flags: O_WRONLY }));
}
