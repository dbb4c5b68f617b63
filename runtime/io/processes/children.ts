import { EINTR, ENOENT, errno, failing } from "../../host/errno.ts";
import { errorText } from "../../host/error-table.ts";
import { machine, processes } from "../../host/platform.ts";
import type { Channel, Command, Ending } from "../../host/types.ts";
import { hooks } from "../../values/hooks.ts";
import type { Value } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";
import { descriptors } from "../handles/descriptors.ts";
import type { Finish } from "../handles/handle.ts";
import { systemBytes, unavailable } from "../handles/operands.ts";
import { childStatus } from "../handles/standard.ts";
import { flushStreams } from "../streams/stream.ts";
import { exportedEnvironment } from "./environment.ts";

/** What makes perl hand a command to the shell rather than split it into words. */
const SHELL_SYNTAX = /[$&*(){}[\]'";\\|?<>~`\n]|^(?:\.|exec)\s|^\w*=/;

export interface Invocation extends Command {
  /** The command ended in `2>&1`, which needs no shell. */
  mergesErrors: boolean;
}

export function requireProcesses(name: string): void {
  if (!machine.hasProcesses) unavailable(name, "a browser has no processes");
}

/** A lone word is a command line, unless `program` is given. All output is flushed, as before a fork. */
export function invocationOf(values: Value[], operation: string, program?: string): Invocation {
  requireProcesses(operation);
  let words = values.map((value) => systemBytes(value, operation).split("\0")[0]);
  let mergesErrors = false;
  if (program === undefined && words.length === 1) {
    const line = words[0].replace(/^\s+|\n$/g, "");
    const plain = line.replace(/\s2>&1\s*$/, "");
    if (SHELL_SYNTAX.test(plain)) [program, words] = ["/bin/sh", ["sh", "-c", words[0]]];
    else [mergesErrors, words] = [plain !== line, plain.match(/[^\t-\r ]+/g) ?? []];
  }
  flushStreams();
  const channels = descriptors.map((descriptor) => (descriptor?.keptOnExec ? descriptor.channel : undefined));
  while (channels.length > 3 && !channels.at(-1)) channels.pop();
  if (mergesErrors) channels[2] = channels[1];
  return {
    program: program ?? words[0] ?? "",
    arguments: words,
    environment: exportedEnvironment(),
    channels,
    mergesErrors,
  };
}

export function couldNotStart({ program, mergesErrors }: Invocation): undefined {
  const number = program === "" ? ENOENT : errno.number;
  if (program !== "" && !mergesErrors) warnIf("exec", `Can't exec "${program}": ${errorText(number)}`);
  return failing(number, undefined);
}

/** Waits for a child, running the handlers of signals that arrive meanwhile. */
export function awaitChild(pid: number, options?: number): Ending | undefined {
  for (;;) {
    const ending = processes.wait(pid, true, options);
    if (ending || errno.number !== EINTR) return ending;
    hooks.dispatchSignals?.();
  }
}

export interface PipedChild {
  pid: number;
  channel: Channel;
  finish: Finish;
}

/** Starts a child whose output we read, or whose input we write. */
export function startThroughPipe(invocation: Invocation, ends: Channel[], reads: boolean): PipedChild | undefined {
  const [channel, far] = reads ? ends : ends.toReversed();
  invocation.channels[reads ? 1 : 0] = far;
  if (invocation.mergesErrors) invocation.channels[2] = invocation.channels[1];
  const pid = processes.start(invocation);
  far.close?.();
  if (pid === undefined) {
    channel.close?.();
    return couldNotStart(invocation);
  }
  return pipedChild(pid, channel);
}

export function pipedChild(pid: number, channel: Channel): PipedChild {
  const finish: Finish = (succeeded, explicit) => {
    const status = awaitChild(pid)?.status ?? -1;
    if (explicit) childStatus.value = succeeded ? status : -1;
    if (succeeded && status >= 0) errno.number = 0;
    hooks.dispatchSignals?.();
    return succeeded && status === 0;
  };
  return { pid, channel, finish };
}

export function startPiped(words: Value[], reads: boolean): PipedChild | undefined {
  const invocation = invocationOf(words, "piped open");
  const ends = processes.pipe();
  return ends && startThroughPipe(invocation, ends, reads);
}
