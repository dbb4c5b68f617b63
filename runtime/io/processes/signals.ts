import { EINTR, EINVAL, errno, failing } from "../../host/errno.ts";
import { machine, processes, signals, standardChannels } from "../../host/platform.ts";
import { SIGNAL_NAMES } from "../../host/signal-names.ts";
import { invoke } from "../../symbols/calls.ts";
import { findCode } from "../../symbols/dereference.ts";
import { type Glob, GlobValue } from "../../symbols/glob.ts";
import { onScopeExit } from "../../symbols/local.ts";
import { glob } from "../../symbols/stash.ts";
import { toCharacters, toInteger } from "../../values/convert.ts";
import { Exit, fail, location } from "../../values/errors.ts";
import { hooks } from "../../values/hooks.ts";
import { nested, release, replace, retainAll, surrender, temporary } from "../../values/lifetime.ts";
import { isNumeral } from "../../values/numerals.ts";
import { Referent } from "../../values/referent.ts";
import { textFrom } from "../../values/text.ts";
import { type Value, VOID } from "../../values/value.ts";
import { VirtualHash } from "../../values/virtual-hash.ts";
import { warnIf } from "../../values/warnings.ts";
import { requireProcesses } from "./children.ts";
import { callHandler } from "./pseudo-signals.ts";
import { alarmRemaining, timer } from "./timer.ts";

const SYNONYMS = new Map([
  ["IOT", 6],
  ["CLD", 17],
  ["POLL", 29],
]);
const REAL_TIME = 32;

/** The values of `%SIG`, each of which holds a count. */
const handlers = new Map<string, Value>();
/** The signals whose handlers are running. Another of the same kind waits for that to end. */
const blocked = new Set<number>();

/** The signals that `sigprocmask` holds back. */
export const signalMask: Set<number> = new Set();

function allNames(): string[] {
  const realTime = Array.from({ length: 33 }, (_, index) => `NUM${REAL_TIME + index}`);
  return [...SIGNAL_NAMES, ...realTime.with(2, "RTMIN").with(32, "RTMAX")];
}

/** -1 if there is no such signal. */
function signalNumber(name: string): number {
  return SYNONYMS.get(name) ?? (SIGNAL_NAMES.includes(name) ? SIGNAL_NAMES : allNames()).indexOf(name);
}

/** The names of one signal share an element of `%SIG`. */
function keyOf(key: Value): string {
  const name = toCharacters(key);
  const number = SYNONYMS.get(name);
  return number === undefined ? name : SIGNAL_NAMES[number];
}

function runHandler(signal: number): void {
  const name = SIGNAL_NAMES[signal];
  const handler = handlers.get(name);
  if (handler === undefined || handler === "" || handler === "IGNORE" || handler === "DEFAULT") return;
  const code = findCode(handler);
  const { number } = errno;
  const error = glob("@").scalar;
  const pendingError = temporary(error.get());
  blocked.add(signal);
  try {
    if (code?.body) nested(() => invoke(code, [name], VOID));
    else {
      const shown = (code?.traits.name ?? toCharacters(handler)).replace(/.*::/, "");
      warnIf("signal", `SIG${name} handler "${shown}" not defined.\n`);
    }
  } finally {
    blocked.delete(signal);
    signals.pending[0] = 1;
  }
  errno.number = number;
  error.set(pendingError);
}

function runHandlers(pending: Int32Array): void {
  while (pending[0] !== 0) {
    pending[0] = 0;
    for (let signal = 1; signal < REAL_TIME; signal++) {
      if (pending[signal] === 0 || blocked.has(signal) || signalMask.has(signal)) continue;
      pending[signal] = 0;
      runHandler(signal);
    }
  }
}

let pending: Int32Array | undefined;

function firstLook(): Int32Array {
  return signals.isSimulated ? signals.pending : (pending = signals.pending);
}

/** Runs the handlers of the signals that have arrived. It is cheap when there are none. */
export function dispatchSignals(): void {
  const flags = pending ?? firstLook();
  if (flags[0] !== 0) runHandlers(flags);
}

