import { POLLIN } from "../constants.ts";
import { EINTR, failing } from "../errno.ts";
import { catchesAny, isInterrupted } from "../node/signals.ts";
import { checked, libc } from "./libc.ts";
import type { Handover } from "./types.ts";

/** As they were handed over. */
export const runtime: Pick<Handover, "ownsProcess" | "runHandlers"> = { ownsProcess: false, runHandlers(): void {} };

/** Inside a JavaScript program an alarm is only a flag, which a wait looks at this often. */
const SLICE_SECONDS = 0.02;
/** A longer time does not fit C's structures, and is as good as for ever. */
const LONGEST_SECONDS = 2 ** 31;

/** A `timespec` with `parts` of 1e9, or a `timeval` with 1e6. A time that is not zero stays so. */
export function splitSeconds(seconds: number, parts: number): bigint[] {
  const total = BigInt(Math.ceil(Math.min(Math.max(seconds, 0), LONGEST_SECONDS) * parts) || 0);
  return [total / BigInt(parts), total % BigInt(parts)];
}

function pollOnce(entries: Int32Array, seconds: number): number {
  return checked(libc.ppoll(entries, entries.length / 2, BigInt64Array.from(splitSeconds(seconds, 1e9)), null));
}

/** `entries` are C's: a descriptor, and then the bits that are wanted with those that are found above them. */
export function pollEntries(entries: Int32Array, seconds: number): number {
  if (runtime.ownsProcess || !catchesAny()) return pollOnce(entries, seconds);
  const deadline = performance.now() / 1000 + seconds;
  for (;;) {
    const remaining = deadline - performance.now() / 1000;
    const count = pollOnce(entries, Math.min(remaining, SLICE_SECONDS));
    if (count !== 0 || remaining <= SLICE_SECONDS) return count;
    if (isInterrupted()) return failing(EINTR, -1);
  }
}

/**
 * Comes before a call that may wait for input. Perl would have run the handlers of signals that arrived since the last
 * statement, so those must not wait for the call to end. False if one interrupts it already.
 */
export function prepareToWait(fd: number, mayBlock: boolean): boolean {
  runtime.runHandlers();
  return runtime.ownsProcess || !mayBlock || !catchesAny() || pollEntries(Int32Array.of(fd, POLLIN), Infinity) > 0;
}
