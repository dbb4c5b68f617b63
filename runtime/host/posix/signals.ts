import { errno } from "../errno.ts";
import { cells } from "../node/client.ts";
import { dispositions, inheritHangup, isInterrupted } from "../node/signals.ts";
import { SIGINT, SIGKILL, SIGPIPE, SIGQUIT, SIGSTOP } from "../signal-names.ts";
import type { Disposition, Signals } from "../types.ts";
import { handlerAddress } from "./handler.ts";
import { libc } from "./libc.ts";
import { pollEntries, splitSeconds } from "./waiting.ts";

const [SIGUSR1, SIGXFSZ, LAST_SIGNAL] = [10, 25, 64];
const [SIG_BLOCK, SIG_SETMASK] = [0, 2];
const ITIMER_REAL = 0;

/** A `sigset_t`. */
export function signalSet(has: (signal: number) => boolean): BigUint64Array {
  const set = new BigUint64Array(16);
  for (let signal = 1; signal <= LAST_SIGNAL; signal++) if (has(signal)) set[0] |= 1n << BigInt(signal - 1);
  return set;
}

/** Holds signals back from this thread while `action` runs. */
export function blocking<T>(has: (signal: number) => boolean, action: () => T): T {
  const old = new BigUint64Array(16);
  libc.sigprocmask(SIG_BLOCK, signalSet(has), old);
  try {
    return action();
  } finally {
    libc.sigprocmask(SIG_SETMASK, old, null);
  }
}

/** A `struct sigaction` starts with its handler. It has no flags, so a call that a signal interrupts fails. */
function arrange(signal: number, disposition: Disposition = dispositions.get(signal) ?? "default"): void {
  const action = new BigUint64Array(19);
  action[0] = BigInt(disposition === "catch" ? handlerAddress() : disposition === "ignore" ? 1 : 0);
  libc.sigaction(signal, action, null);
}

/** Puts what the program has asked for in force, and undoes what Node does unasked. */
export function takeSignalsOver(): void {
  inheritHangup();
  for (const signal of [SIGPIPE, SIGUSR1, SIGXFSZ, ...dispositions.keys()]) arrange(signal);
  libc.sigprocmask(SIG_SETMASK, new BigUint64Array(16), null);
}

export const signals: Omit<Signals, "pending"> = {
  setDisposition(signal: number, disposition: Disposition): void {
    if (signal === SIGKILL || signal === SIGSTOP) return;
    if (disposition === "default") dispositions.delete(signal);
    else dispositions.set(signal, disposition);
    arrange(signal);
  },
  // Every wait is open to interruption as it is.
  catchesAny: () => false,
  ignoringKeyboard<T>(action: () => T): T {
    for (const signal of [SIGINT, SIGQUIT]) arrange(signal, "ignore");
    try {
      return action();
    } finally {
      for (const signal of [SIGINT, SIGQUIT]) arrange(signal);
    }
  },
  raise(signal: number): void {
    if (dispositions.get(signal) === "catch") cells()[0] = cells()[signal] = 1;
    else {
      arrange(signal);
      libc.raise(signal);
    }
  },
  setAlarm(seconds: number, interval: number): void {
    const timer = BigInt64Array.of(...splitSeconds(interval, 1e6), ...splitSeconds(seconds, 1e6));
    libc.setitimer(ITIMER_REAL, timer, null);
  },
  sleep(seconds: number): void {
    const { number } = errno;
    if (!isInterrupted()) pollEntries(new Int32Array(0), seconds);
    errno.number = number;
  },
};
