import { O_RDONLY } from "../../host/constants.ts";
import { EINVAL, failing } from "../../host/errno.ts";
import { machine, processes, signals } from "../../host/platform.ts";
import { SIGNAL_NAMES } from "../../host/signal-names.ts";
import { inputRecordSeparator } from "../../symbols/separators.ts";
import { toInteger } from "../../values/convert.ts";
import { hooks } from "../../values/hooks.ts";
import { Scalar } from "../../values/scalar.ts";
import { type Context, LIST, type Result, type Value } from "../../values/value.ts";
import { descriptors, releaseChannel } from "../handles/descriptors.ts";
import { streamFor } from "../handles/open.ts";
import { systemBytes, unavailable } from "../handles/operands.ts";
import { ScalarChannel } from "../handles/scalar-file.ts";
import { childStatus } from "../handles/standard.ts";
import { readBytes, textRead } from "../reading/input.ts";
import { readRecord } from "../reading/records.ts";
import { applyLayers, defaultLayers } from "../streams/layers.ts";
import type { Stream } from "../streams/stream.ts";
import { optionalPosix } from "../system/posix.ts";
import { awaitChild, couldNotStart, type Invocation, invocationOf, startThroughPipe } from "./children.ts";

const WNOHANG = 1;
/** The signals that `exec` passes on: HUP, INT, QUIT, USR1, USR2, ALRM and TERM. */
const FORWARDED = [1, 2, 3, 10, 12, 14, 15];

/** Gives the wait status, or undefined if the program could not be started. */
function runToEnd(invocation: Invocation): number | undefined {
  if (!signals.catchesAny()) return processes.run(invocation, false)?.status ?? couldNotStart(invocation);
  const pid = processes.start(invocation);
  return pid === undefined ? couldNotStart(invocation) : (awaitChild(pid)?.status ?? -1);
}

function runCommand(invocation: Invocation): Value {
  const status = (childStatus.value = signals.ignoringKeyboard(() => runToEnd(invocation)) ?? -1);
  hooks.dispatchSignals?.();
  return status;
}

export function system(words: Value[]): Value {
  return runCommand(invocationOf(words, "system"));
}

/** `system PROGRAM LIST` */
export function systemAs(program: Value, words: Value[]): Value {
  return runCommand(invocationOf(words, "system", systemBytes(program)));
}

/** Without the POSIX host a process cannot be replaced, so it waits for the program and ends as that did. */
function become(invocation: Invocation): Value {
  const replace = optionalPosix()?.exec;
  if (replace) return replace(invocation) ?? couldNotStart(invocation) ?? 0;
  const pid = processes.start(invocation);
  if (pid === undefined) return couldNotStart(invocation) ?? 0;
  for (const descriptor of descriptors) if (descriptor && descriptor.number > 2) releaseChannel(descriptor.channel);
  for (const signal of FORWARDED) signals.setDisposition(signal, "catch");
  let status: number | undefined;
  while ((status = processes.wait(pid, true)?.status) === undefined) {
    const arrived = FORWARDED.filter((signal) => signals.pending[signal] !== 0);
    signals.pending.fill(0, 0, SIGNAL_NAMES.length);
    for (const signal of arrived) processes.kill(pid, signal);
  }
  signals.setDisposition(status & 127, "default");
  if (status & 127) signals.raise(status & 127);
  return processes.exit(status >> 8);
}

export function exec(words: Value[]): Value {
  return become(invocationOf(words, "exec"));
}

/** `exec PROGRAM LIST` */
export function execAs(program: Value, words: Value[]): Value {
  return become(invocationOf(words, "exec", systemBytes(program)));
}

/** The output of a command, with its status left in `$?`. */
function capture(invocation: Invocation): string | undefined {
  childStatus.value = -1;
  const ends = processes.pipe();
  // The host's own way to capture gives the child a socket, which it cannot open again as /dev/stdout.
  if (!ends && !invocation.mergesErrors) {
    const ended = processes.run(invocation, true) ?? couldNotStart(invocation);
    childStatus.value = ended?.status ?? -1;
    return ended?.output;
  }
  const child = ends && startThroughPipe(invocation, ends, true);
  if (!child) return undefined;
  const stream = streamFor(child.channel);
  let output: string;
  try {
    output = readBytes(stream, Infinity);
  } finally {
    stream.close();
  }
  child.finish(true, true);
  return output;
}

function recordsOf(stream: Stream): Value[] {
  const records: Value[] = [];
  const separator = inputRecordSeparator.get();
  for (let bytes: string; (bytes = readRecord(stream, separator)) !== ""; ) records.push(textRead(stream, bytes));
  return records;
}

/** Backticks. */
export function readpipe(context: Context, command: Value): Result {
  const output = capture(invocationOf([command], "quoted execution (``, qx)"));
  if (output === undefined) return context === LIST ? [] : undefined;
  const stream = new ScalarChannel(new Scalar(output), O_RDONLY).stream();
  applyLayers(stream, defaultLayers("<"));
  const result = context === LIST ? recordsOf(stream) : textRead(stream, readBytes(stream, Infinity));
  stream.close();
  return failing(0, result);
}

export function waitpid(pid: Value, flags: Value): Value {
  const child = toInteger(pid, "waitpid");
  const options = toInteger(flags, "waitpid");
  const ending = options & WNOHANG ? processes.wait(child, false, options) : awaitChild(child, options);
  childStatus.value = ending?.pid ? ending.status : -1;
  return ending?.pid ?? -1;
}

export function wait(): Value {
  return waitpid(-1, 0);
}

export function getppid(): Value {
  return machine.parentPid();
}

export function getpgrp(pid: Value = 0): Value {
  return processes.group(toInteger(pid, "getpgrp"));
}

/** Of the kinds of target, hosts know only a single process, which is 0. */
function isProcessKind(kind: Value, name: string): boolean {
  const number = toInteger(kind, name);
  if (number === 1 || number === 2) unavailable(name, "JavaScript knows the priority of single processes only");
  return number === 0 || failing(EINVAL, false);
}

export function getpriority(kind: Value, pid: Value): Value {
  return (isProcessKind(kind, "getpriority") ? processes.priority(toInteger(pid)) : undefined) ?? -1;
}

export function setpriority(kind: Value, pid: Value, priority: Value): Value {
  return Number(isProcessKind(kind, "setpriority") && processes.setPriority(toInteger(pid), toInteger(priority)));
}
