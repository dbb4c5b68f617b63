// Control passes between the two languages here, and exceptions change form.

import { flushStreams } from "../io/streams/stream.ts";
import { exceptionIn, finalException } from "../ops/eval.ts";
import { callStack, type EvalKind, enterFrame, unwindTo } from "../symbols/frames.ts";
import { toCharacters } from "../values/convert.ts";
import { Exit, exceptionFor, Fatal, fail, Jump, location, PerlException, raise } from "../values/errors.ts";
import { hooks, type TraceStep } from "../values/hooks.ts";
import { freeTemporaries, resumeAt, surrender } from "../values/lifetime.ts";
import { site } from "../values/site.ts";
import { VOID } from "../values/value.ts";
import { beginCallFrom } from "./callers.ts";
import { placesThrown } from "./handles.ts";
import { destroyWaiting } from "./short-stack.ts";
import { type Entry, type Place, traceFrames, withStack } from "./stacks.ts";
import { toJavaScript } from "./to-javascript.ts";
import { toPerl } from "./to-perl.ts";

/** What `die` becomes in JavaScript. */
export class PerlError extends Error {
  override readonly name = "PerlError";

  constructor(
    message: string,
    readonly file: string,
    readonly line: number,
    /** What `$@` would hold. */ readonly value: unknown,
  ) {
    super(message);
  }
}

/** What a script that outlives its last statement does when a callback calls `exit`. */
export const callbacks: { exit?(status: number): void; ended: boolean } = { ended: false };

const HIDDEN: EvalKind = { kind: "try" };
/** How many calls from Perl to JavaScript are running. */
let callsOut = 0;
/** The errors that are passing through Perl, by the exceptions that stand for them. */
const passing = new WeakMap<PerlException, PerlError>();

/** Where something was thrown, and the Perl frames above `depth` that were running then. */
function originOf(thrown: unknown, depth: number): Place & { steps: TraceStep[] } {
  // When the stack overflows, subs leave their frames before anyone hears of it. The one that was called takes the blame.
  const called = thrown instanceof Error && callStack.depth === depth ? callStack.frames[depth]?.code : undefined;
  if (called?.traits.pragmas) resumeAt(called.traits.pragmas, called.traits.line ?? 0);
  const trace = ((thrown instanceof PerlException || thrown instanceof Exit) && thrown.trace) || traceFrames();
  const steps = trace.filter((step) => step.depth >= depth);
  const known = thrown instanceof PerlException || thrown instanceof Fatal ? thrown : steps[0];
  const { file, line } = known ?? { file: site.pragmas.file, line: site.line };
  return { file, line, steps };
}

/** Leaves the frames above `depth` on the way. */
function errorFor(thrown: unknown, depth: number, entry: Entry): unknown {
  const { file, line, steps } = originOf(thrown, depth);
  const made = (message: string, value: unknown): Error =>
    withStack(new PerlError(message, file, line, value), steps, entry);
  if (thrown instanceof Exit && callsOut === 0) return made(`Perl called exit(${thrown.status})`, thrown.status);
  const exception = callsOut > 0 ? exceptionIn(thrown) : finalException(thrown);
  unwindTo(depth);
  const value = toJavaScript(surrender(exception));
  if (value instanceof Error) return value;
  const message = value instanceof Promise ? `${value}` : toCharacters(exception).replace(/\n$/, "");
  return passing.get(thrown as PerlException) ?? made(message, value);
}

/**
 * Runs Perl for JavaScript, as one statement. Its output is flushed when it ends. `entry` is the function that JavaScript
 * called, and `isCallback` says that Perl gave it, and so is the caller if it is still running.
 */
export function enterPerl<T>(action: () => T, entry: Entry = enterPerl, isCallback = true): T | undefined {
  if (callbacks.ended) return undefined;
  const { depth } = callStack;
  enterFrame(undefined, VOID, false).evaluating = HIDDEN;
  const caller = callsOut === 0 || !isCallback ? beginCallFrom(entry === enterPerl ? undefined : entry) : undefined;
  hooks.trace ??= traceFrames;
  try {
    return action();
  } catch (thrown) {
    if (!(thrown instanceof Exit) || callsOut > 0 || !callbacks.exit) throw errorFor(thrown, depth + 1, entry);
    unwindTo(depth + 1);
    callbacks.exit(thrown.status);
    return undefined;
  } finally {
    unwindTo(depth + 1);
    destroyWaiting();
    freeTemporaries();
    unwindTo(depth);
    caller?.end();
    flushStreams();
  }
}

/** Runs JavaScript for Perl, and dies with what it throws. */
export function enterJavaScript<T>(action: () => T): T {
  flushStreams();
  callsOut++;
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof Jump || thrown instanceof PerlException) throw thrown;
    if (Object(thrown) !== thrown) fail(String(thrown) || "Died");
    if (thrown instanceof Error) placesThrown.set(thrown, location());
    if (!(thrown instanceof PerlError)) raise(toPerl(thrown));
    const exception = exceptionFor(toPerl(thrown.value));
    passing.set(exception, thrown);
    throw exception;
  } finally {
    callsOut--;
  }
}
