let pending = 0;
let idle: (() => void) | undefined;

function settle(): void {
  // The timer lets the rest of the chain run first.
  setTimeout(() => --pending === 0 && idle?.());
}

/** The promises that Perl has chained subs to, which is all that a script can know of what it still waits for. */
export const chains = {
  /** Gives a promise to use in its place, so that a rejection which nobody handles is still reported. */
  follow(promise: Promise<unknown>): Promise<unknown> {
    pending++;
    return promise.finally(settle);
  },
  whenSettled(action: () => void): void {
    idle = action;
    if (pending === 0) action();
  },
};
