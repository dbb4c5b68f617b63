import { CACHING, type Work } from "../../../runtime/host/node/tuning.ts";
import { hooks } from "../../../runtime/values/hooks.ts";

declare module "../../../runtime/values/hooks.ts" {
  interface Hooks {
    /** Suits V8 to the work at hand, where the process is ours to tune. */
    suitEngine?: (work: Work) => void;
  }
}

/** After this many bytes of source, V8 starts to optimise the compiler. */
const WARM = 16_000;
/** After this many changes of mode it has done so, and a change for each small eval would only cost. */
const SETTLED = 5000;

/** A program with this many bytes of source is large. */
export const LARGE = 30_000;

let compiling = false;
let compiled = 0;
let changes = 0;
let loaded = 0;

function currentWork(): Work {
  return compiling ? "compiling" : loaded < LARGE ? "running" : "running much code";
}

function suit(): void {
  hooks.suitEngine?.(currentWork());
}

function inMode<T>(mode: boolean, work: () => T): T {
  const outer = compiling;
  if (mode === outer || !hooks.suitEngine || (mode && ++changes > SETTLED)) return work();
  compiling = mode;
  suit();
  try {
    return work();
  } finally {
    compiling = outer;
    suit();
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

/** Counts a file towards the size of the program, whether or not the cache has it. */
export function noteLoading(source: string): void {
  const wasSmall = loaded < LARGE;
  loaded += source.length;
  if (wasSmall && loaded >= LARGE) suit();
}

/** V8 takes compiled code only under the settings that it was saved with. */
export function withCodeCache<T>(work: () => T): T {
  if (currentWork() === CACHING) return work();
  hooks.suitEngine?.(CACHING);
  try {
    return work();
  } finally {
    suit();
  }
}
