// The system's `fork` copies one thread, and V8 cannot go on without its others. So this copies them all.

import { EAGAIN, errno, failing } from "../errno.ts";
import { fs } from "../node/bridge.ts";
import { cells, launcherLine } from "../node/client.ts";
import { machine } from "../node/machine.ts";
import { foreign, libc, O_CLOEXEC } from "./libc.ts";
import { lineage } from "./lineage.ts";
import { type Routine, Word } from "./routine.ts";
import { blocking } from "./signals.ts";
import { type EventLoop, survey } from "./survey.ts";
import { OtherThreads } from "./threads.ts";

const [ATTEMPTS, PAUSE_MICROSECONDS] = [30_000, 2000];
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

/** Gives 0 in the child, minus the `errno` of a failure, and undefined if the threads were not those of the survey. */
function tryToFork(): number | undefined {
  const state = survey();
  if (!state) return -ENOSYS;
  const others = new OtherThreads(state.threads);
  const { routine } = others;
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

  others.run();
  const found = others.found();
  if (!found || routine.read(child) !== 0) return found && routine.read(child);
  state.threads = found.map(({ idOfCopy }) => idOfCopy);
  if (state.threads.includes(0)) {
    fs().writeSync(2, "The child of fork cannot start its threads\n");
    libc._exit(255);
  }
  return 0;
}

/** Gives the C library the true id of each thread, at a moment when none holds a lock. Undefined if this is none. */
function tryToRenewIds(): true | undefined {
  const others = new OtherThreads(survey()?.threads ?? []);
  const done = new Word();
  others.stop(done);
  others.routine.place(done);
  others.letGo();
  others.routine.end();
  others.run();
  const found = others.found();
  if (!found?.every(({ wasWaiting }) => wasWaiting)) return undefined;
  for (const { id, idAddress } of found) new Int32Array(foreign().view(BigInt(idAddress), 4))[0] = id;
  return true;
}

/** Runs with signals held back, and leaves `errno` alone. */
function persistently<T>(attempt: () => T | undefined): T | undefined {
  const { number } = errno;
  let result: T | undefined;
  for (let count = 0; count < ATTEMPTS && (result = blocking(() => true, attempt)) === undefined; count++)
    libc.usleep(PAUSE_MICROSECONDS);
  errno.number = number;
  return result;
}

/** The C library changes the user of each thread by its id, and would pass over one for which it has a wrong one. */
function renewIdsBeforeChangeOfUser(): void {
  const { setIdentity } = machine;
  machine.setIdentity = (which, id) => (persistently(tryToRenewIds) ? setIdentity(which, id) : failing(EAGAIN, false));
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
  if (lineage.isForkedChild) return;
  lineage.isForkedChild = true;
  endAbruptly();
  renewIdsBeforeChangeOfUser();
}

export function fork(): number {
  const pid = persistently(() => {
    const result = tryToFork();
    if (result === 0) becomeChild();
    return result;
  });
  if (pid === undefined || pid < 0) return failing(pid ? -pid : EAGAIN, -1);
  lineage.hasForked = true;
  return pid;
}
