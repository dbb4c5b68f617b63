// A child has only the thread that forked. `restart.ts` sees to it that V8 needs no other.

import { fs, peek } from "../node/bridge.ts";
import { cells } from "../node/client.ts";
import { aimHandler } from "./handler.ts";
import { checked, libc } from "./libc.ts";
import { lineage } from "./restarted.ts";
import { blocking } from "./signals.ts";

const MADV_DOFORK = 11;
/** No mapping is made above this address unless one is asked for there. */
const TOP = 2 ** 47 - 2 ** 12;

/** All the addresses but those of the kernel and of devices, at which `madvise` would stop. The widest come first. */
function ordinaryRanges(): [start: number, size: number][] {
  const maps = peek("/proc/self/maps") ?? "";
  const special = maps.matchAll(/^(\w{1,12})-(\w+) .* (?:\[(?:vvar|vdso|uprobes)|anon_inode:|\/dev\/).*/gm);
  const bounds = [...special].flatMap(([, start, end]) => [Number.parseInt(start, 16), Number.parseInt(end, 16)]);
  const edges = [0, ...bounds, process.arch === "x64" ? TOP : 2 * TOP];
  return edges
    .flatMap((start, index): [number, number][] => (index % 2 ? [] : [[start, edges[index + 1] - start]]))
    .sort((first, second) => second[1] - first[1]);
}

/** V8 marks each page that it maps as not to be inherited. Between the last three calls it gets no chance to map one. */
function forkWhole(): number {
  const [[start, size], [otherStart, otherSize] = [0, 0], ...rest] = ordinaryRanges();
  const { madvise, fork } = libc;
  for (const range of rest) madvise(...range, MADV_DOFORK);
  madvise(otherStart, otherSize, MADV_DOFORK);
  madvise(start, size, MADV_DOFORK);
  return checked(fork());
}

const ownRandom = Math.random;

/** Node would wait at its end for threads that a child does not have. */
function endWithoutThreads(): void {
  Object.assign(process, { reallyExit: libc._exit });
  process.on("exit", (status) => libc._exit(Number(process.exitCode ?? status)));
  process.on("uncaughtException", (error) => {
    fs().writeSync(2, `${error?.stack ?? error}\n`);
    libc._exit(1);
  });
}

function becomeChild(): void {
  aimHandler();
  cells().fill(0);
  Object.defineProperty(process, "pid", { value: libc.getpid() });
  libc.uv_loop_fork(libc.uv_default_loop());
  // Each child would draw the same numbers as its parent.
  const random = Buffer.alloc(6);
  libc.getrandom(random, random.length, 0);
  const shift = random.readUIntLE(0, 6) / 2 ** 48;
  Math.random = () => (ownRandom() + shift) % 1;
  if (!lineage.isForkedChild) endWithoutThreads();
  lineage.isForkedChild = true;
}

export function fork(): number {
  return blocking(
    () => true,
    () => {
      const pid = forkWhole();
      if (pid === 0) becomeChild();
      return pid;
    },
  );
}
