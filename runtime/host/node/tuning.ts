export type Work = "compiling" | "running" | "running much code";

// Emitted code is made of calls of small functions, many more than V8 inlines by default.
const INLINING_TO_RUN = "--max-inlined-bytecode-size-cumulative=4000";
// Inlining the compiler's functions into each other takes V8 longer than they then run.
const INLINING_TO_COMPILE = "--max-inlined-bytecode-size-cumulative=50";

const FLAGS = [
  INLINING_TO_RUN,
  "--max-inlined-bytecode-size-absolute=8000",
  // Copying larger functions into each caller costs more in compiling than the calls do.
  "--max-inlined-bytecode-size=160",
  // The few places that count references see every class of value, where V8 would give up after four.
  "--max-valid-polymorphic-map-count=20",
  // With a high limit on its size, the heap would grow fourfold between collections.
  "--heap-growing-percent=50",
  // Once a program has built one lasting structure, the passing ones that the same code builds would be born old.
  "--no-allocation-site-pretenuring",
  // The nursery is so small that waking helpers takes longer than their share of the work.
  "--no-parallel-scavenge",
];

let tuned = false;

export function isTuned(): boolean {
  return tuned;
}

/** Suits V8 to a program that may run long. Code caches made under other flags no longer load afterwards. */
export function tuneEngine(): void {
  tuned = true;
  process.getBuiltinModule("node:v8").setFlagsFromString(FLAGS.join(" "));
}

/** A large program has many functions that are warm for a moment only, and optimising them all costs a third of a short run. */
function patience(work: Work): string {
  // Later versions of V8 count calls, and have no such flag.
  return process.versions.v8.startsWith("11.")
    ? ` --interrupt-budget=${work === "running much code" ? 500_000 : 67_584}`
    : "";
}

/**
 * Code caches load only while it is suited to plain running. These budgets may change at any time, because each
 * optimisation reads them once. A change of the limit on a single function would crash one that is under way.
 */
export function suitEngineTo(work: Work): void {
  const inlining = work === "compiling" ? INLINING_TO_COMPILE : INLINING_TO_RUN;
  process.getBuiltinModule("node:v8").setFlagsFromString(inlining + patience(work));
}
