import { EINTR, EINVAL, errno, failing } from "../../host/errno.ts";
import { machine, signals } from "../../host/platform.ts";
import { SIGKILL, SIGNAL_NAMES, SIGSTOP } from "../../host/signal-names.ts";
import { dispatchSignals, kill, pause, signalMask, signalsVariable } from "../../io/processes/signals.ts";
import { bless } from "../../ops/objects.ts";
import { invoke } from "../../symbols/calls.ts";
import { codeReference, hashOf } from "../../symbols/dereference.ts";
import { glob } from "../../symbols/stash.ts";
import { defineNatives, type Native, nativeSub } from "../../symbols/subs.ts";
import { Code } from "../../values/code.ts";
import { isTrue, toInteger } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { anonymousHash, HashValue } from "../../values/hash.ts";
import { retain } from "../../values/lifetime.ts";
import { type Value, VOID } from "../../values/value.ts";
import { SUCCESS } from "../c-library.ts";

const [SIG_BLOCK, SIG_UNBLOCK, SIG_SETMASK] = [0, 1, 2];
const [SA_SIGINFO, SA_RESETHAND] = [4, 2 ** 31];
const LAST_SIGNAL = 64;

/** A POSIX::SigSet is a hash whose keys are its signals. */
function members(set: Value): number[] {
  return hashOf(set)
    .keys()
    .map((key) => toInteger(key));
}

function fill(set: Value, numbers: Iterable<number>): Value {
  hashOf(set).assign([...numbers].flatMap((number) => [number, 1]));
  return SUCCESS;
}

function signalIn(value: Value): number {
  const signal = toInteger(value);
  return signal < 0 ? fail(`POSIX::SigSet: Negative signals are not allowed ${signal}`) : signal;
}

function newSet([kind, ...numbers]: Value[]): Value {
  const set = bless(anonymousHash([]), kind);
  fill(set, numbers.map(signalIn));
  return set;
}

/** Raises the flag for pending signals, so that those which the old mask held back are looked at. */
function setMask(numbers: number[]): void {
  signalMask.clear();
  for (const number of numbers) signalMask.add(number);
  signals.pending[0] = 1;
}

function sigprocmask([how, set, old]: Value[]): Value {
  const before = [...signalMask];
  const given = set === undefined ? undefined : members(set);
  const mode = toInteger(how);
  if (given && (mode < SIG_BLOCK || mode > SIG_SETMASK)) return failing(EINVAL, undefined);
  if (old !== undefined) fill(old, before);
  if (given && mode === SIG_UNBLOCK) setMask(before.filter((number) => !given.includes(number)));
  else if (given) setMask(mode === SIG_BLOCK ? [...before, ...given] : given);
  dispatchSignals();
  return SUCCESS;
}

function sigsuspend([set]: Value[]): Value {
  const before = [...signalMask];
  setMask(members(set));
  try {
    // One that the old mask has held back ends the wait at once.
    const hasArrived = SIGNAL_NAMES.some(
      (_, signal) => signal > 0 && signals.pending[signal] && !signalMask.has(signal),
    );
    pause(hasArrived ? 0 : Infinity);
    errno.number = EINTR;
  } finally {
    setMask(before);
  }
  return undefined;
}

/** The value for `%SIG`: the handler itself, unless the action's flags ask for more than a plain call. */
function handlerFor(action: HashValue, signal: number, handlers: HashValue): Value {
  const handler = action.get("HANDLER");
  const flags = toInteger(action.get("FLAGS") ?? 0);
  if (!(flags & (SA_SIGINFO | SA_RESETHAND)) || handler === "IGNORE" || handler === "DEFAULT") return handler;
  const code = retain(codeReference(handler));
  return nativeSub("POSIX::__ANON__", ([name]) => {
    if (flags & SA_RESETHAND) handlers.set(name, "DEFAULT");
    invoke(code, flags & SA_SIGINFO ? [name, anonymousHash(["signo", signal])] : [name], VOID);
  });
}

function sigaction([number, action, old]: Value[]): Value {
  const signal = signalIn(number);
  const name = SIGNAL_NAMES[signal];
  const handlers = glob("main::SIG", signalsVariable).hash;
  if (isTrue(action) && !(action instanceof HashValue)) fail("action is not of type POSIX::SigAction");
  if (!name || (isTrue(action) && (signal === SIGKILL || signal === SIGSTOP))) return failing(EINVAL, undefined);
  if (old instanceof HashValue) {
    const handler = handlers.get(name);
    const current = handler instanceof Code || isTrue(handler) ? handler : "DEFAULT";
    old.assign(Object.entries({ HANDLER: current, MASK: newSet(["POSIX::SigSet"]), FLAGS: 0, SAFE: 1 }).flat());
  }
  if (action instanceof HashValue) {
    if (!action.has("HANDLER")) fail("Can't supply an action without a HANDLER");
    handlers.set(name, handlerFor(action, signal, handlers));
  }
  return SUCCESS;
}

function accessor(field: string): Native {
  return (values) => (values.length > 1 ? hashOf(values[0]).set(field, values[1]) : hashOf(values[0]).get(field));
}

function changeSet(change: (set: HashValue, signal: number) => void): Native {
  return ([set, number]) => {
    const signal = signalIn(number);
    if (signal < 1 || signal > LAST_SIGNAL) return failing(EINVAL, undefined);
    change(hashOf(set), signal);
    return SUCCESS;
  };
}

export function defineSignals(): void {
  defineNatives("POSIX", {
    sigaction,
    sigprocmask,
    sigsuspend,
    sigpending: ([set]) =>
      fill(
        set,
        [...signalMask].filter((signal) => signals.pending[signal]),
      ),
    raise: ([signal]) => kill([signal, machine.pid()]),
    kill: ([pid, signal]) => kill([signal, pid]),
    abort: () => kill(["ABRT", machine.pid()]),
    pause: () => pause(Infinity),
  });
  defineNatives("POSIX::SigSet", {
    new: newSet,
    addset: changeSet((set, signal) => set.set(signal, 1)),
    delset: changeSet((set, signal) => set.delete(signal)),
    emptyset: ([set]) => fill(set, []),
    fillset: ([set]) =>
      fill(
        set,
        Array.from({ length: LAST_SIGNAL }, (_, index) => index + 1),
      ),
    ismember: ([set, signal]) => +hashOf(set).has(signalIn(signal)),
  });
  defineNatives("POSIX::SigAction", {
    new: ([kind, handler, mask, flags]) =>
      bless(anonymousHash(["HANDLER", handler, "MASK", mask, "FLAGS", flags ?? 0, "SAFE", 0]), kind),
    handler: accessor("HANDLER"),
    mask: accessor("MASK"),
    flags: accessor("FLAGS"),
    safe: accessor("SAFE"),
  });
}
