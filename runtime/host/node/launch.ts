import { type Line, newCells, serve } from "./service.ts";
import { restoreSignals } from "./start-signals.ts";
import { lowerHelperThreads } from "./tuning.ts";

/** Enough for Perl to recurse a few million deep. Pages that are never touched cost nothing. */
const STACK_MB = 1000;
/** V8 makes this two spaces of 8 MB. Larger ones add to every long run's memory and save little time. */
const YOUNG_GENERATION_MB = 24;
/** The addresses that V8 and the C library reserve for the threads of a program, beyond its stack and heap. */
const OVERHEAD_MB = 850;
const MAX_OLD_GENERATION_MB = 16384;

function finish(status: number | Promise<number>, exit: (status: number) => void): void {
  if (typeof status === "number") exit(status);
  else status.then(exit);
}

/** Very deep recursion makes all its frames at once. A heap too small for them gets a stack that runs out before then. */
const DEEP_FRAMES_MB = 400;
const SHALLOW_STACK_MB = 12;

/** Under `ulimit -v`, the addresses that are left for the thread's stack and heap. */
function addressRoomMb(): number {
  const figure = (file: string, pattern: RegExp): number =>
    Number(
      pattern.exec(process.getBuiltinModule("node:fs").readFileSync(`/proc/self/${file}`, "latin1"))?.[1] ?? Infinity,
    );
  try {
    const limit = figure("limits", /^Max address space +(\d+)/m) / 2 ** 20;
    return limit === Infinity
      ? limit
      : Math.max(limit - figure("status", /^VmSize:\s+(\d+)/m) / 1024 - OVERHEAD_MB, 128);
  } catch {
    return Infinity;
  }
}

/** The entry is a file, or the text of a script. */
export function runInThread(entry: URL | string, prefetch: LaunchOptions["prefetch"]): void {
  const threads = process.getBuiltinModule("node:worker_threads");
  const { writeSync } = process.getBuiltinModule("node:fs");
  const { port1, port2 } = new threads.MessageChannel();
  const cells = newCells();
  const memory = Math.min(process.constrainedMemory() || Infinity, process.getBuiltinModule("node:os").totalmem());
  const room = addressRoomMb();
  lowerHelperThreads();
  const worker = new threads.Worker(entry, {
    eval: typeof entry === "string",
    argv: process.argv.slice(2),
    workerData: { pl2js: { port: port2, cells } },
    transferList: [port2],
    // Left to Node, these would open `process.stdout`, which makes a pipe non-blocking for everyone who shares it.
    stdout: true,
    stderr: true,
    trackUnmanagedFds: false,
    resourceLimits: {
      stackSizeMb: room / 2 < DEEP_FRAMES_MB ? SHALLOW_STACK_MB : Math.min(STACK_MB, Math.floor(room / 2)),
      maxYoungGenerationSizeMb: YOUNG_GENERATION_MB,
      maxOldGenerationSizeMb: Math.min(
        MAX_OLD_GENERATION_MB,
        Math.floor(Math.min((0.75 * memory) / 2 ** 20, room / 2)),
      ),
    },
  });
  worker.stdout.on("data", (bytes: Buffer) => writeSync(1, bytes));
  worker.stderr.on("data", (bytes: Buffer) => writeSync(2, bytes));
  // Thrown from here, an error would be reported a tick later, by when the thread's exit may have ended the process.
  worker.on("error", (error: NodeJS.ErrnoException | undefined) => {
    if (error?.code === "ERR_WORKER_OUT_OF_MEMORY") writeSync(2, "Out of memory!\n");
    else writeSync(2, `${process.getBuiltinModule("node:util").inspect(error)}\n`);
  });
  worker.on("exit", (status) => process.exit(status));
  serve({ port: port1, cells });
  const files = prefetch?.();
  if (files)
    worker.postMessage(
      files,
      files.map(({ buffer }) => buffer as ArrayBuffer),
    );
}

/** The main thread may hear of this thread's end before it reads the message, so both carry the status. */
function exitThrough({ port, exit }: Line, status: number): void {
  exit?.(status);
  process.exitCode = status;
  port.postMessage(["exit", status]);
}

export interface LaunchOptions {
  thread: boolean;
  /** Reads files while the thread starts. The body gets them if they are ready by then. */
  prefetch?(): Uint8Array[];
}

export function launch(
  entryUrl: string,
  body: (files?: Uint8Array[]) => number | Promise<number>,
  options: LaunchOptions,
): void {
  const threads = options.thread ? process.getBuiltinModule("node:worker_threads") : undefined;
  const line: Line | undefined = threads?.workerData?.pl2js;
  if (threads?.isMainThread) runInThread(new URL(entryUrl), options.prefetch);
  if (!line) restoreSignals();
  if (threads?.isMainThread) return;
  const files = line && threads?.parentPort ? threads.receiveMessageOnPort(threads.parentPort)?.message : undefined;
  finish(body(files), (status) => (line ? exitThrough(line, status) : process.exit(status)));
}
