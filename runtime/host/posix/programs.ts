// Starting other programs, as children or in the place of this one.

import { EACCES, EINTR, ENOENT, errno, failing } from "../errno.ts";
import { dispositions, isInterrupted } from "../node/signals.ts";
import { SIGCHLD } from "../signal-names.ts";
import { stoppedChild } from "../stopped-child.ts";
import type { Channel, Command, Ending, Processes } from "../types.ts";
import { pipe } from "./channel.ts";
import { checked, cString, cStrings, F_DUPFD_CLOEXEC, F_GETFD, fdOf, foreign, libc, O_CLOEXEC } from "./libc.ts";
import { blocking, signalSet } from "./signals.ts";
import { runtime } from "./waiting.ts";

const ENOEXEC = 8;
const WNOHANG = 1;
const CHUNK_SIZE = 1 << 16;
const STOPPED = 0x7f;
const [SPAWN_SETSIGDEF, SPAWN_SETSIGMASK] = [4, 8];
/** Room for the file actions or the attributes of `posix_spawn`. */
const OPAQUE_SIZE = 512;

/** Gives 0, or the `errno` of its failure. */
type Starter = (path: Buffer, words: Buffer, environment: Buffer) => number;

/** As `execvp` does: it searches the command's `PATH`, and gives a file that is no program to the shell. */
function startWith(starter: Starter, { program, arguments: words, environment }: Command): boolean {
  const folders = (environment.PATH ?? "/bin:/usr/bin").split(":");
  const isPath = program === "" || program.includes("/");
  const paths = isPath ? [program] : folders.map((folder) => (folder ? `${folder}/${program}` : program));
  const entries = cStrings(Object.entries(environment).map((entry) => entry.join("=")));
  let cause = ENOENT;
  for (const path of paths) {
    if (!isPath && libc.access(cString(path), 0) < 0) continue;
    cause = starter(cString(path), cStrings(words.length > 0 ? words : [program]), entries);
    if (cause === ENOEXEC) cause = starter(cString("/bin/sh"), cStrings(["/bin/sh", path, ...words.slice(1)]), entries);
    if (cause !== EACCES) break;
  }
  return cause === 0 || failing(cause, false);
}

/** Lends `action` a copy of each descriptor, above all the numbers that they are to get. -1 stands for none. */
function withCopies<T>(fds: number[], action: (copies: number[]) => T): T {
  const copies = fds.map((fd) => (fd < 0 ? fd : libc.fcntl(fd, F_DUPFD_CLOEXEC, fds.length)));
  try {
    return action(copies);
  } finally {
    for (const copy of copies) if (copy >= 0) libc.close(copy);
  }
}

function descriptorsFor({ channels }: Command): number[] {
  return Array.from({ length: Math.max(channels.length, 3) }, (_, number) => {
    const channel = channels[number];
    return channel ? fdOf(channel) : -1;
  });
}

function start(command: Command): number | undefined {
  const [actions, attributes, pid] = [Buffer.alloc(OPAQUE_SIZE), Buffer.alloc(OPAQUE_SIZE), new Int32Array(1)];
  const restored = signalSet((signal) => dispositions.get(signal) !== "ignore");
  libc.posix_spawnattr_init(attributes);
  libc.posix_spawnattr_setflags(attributes, SPAWN_SETSIGDEF | SPAWN_SETSIGMASK);
  libc.posix_spawnattr_setsigdefault(attributes, restored);
  libc.posix_spawnattr_setsigmask(attributes, new BigUint64Array(16));
  libc.posix_spawn_file_actions_init(actions);
  const started = withCopies(descriptorsFor(command), (copies) => {
    for (const [number, copy] of copies.entries()) {
      if (copy >= 0) libc.posix_spawn_file_actions_adddup2(actions, copy, number);
      else if (number <= 2) libc.posix_spawn_file_actions_addclose(actions, number);
    }
    return startWith((path, ...lists) => libc.posix_spawn(pid, path, actions, attributes, ...lists), command);
  });
  libc.posix_spawn_file_actions_destroy(actions);
  return started ? pid[0] : undefined;
}

/** The numbers that the program is to find its channels at may be Node's own, which it gets back if this fails. */
export function exec(command: Command): void {
  const wanted = descriptorsFor(command);
  const present = wanted.map((_, number) => (libc.fcntl(number, F_GETFD, 0) < 0 ? -1 : number));
  const place = (copies: number[], flags: number): void => {
    for (const [number, copy] of copies.entries()) {
      if (copy >= 0) libc.dup3(copy, number, flags);
      else if (number <= 2 || present[number] < 0) libc.close(number);
    }
  };
  const replace: Starter = (...operands) =>
    withCopies(present, (saved) =>
      withCopies(wanted, (copies) => {
        place(copies, 0);
        libc.execve(...operands);
        const cause = foreign().errno();
        place(saved, O_CLOEXEC);
        return cause;
      }),
    );
  startWith(replace, command);
}

function wait(pid: number, block: boolean, options = 0): Ending | undefined {
  const status = new Int32Array(1);
  // A child that has ended is collected before a handler for that can take it.
  const waits = block && !isInterrupted();
  const ended = checked(libc.waitpid(pid, status, waits ? options : options | WNOHANG));
  if (ended === 0 && block) return failing(EINTR, undefined);
  stoppedChild.status = (status[0] & STOPPED) === STOPPED ? status[0] : 0;
  return ended < 0 ? undefined : { pid: ended, status: status[0] - stoppedChild.status };
}

function readToEnd(channel: Channel): string {
  let output = "";
  for (
    let bytes: string | undefined;
    (bytes = channel.read(CHUNK_SIZE)) || (bytes === undefined && errno.number === EINTR);
  )
    output += bytes ?? "";
  return output;
}

function runToEnd(command: Command, capture: boolean): ReturnType<Processes["run"]> {
  runtime.runHandlers();
  const [near, far] = (capture && pipe()) || [];
  if (capture && !near) return undefined;
  const pid = start(far ? { ...command, channels: Object.assign([...command.channels], { 1: far }) } : command);
  far?.close?.();
  try {
    if (pid === undefined) return undefined;
    const output = near ? readToEnd(near) : "";
    let ending: Ending | undefined;
    while (!(ending = wait(pid, true)) && errno.number === EINTR) runtime.runHandlers();
    return { status: ending?.status ?? -1, output };
  } finally {
    near?.close?.();
  }
}

export const processes: Omit<Processes, "priority" | "setPriority"> = {
  pipe,
  // As in perl, no handler for SIGCHLD gets the chance to collect this child.
  run: (command, capture) =>
    blocking(
      (signal) => signal === SIGCHLD,
      () => runToEnd(command, capture),
    ),
  start,
  wait,
  kill: (pid, signal) => checked(libc.kill(pid, signal)) === 0,
  exit: (status) => libc._exit(status) as never,
  group: (pid) => checked(libc.getpgid(pid)),
};
