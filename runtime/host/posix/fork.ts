// The system's `fork` copies one thread, and V8 cannot go on without its others. So this copies them all.

import { EAGAIN, errno, failing } from "../errno.ts";
import { fs } from "../node/bridge.ts";
import { cells, launcherLine } from "../node/client.ts";
import { libc, O_CLOEXEC } from "./libc.ts";
import { lineage } from "./lineage.ts";
import { Routine, Word } from "./routine.ts";
import { blocking } from "./signals.ts";
import { type EventLoop, survey } from "./survey.ts";
import { OtherThreads } from "./threads.ts";

/** How long the other threads may take to finish their work, and how often they are asked meanwhile. */
const [PATIENCE_MS, PAUSE_MICROSECONDS] = [60_000, 2000];
const [ENOSYS, MADV_DOFORK] = [38, 11];
const O_NONBLOCK = 0o4000;
const EPOLL_CTL_ADD = 1;

/** Has a child stop sharing an event loop with its parent. All that it watched but its bells stays the parent's alone. */
function separate(routine: Routine, loop: EventLoop): void {
  const replace = (fd: number, fresh: Word): void => {
    routine.call("dup3", { at: fresh }, fd, O_CLOEXEC);
    routine.call("close", { at: fresh });
  };
  replace(loop.fd, routine.call("epoll_create1", 0));
  for (const { fd, events } of loop.bells) {
    // It starts rung, in case the old one was.
    replace(fd, routine.call("eventfd2", 1, O_NONBLOCK));
    const event = process.arch === "x64" ? routine.words(fd * 2 ** 32 + events, 0) : routine.words(events, fd);
    routine.call("epoll_ctl", loop.fd, EPOLL_CTL_ADD, fd, event);
  }
}

/** A thread may still be in the routine that let it go, until it has answered the next. */
const routines: Routine[] = [];

/** Gives 0 in the child, minus the `errno` of a failure, and undefined if another thread was at work. */
function tryToFork(): number | undefined {
  const state = survey();
  if (!state) return -ENOSYS;
  const routine = new Routine();
  const others = new OtherThreads(routine, state.threads);
  const [inParent, inChild] = [new Word(), new Word()];
  others.stop(inParent);
  // V8 marks each page that it maps as not to be inherited.
  for (const range of state.ranges) routine.call("madvise", ...range, MADV_DOFORK);
  const child = others.forkWithout();
  routine.jumpIf(0, inChild);
  routine.place(inParent);
  others.letGo();
  routine.end();
  routine.place(inChild);
  for (const loop of state.loops) separate(routine, loop);
  others.startCopies();
  routine.end();
  others.finish();

  if (routines.push(routine) > 2) routines.shift();
  routine.run();
  if (libc.getpid() === process.pid) return routine.read(child) || undefined;
  const originals = state.threads;
  state.threads = others.idsOfCopies();
  if (state.threads.some((id, index) => id === originals[index])) {
    fs().writeSync(2, "The child of fork cannot start its threads\n");
    libc._exit(255);
  }
  return 0;
}

const ownRandom = Math.random;

/** At its end Node would put back the settings of the terminal, which the parent may still be using. */
function endAbruptly(): void {
  const line = launcherLine();
  if (line) line.exit = libc._exit;
  else {
    Object.assign(process, { reallyExit: libc._exit });
    process.on("exit", (status) => libc._exit(Number(process.exitCode ?? status)));
  }
}

function becomeChild(): void {
  cells().fill(0);
  Object.defineProperty(process, "pid", { value: libc.getpid() });
  // JavaScript that Perl has loaded runs on the main thread, and keeps all that its loop watched.
  if (!launcherLine()) libc.uv_loop_fork(libc.uv_default_loop());
  // Each child would draw the same numbers as its parent.
  const random = Buffer.alloc(6);
  libc.getrandom(random, random.length, 0);
  const shift = random.readUIntLE(0, 6) / 2 ** 48;
  Math.random = () => (ownRandom() + shift) % 1;
  if (!lineage.isForkedChild) endAbruptly();
  lineage.isForkedChild = true;
}

function forkWhenIdle(): number {
  const { number } = errno;
  const deadline = performance.now() + PATIENCE_MS;
  let pid: number | undefined;
  while ((pid = tryToFork()) === undefined && performance.now() < deadline) libc.usleep(PAUSE_MICROSECONDS);
  if (pid === undefined || pid < 0) return failing(pid ? -pid : EAGAIN, -1);
  errno.number = number;
  lineage.hasForked = true;
  if (pid === 0) becomeChild();
  return pid;
}

export function fork(): number {
  return blocking(() => true, forkWhenIdle);
}
