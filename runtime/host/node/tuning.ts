export type Work = "compiling" | "running" | "running much code";

/** Code caches are saved and loaded while V8 is suited to this. It is the work of the programs that load the most. */
export const CACHING: Work = "running much code";

/** How many bytes of other functions V8 may copy into one that it optimises. */
const INLINING: Record<Work, number> = {
  // Emitted code is made of calls of small functions, many more than V8 inlines by default.
  running: 6000,
  // With hundreds of hot subs, the copies keep each waiting for its turn, and then crowd the processor's caches.
  "running much code": 300,
  // Inlining the compiler's functions into each other takes V8 longer than they then run.
  compiling: 50,
};

/** Node 20 times its optimiser by flags that later ones lack. */
function isNode20(): boolean {
  return process.versions.v8.startsWith("11.");
}

function flagsFor(work: Work): string {
  const compiling = work === "compiling";
  return [
    `--max-inlined-bytecode-size-cumulative=${INLINING[work]}`,
    // The few places that count references see every class of value, where V8 would give up after four. The compiler's see more still.
    `--max-valid-polymorphic-map-count=${compiling ? 4 : 20}`,
    // Most of the compiler is warm for a moment only.
    ...(isNode20() ? [`--interrupt-budget=${compiling ? 150_000 : 40_000}`] : []),
  ].join(" ");
}

const FLAGS = [
  "--max-inlined-bytecode-size-absolute=12000",
  // Copying larger functions into each caller costs more in compiling than the calls do.
  "--max-inlined-bytecode-size=260",
  // Optimising a larger function takes seconds, and gains little on the baseline compiler's code.
  "--max-optimized-bytecode-size=24000",
  // With a high limit on its size, the heap would grow fourfold between collections.
  "--heap-growing-percent=50",
  // Once a program has built one lasting structure, the passing ones that the same code builds would be born old.
  "--no-allocation-site-pretenuring",
  // The nursery is so small that waking helpers takes longer than their share of the work.
  "--no-parallel-scavenge",
  // A RegExp runs as bytecode only once, and improving that takes as long as making it.
  "--no-regexp-peephole-optimization",
];

/** Where V8 has a quick optimiser, Maglev, before the thorough one. Node 20 and 22 are built without it. */
const MAGLEV_FLAGS = [
  // Its copies of small functions take longer to make than they save, and tens of megabytes.
  "--no-maglev-inlining --invocation-count-for-maglev=150",
  "--invocation-count-for-turbofan=15000 --concurrent-turbofan-max-threads=1",
];

function tieringFlags(): string[] {
  // A function of up to this size is optimised as soon as its types are steady. Most of the runtime's are.
  if (isNode20()) return ["--max-bytecode-size-for-early-opt=400"];
  return Reflect.get(process.config.variables, "v8_enable_maglev") ? MAGLEV_FLAGS : [];
}

let tuned = false;

export function isTuned(): boolean {
  return tuned;
}

/** Suits V8 to a program that may run long. Code caches made under other flags no longer load afterwards. */
export function tuneEngine(work: Work = "running"): void {
  tuned = true;
  const flags = [flagsFor(work), ...FLAGS, ...tieringFlags()];
  process.getBuiltinModule("node:v8").setFlagsFromString(flags.join(" "));
}

/**
 * These budgets may change at any time, because each
 * optimisation reads them once. A change of the limit on a single function would crash one that is under way.
 */
export function suitEngineTo(work: Work): void {
  process.getBuiltinModule("node:v8").setFlagsFromString(flagsFor(work));
}

const FEW_CORES = 4;
const NICER_BY = 5;

/** V8 optimises on four threads, which on few cores take turns with the program. On Linux, this has those that exist give way. */
export function lowerHelperThreads(): void {
  const os = process.getBuiltinModule("node:os");
  if (os.availableParallelism() > FEW_CORES) return;
  try {
    for (const thread of process.getBuiltinModule("node:fs").readdirSync("/proc/self/task").map(Number))
      if (thread !== process.pid) os.setPriority(thread, os.getPriority() + NICER_BY);
  } catch {
    // They then keep their priority.
  }
}
