import { SIGALRM, SIGNAL_NAMES } from "../signal-names.ts";
import type { Disposition, Signals } from "../types.ts";

const pending = /* @__PURE__ */ new Int32Array(32);
const dispositions = new Map<number, Disposition>();
const alarm = { due: Infinity, interval: 0 };

function raise(signal: number): void {
  const disposition = dispositions.get(signal) ?? "default";
  if (disposition === "catch") pending[0] = pending[signal] = 1;
  else if (disposition === "default" && !/CHLD|CONT|URG|WINCH/.test(SIGNAL_NAMES[signal])) signals.onFatal?.(signal);
}

/** A page has no timer that interrupts, so the clock is read whenever signals are looked for. */
function checkAlarm(): Int32Array {
  if (alarm.due !== Infinity && performance.now() >= alarm.due) {
    alarm.due += alarm.interval || Infinity;
    raise(SIGALRM);
  }
  return pending;
}

/** A program can only signal itself. */
export const signals: Signals = {
  isSimulated: true,
  get pending(): Int32Array {
    return checkAlarm();
  },
  setDisposition: (signal, disposition) => void dispositions.set(signal, disposition),
  catchesAny: () => [...dispositions.values()].includes("catch"),
  ignoringKeyboard: (action) => action(),
  raise,
  setAlarm(seconds: number, interval: number): void {
    alarm.due = seconds > 0 ? performance.now() + seconds * 1000 : Infinity;
    alarm.interval = interval * 1000;
  },
  sleep(seconds: number): void {
    const end = performance.now() + seconds * 1000;
    while (performance.now() < end && checkAlarm()[0] === 0);
  },
};
