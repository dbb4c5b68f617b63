import { reportLostOutput, standardChannels } from "../../host/platform.ts";
import type { Glob } from "../../symbols/glob.ts";
import { inputRecordSeparator } from "../../symbols/separators.ts";
import { glob } from "../../symbols/stash.ts";
import { retain } from "../../values/lifetime.ts";
import { flushStreams, Stream } from "../streams/stream.ts";
import { newDescriptor } from "./descriptors.ts";
import { ensureHandle, handleIn, unfinished } from "./handle.ts";

function standardHandle(name: string, number: number): Glob {
  const symbol = glob(name);
  const stream = new Stream(newDescriptor(standardChannels[number], number));
  stream.buffered = number !== 2;
  ensureHandle(symbol).attach(stream, number === 0, number > 0);
  return symbol;
}

export const standardInput: Glob = standardHandle("STDIN", 0);
export const standardOutput: Glob = standardHandle("STDOUT", 1);
export const standardError: Glob = standardHandle("STDERR", 2);

/** The handle that `select` chose, on which this holds a count. */
export const selected: { symbol: Glob } = { symbol: retain(standardOutput) };

export const outputFieldSeparator: Glob = glob(",");
inputRecordSeparator.set("\n");

/** `$?` */
export const childStatus: { value: number } = { value: 0 };

/** Ends the program's output: flushes all, and waits for piped children. False if standard output was lost. */
export function flushAll(): boolean {
  const flushed = handleIn(standardOutput)?.stream?.flush() ?? true;
  if (!flushed) reportLostOutput();
  for (const handle of [...unfinished].reverse()) handle.close(false);
  flushStreams();
  return flushed;
}
