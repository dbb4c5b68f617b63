/** After this many bytes of source, V8 starts to optimise the compiler. */
const WARM = 16_000;
/** After this many changes of mode it has done so, and a change for each small eval would only cost. */
const SETTLED = 5000;

/** Filled in where the process is ours to tune. */
export const tuner: { suit?(work: "compiling" | "running"): void } = {};

let compiling = false;
let compiled = 0;
let changes = 0;

function inMode<T>(mode: boolean, work: () => T): T {
  const outer = compiling;
  if (mode === outer || !tuner.suit || (mode && ++changes > SETTLED)) return work();
  compiling = mode;
  tuner.suit(mode ? "compiling" : "running");
  try {
    return work();
  } finally {
    compiling = outer;
    tuner.suit(outer ? "compiling" : "running");
  }
}

/** Does part of a compilation. `size` is that of the source, where the part is to parse it. */
export function whileCompiling<T>(work: () => T, size = 0): T {
  compiled += size;
  return compiled < WARM ? work() : inMode(true, work);
}

/** Runs Perl code in the middle of that. */
export function whileRunning<T>(work: () => T): T {
  return inMode(false, work);
}
