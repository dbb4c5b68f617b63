// V8 can be copied by `fork` only if it was started without helper threads. So a program that forks starts again in its own
// process, with Perl on the main thread, whose stack is made as deep as the launcher's would be.

import { fs, peek, processFields } from "../node/bridge.ts";
import { standardChannels } from "../node/channel.ts";
import { files } from "../node/files.ts";
import type { PosixChannel } from "./channel.ts";
import { reportFullHeap } from "./full-heap.ts";
import { cString, cStrings, F_GETFD, F_SETFD, libc, loadLibc } from "./libc.ts";
import { RESTART_OPTION, restartState } from "./restarted.ts";
import { takeSignalsOver } from "./signals.ts";
import type { Restart } from "./types.ts";

const [RLIMIT_STACK, RLIMIT_AS] = [3, 9];
const MB = 2 ** 20;
const [STACK_MB, MAX_HEAP_MB] = [1250, 16384];
/** Of the limit, the stack leaves some to the arguments. Of the stack, V8 leaves some to C code. */
const SHARE = 0.9;

/** The soft limit and the hard one. */
function limitsOf(resource: number): BigUint64Array {
  const limits = new BigUint64Array(2);
  libc.getrlimit(resource, limits);
  return limits;
}

function listIn(file: string): string[] {
  return (peek(`/proc/self/${file}`) ?? "").split("\0").slice(0, -1);
}

/** Node has marked them all to close. */
function keepInherited(opened: number[]): void {
  for (const number of fs().readdirSync("/proc/self/fd").map(Number)) {
    const isOpen = libc.fcntl(number, F_GETFD, 0) >= 0;
    if (number <= 2 || (isOpen && !opened.includes(number) && files.inherited(number))) libc.fcntl(number, F_SETFD, 0);
  }
}

/** Gives a descriptor from which the new start can read these bytes, or nothing if there are none. */
function handOver(input: string): number | string {
  if (input === "") return "";
  const fd = libc.memfd_create(cString("input"), 0);
  fs().writeFileSync(fd, input, "latin1");
  return fd;
}

/** Puts back what the first start read of standard input. */
export function restoreInput(): void {
  const fd = restartState()?.[3];
  if (!fd) return;
  (standardChannels[0] as PosixChannel).unread(fs().readFileSync(`/proc/self/fd/${fd}`, "latin1"));
  libc.close(Number(fd));
}

/** Returns only if it cannot, with the reason. `opened` are the system's descriptors that the program has opened itself. */
export function restartToFork({ hasWritten, input }: Restart, opened: number[]): string {
  const reason = loadLibc();
  if (reason) return reason;
  const words = listIn("cmdline");
  if (words.length === 0) return "it needs /proc";
  const [soft, hard] = limitsOf(RLIMIT_STACK);
  const memory = Math.min(process.constrainedMemory() || Infinity, process.getBuiltinModule("node:os").totalmem());
  const room = Math.min(memory, Number(limitsOf(RLIMIT_AS)[0]) / 4) / MB;
  const stack = Math.floor(1024 * SHARE * Math.min(STACK_MB, Number(hard) / MB, room / 2));
  const heap = Math.floor(Math.min(MAX_HEAP_MB, 0.75 * room));
  const options = [
    "--single-threaded",
    "--v8-pool-size=1",
    `--stack-size=${Math.floor(SHARE * stack)}`,
    ...(/--max.old.space.size/.test(process.env.NODE_OPTIONS ?? "") ? [] : [`--max-old-space-size=${heap}`]),
    "--max-semi-space-size=8",
    `${RESTART_OPTION}${[hasWritten, stack, soft, handOver(input)]}`,
  ];
  keepInherited(opened);
  takeSignalsOver();
  // The system leaves as much room under the stack as this limit has when a program starts.
  libc.setrlimit(RLIMIT_STACK, BigUint64Array.of(hard, hard));
  const path = cString(fs().readlinkSync("/proc/self/exe", "latin1"));
  libc.execve(path, cStrings([words[0], ...options, ...words.slice(1)]), cStrings(listIn("environ")));
  libc.setrlimit(RLIMIT_STACK, BigUint64Array.of(soft, hard));
  return "Node cannot be started again";
}

/** Grows the stack to its full size, at no cost in memory, so that children can have the limit that the user set. */
export function settleAfterRestart(): void {
  const [, stack, soft] = restartState() as string[];
  reportFullHeap();
  const top = (processFields("self") as number[])[25];
  const limits = limitsOf(RLIMIT_STACK);
  // The kernel writes there for us, and fails where we would crash.
  if (libc.getrlimit(RLIMIT_STACK, BigInt(top - Number(stack) * 1024)) === 0)
    libc.setrlimit(RLIMIT_STACK, limits.fill(BigInt(soft), 0, 1));
}
