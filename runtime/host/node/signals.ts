import { SIGHUP, SIGINT, SIGKILL, SIGNAL_NAMES, SIGQUIT, SIGSTOP } from "../signal-names.ts";
import type { Disposition, Signals } from "../types.ts";
import { succeeds } from "./bridge.ts";
import { awaitEvent, cells, launcherLine, request, threads } from "./client.ts";
import { isUnderNohup } from "./start-signals.ts";

/** Only those that are not the default. */
export const dispositions: Map<number, Disposition> = new Map();

let ignoresHangup: boolean | undefined;

/** Notes, once, that the process was started with SIGHUP ignored. Gives whether it was. */
export function inheritHangup(): boolean {
  if (ignoresHangup === undefined && (ignoresHangup = isUnderNohup()) && !dispositions.has(SIGHUP))
    dispositions.set(SIGHUP, "ignore");
  return ignoresHangup;
}

export function signalName(signal: number): string {
  return `SIG${SIGNAL_NAMES[signal]}`;
}

export function catchesAny(): boolean {
  return dispositions.size > 0 && [...dispositions.values()].includes("catch");
}

/** The signals that the program ignores, as its children should. */
export function ignoredSignals(): number[] {
  inheritHangup();
  return [...dispositions].flatMap(([signal, disposition]) => (disposition === "ignore" ? signal : []));
}

export function isInterrupted(): boolean {
  return Atomics.load(cells(), 0) !== 0;
}

export function raise(signal: number): void {
  const disposition = dispositions.get(signal);
  const name = signalName(signal);
  if (disposition === "catch") cells()[0] = cells()[signal] = 1;
  if (disposition !== undefined) return;
  if (launcherLine()) request("succumb", name);
  else {
    // Listening and then ceasing to restores the system's default action.
    if (threads().isMainThread && signal !== SIGKILL && signal !== SIGSTOP) process.on(name, raise).off(name, raise);
    process.kill(process.pid, name);
  }
}

export function sleep(seconds: number): void {
  awaitEvent(() => isInterrupted() || undefined, seconds * 1000);
}

function ignore(): void {}

function ignoringKeyboard<T>(action: () => T): T {
  const arrange = (ignoring: boolean): void => {
    for (const signal of [SIGINT, SIGQUIT]) {
      const disposition = ignoring ? "ignore" : (dispositions.get(signal) ?? "default");
      if (launcherLine()) request("setDisposition", signalName(signal), signal, disposition);
      else process[ignoring ? "on" : "off"](signalName(signal), ignore);
    }
  };
  arrange(true);
  try {
    return action();
  } finally {
    arrange(false);
  }
}

export const signals: Signals = {
  get pending(): Int32Array {
    return cells();
  },
  setDisposition(signal: number, disposition: Disposition): void {
    if (disposition === (dispositions.get(signal) ?? "default") || signal === SIGKILL || signal === SIGSTOP) return;
    if (disposition === "default") dispositions.delete(signal);
    else dispositions.set(signal, disposition);
    succeeds(() => request("setDisposition", signalName(signal), signal, disposition));
  },
  inheritHangup,
  catchesAny,
  ignoringKeyboard,
  raise,
  setAlarm: (seconds: number, interval: number): void => request("setAlarm", seconds * 1000, interval * 1000),
  sleep,
};
