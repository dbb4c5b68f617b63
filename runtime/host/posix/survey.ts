// What `fork` must know of its process, from /proc.

import { attempt, fs, peek } from "../node/bridge.ts";
import { launcherLine } from "../node/client.ts";
import { libc } from "./libc.ts";

export interface EventLoop {
  fd: number;
  /** The descriptors by which other threads wake it. */
  bells: { fd: number; events: number }[];
}

export interface Survey {
  /** The ids of all but the one that runs Perl. */
  threads: number[];
  ranges: [start: number, size: number][];
  loops: EventLoop[];
}

const EPOLLIN = 1;
/** No mapping is made above this address unless one is asked for there. */
const TOP = 2 ** 47 - 2 ** 12;

/** All the addresses but those of the kernel and of devices, at which `madvise` would stop. */
function ordinaryRanges(): [start: number, size: number][] {
  const maps = peek("/proc/self/maps") ?? "";
  const special = maps.matchAll(/^(\w{1,12})-(\w+) .* (?:\[(?:vvar|vdso|uprobes)|anon_inode:|\/dev\/).*/gm);
  const bounds = [...special].flatMap(([, start, end]) => [Number.parseInt(start, 16), Number.parseInt(end, 16)]);
  const edges = [0, ...bounds, process.arch === "x64" ? TOP : 2 * TOP];
  return edges.flatMap((start, index): [number, number][] => (index % 2 ? [] : [[start, edges[index + 1] - start]]));
}

/** The workers that the kernel adds to a process take no signals, and need no copy. */
const isKernels = new Map<string, boolean>();

function otherThreads(): number[] {
  const own = fs().readlinkSync("/proc/thread-self").split("/").pop();
  const isOurs = (id: string): boolean => {
    if (!isKernels.has(id)) isKernels.set(id, /^iou-/.test(peek(`/proc/self/task/${id}/comm`) ?? ""));
    return id !== own && !isKernels.get(id);
  };
  return fs().readdirSync("/proc/self/task").filter(isOurs).map(Number);
}

function kindOf(fd: string): string {
  try {
    return fs().readlinkSync(`/proc/self/fd/${fd}`);
  } catch {
    return "";
  }
}

/** All but that of a main thread that runs Perl, which libuv renews. */
function eventLoops(): EventLoop[] {
  const all = fs().readdirSync("/proc/self/fd");
  const kinds = all.map(kindOf);
  const ofKind = (kind: string): number[] =>
    all
      .filter((_, index) => kinds[index] === `anon_inode:[${kind}]`)
      .map(Number)
      .sort((left, right) => left - right);
  const bells = ofKind("eventfd");
  const own = launcherLine() ? -1 : libc.uv_backend_fd(libc.uv_default_loop());
  return ofKind("eventpoll")
    .filter((fd) => fd !== own)
    .map((fd) => {
      const lines = [...(peek(`/proc/self/fdinfo/${fd}`) ?? "").matchAll(/^tfd: +(\d+) events: +(\w+)/gm)];
      const watched = lines.map(([, fd, events]) => ({ fd: Number(fd), events: Number.parseInt(events, 16) }));
      // Where the system does not tell, the order does: a loop opens its bell as it is made.
      if (watched.length === 0) watched.push({ fd: bells.find((bell) => bell > fd) ?? -1, events: EPOLLIN });
      return { fd, bells: watched.filter(({ fd }) => bells.includes(fd)) };
    });
}

let latest: Survey | undefined;

/** After `chroot`, the one that was made before it has to do. */
export function survey(): Survey | undefined {
  const current = (): Survey => {
    const threads = otherThreads();
    // A loop comes and goes with its thread.
    const loops = latest && `${latest.threads}` === `${threads}` ? latest.loops : eventLoops();
    return { threads, loops, ranges: ordinaryRanges() };
  };
  return (latest = attempt(current) ?? latest);
}
