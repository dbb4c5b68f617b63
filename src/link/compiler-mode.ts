/** From this size on, in bytes, V8 spends more on optimising the compiler than a change of its settings costs. */
const LARGE_SOURCE = 16_000;

/** Filled in where the process is ours to tune. */
export const tuner: { suit?(work: "compiling" | "running"): void } = {};

let compiling = false;

function inMode<T>(mode: boolean, work: () => T): T {
  const outer = compiling;
  if (mode === outer || !tuner.suit) return work();
  compiling = mode;
  tuner.suit(mode ? "compiling" : "running");
  try {
    return work();
  } finally {
    compiling = outer;
    tuner.suit(outer ? "compiling" : "running");
  }
}

/** Parses or emits a source of this size. */
export function whileCompiling<T>(size: number, work: () => T): T {
  return size < LARGE_SOURCE ? work() : inMode(true, work);
}

/** Runs Perl code in the middle of that. */
export function whileRunning<T>(work: () => T): T {
  return inMode(false, work);
}
