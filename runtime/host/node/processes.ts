import { ECHILD, EINTR, ESRCH, failing } from "../errno.ts";
import { SIGNAL_NAMES } from "../signal-names.ts";
import type { Ending, Processes } from "../types.ts";
import { attempt, processFields, succeeds } from "./bridge.ts";
import { awaitEvent, endings, launcherLine, receive, request } from "./client.ts";
import { spawningFor, spawnSync } from "./command.ts";
import { pipe } from "./pipes.ts";
import { isInterrupted, signalName } from "./signals.ts";

/** The children that have not been waited for. */
const children = new Set<number>();

/** Node has no names for the real-time signals, and gives no numbers, so this one stands for them all. */
const SIGRTMIN = 34;

function waitStatus(code: number | null, signal: string | null): number {
  if (signal) return Math.max(SIGNAL_NAMES.indexOf(signal.slice(3)), 1);
  return code === null ? SIGRTMIN : code << 8;
}

function collect(pid: number): Ending | undefined {
  receive();
  const index = endings.findIndex((ending) => pid <= 0 || ending.pid === pid);
  if (index < 0) return undefined;
  const [ending] = endings.splice(index, 1);
  children.delete(ending.pid);
  return { pid: ending.pid, status: waitStatus(ending.code, ending.signal) };
}

export const processes: Processes = {
  pipe: () => attempt(pipe),
  run: (command, capture) =>
    attempt(() => {
      const [program, words, options] = spawningFor(command);
      if (capture) options.stdio[1] = "pipe";
      const ended = spawnSync(program, words, options);
      return { status: waitStatus(ended.status, ended.signal), output: ended.stdout?.toString("latin1") ?? "" };
    }),
  start: (command) =>
    attempt(() => {
      const pid = request("start", ...spawningFor(command));
      children.add(pid);
      return pid;
    }),
  wait(pid: number, block: boolean): Ending | undefined {
    if (pid > 0 ? !children.has(pid) : children.size === 0) return failing(ECHILD, undefined);
    if (!block) return collect(pid) ?? { pid: 0, status: 0 };
    return awaitEvent(() => collect(pid) ?? (isInterrupted() ? null : undefined)) ?? failing(EINTR, undefined);
  },
  kill(pid: number, signal: number): boolean {
    receive();
    // Node has reaped it, but to Perl it is a zombie, which can still be signalled.
    if (endings.some((ending) => ending.pid === pid)) return true;
    return succeeds(() => process.kill(pid, signal > 0 && signal < SIGNAL_NAMES.length ? signalName(signal) : signal));
  },
  exit(status: number): never {
    if (launcherLine()) request("exit", status);
    process.exit(status);
  },
  group: (pid) => processFields(pid || "self")?.[2] ?? failing(ESRCH, -1),
  priority: (pid) => attempt(() => process.getBuiltinModule("node:os").getPriority(pid)),
  setPriority: (pid, priority) => succeeds(() => process.getBuiltinModule("node:os").setPriority(pid, priority)),
};