/** A bare name is taken to be in `main`. */
function qualified(handler: Value): Value {
  if (handler === undefined || handler instanceof Referent || handler instanceof GlobValue) return handler;
  const name = toCharacters(handler);
  return /^(?:IGNORE|DEFAULT|)$|[:']/.test(name) ? handler : textFrom(`main::${name}`);
}

/** `%SIG`. Every signal has an element; `__WARN__` and `__DIE__` have one while they are set. */
class SignalHash extends VirtualHash {
  override get(key: Value): Value {
    return handlers.get(keyOf(key));
  }

  override set(key: Value, value: Value): Value {
    const name = keyOf(key);
    const handler = name[0] === "_" || signalNumber(name) >= 0 ? qualified(value) : value;
    if (name[0] !== "_") this.arrange(name, handler);
    else if (name !== "__WARN__" && name !== "__DIE__") fail(`No such hook: ${name}`);
    const old = handlers.get(name);
    handlers.set(name, handler);
    replace(handler, old);
    return value;
  }

  private arrange(name: string, handler: Value): void {
    const signal = signalNumber(name);
    if (signal < 0) warnIf("signal", `No such signal: SIG${name}`);
    if (signal <= 0 || signal >= REAL_TIME) return;
    dispatchSignals();
    const unset = handler === undefined || handler === "" || handler === "DEFAULT";
    signals.setDisposition(signal, unset ? "default" : handler === "IGNORE" ? "ignore" : "catch");
  }

  override has(key: Value): boolean {
    const name = keyOf(key);
    return handlers.has(name) || (name[0] !== "_" && signalNumber(name) > 0);
  }

  override delete(key: Value): Value {
    const name = keyOf(key);
    const old = handlers.get(name);
    if (old !== undefined && name[0] !== "_" && signalNumber(name) > 0) this.arrange(name, undefined);
    handlers.delete(name);
    return surrender(old);
  }

  override keys(): Value[] {
    return [...new Set([...allNames().slice(1), ...SYNONYMS.keys(), ...handlers.keys()])];
  }

  localize(): void {
    const saved = new Map(handlers);
    retainAll([...saved.values()]);
    this.clear();
    onScopeExit(() => {
      this.clear();
      for (const [name, handler] of saved) release(this.set(name, handler));
    });
  }
}

let hasVariable = false;

export function signalsVariable(symbol: Glob): void {
  if (hasVariable) return;
  hasVariable = true;
  hooks.dispatchSignals ??= dispatchSignals;
  hooks.callHandler = callHandler;
  if (signals.inheritHangup?.()) handlers.set("HUP", "IGNORE");
  symbol.slots.hash = replace(new SignalHash(), symbol.slots.hash);
}

/** A negative number, or a name after a minus, asks for process groups. */
function signalOperand(operand: Value): [signal: number, groups: boolean] {
  const text = toCharacters(operand, "kill");
  const [, minus, name] = /^(-?)(?:SIG)?([A-Za-z].*)$/s.exec(text) ?? [];
  if (name === undefined && text !== "") return [Math.abs(toInteger(operand, "kill")), text[0] === "-"];
  const signal = signalNumber(name ?? "");
  if (signal < 0) warnIf("signal", `Unrecognized signal name "${text}" in kill`, true);
  return [signal, minus === "-"];
}

/** Where no system does it, a signal ends the program here, without END blocks or destructors. There is no shell to tell of it. */
function endBySignal(signal: number): never {
  hooks.cancelEndBlocks?.();
  hooks.destroy = hooks.destroyAll = undefined;
  standardChannels[2].write(`The program was ended by SIG${SIGNAL_NAMES[signal]}${location()}`);
  throw new Exit(128 + signal);
}

function prepareForSignal(): void {
  if (!signals.isSimulated) return;
  signals.onFatal = endBySignal;
  hooks.dispatchSignals ??= dispatchSignals;
}

function send(pid: number, signal: number): boolean {
  if (signal < 0) return failing(EINVAL, false);
  if (pid !== machine.pid() || signal >= REAL_TIME) {
    requireProcesses("kill");
    return processes.kill(pid, signal);
  }
  prepareForSignal();
  if (signal > 0) signals.raise(signal);
  return true;
}

export function kill([operand, ...targets]: Value[]): Value {
  const [signal, groups] = signalOperand(operand);
  let count = 0;
  for (const target of targets) {
    if (target === undefined || !isNumeral(toCharacters(target))) fail("Can't kill a non-numeric process ID");
    if (send(toInteger(target) * (groups ? -1 : 1), signal)) count++;
  }
  dispatchSignals();
  return count;
}

/** Gives what remained of the previous alarm. */
export function setAlarm(seconds: number, interval = 0): number {
  const [remaining] = alarmRemaining();
  prepareForSignal();
  // An alarm that has rung must not seem to be still due, or it would be set again when the POSIX host takes over.
  timer.due = seconds && machine.now() + seconds;
  if (seconds > 0 || remaining > 0) signals.setAlarm(seconds, interval);
  timer.interval = seconds && interval;
  hooks.interrupt = seconds > 0 ? dispatchSignals : undefined;
  return remaining;
}

export function alarm(seconds: Value): Value {
  const whole = toInteger(seconds, "alarm");
  if (whole >= 0) {
    const remaining = setAlarm(whole);
    return remaining && Math.max(Math.round(remaining), 1);
  }
  warnIf("misc", "alarm() with negative argument", true);
  return failing(EINVAL, undefined);
}

/** Sleeps until the time is up or a signal is caught. */
export function pause(seconds: number): void {
  dispatchSignals();
  signals.sleep(seconds);
  if (signals.pending[0] !== 0) errno.number = EINTR;
  dispatchSignals();
}

export function sleep(...operand: [seconds?: Value]): Value {
  const seconds = operand.length === 0 ? Infinity : toInteger(operand[0], "sleep");
  if (seconds < 0) {
    warnIf("misc", "sleep() with negative argument", true);
    return failing(EINVAL, 0);
  }
  const start = Math.floor(machine.now());
  pause(seconds);
  return Math.min(Math.floor(machine.now()) - start, seconds);
}
