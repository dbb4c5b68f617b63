import { callStack, type EvalKind, enterFrame, unwindTo } from "../symbols/frames.ts";
import type { Glob } from "../symbols/glob.ts";
import { localScalar } from "../symbols/local.ts";
import { glob } from "../symbols/stash.ts";
import { Fatal, Jump, location, PerlException } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { freeTemporaries, surrender } from "../values/lifetime.ts";
import { READ_ONLY, Scalar } from "../values/scalar.ts";
import { type Context, type Value, VOID } from "../values/value.ts";

export const evalError: Glob = glob("main::@");
const BLOCK: EvalKind = { kind: "block" };
const TRY: EvalKind = { kind: "try" };

/** Whether an error of the JavaScript host shows its stack, and after which stage the compiler shows its IR. */
export const debugging = { showStacks: false, stage: "" };

/** What Perl code sees of something thrown. The caller takes over a count on it. Jumps are thrown on, and our own faults become one. */
export function exceptionIn(thrown: unknown): Value {
  if (thrown instanceof PerlException) return thrown.value;
  if (thrown instanceof Jump) throw thrown;
  const text = String(thrown);
  if (/call stack size|too much recursion/.test(text)) return `Deep recursion limit exceeded${location()}`;
  if (thrown instanceof RangeError && /length|size|allocation/.test(text)) return `Out of memory${location()}`;
  throw new Fatal(`pl2js internal error: ${debugging.showStacks ? (thrown as Error).stack : text}${location()}`);
}

/** The same, where no Perl is left to catch it. */
export function finalException(thrown: unknown): Value {
  try {
    return exceptionIn(thrown);
  } catch (jump) {
    if (jump instanceof Fatal) return jump.message;
    throw jump;
  }
}

function setError(value: Value): void {
  if (evalError.scalar.magic === READ_ONLY) evalError.slots.scalar = new Scalar();
  evalError.scalar.set(value);
}

function showWhileUnwinding(exception: Value): void {
  for (let depth = callStack.depth - 1; depth >= 0; depth--) {
    const { code, evaluating } = callStack.frames[depth];
    if (code || evaluating?.kind === "require") continue;
    if (evaluating === BLOCK || evaluating?.kind === "string") setError(exception);
    callStack.frames[depth].isFailing = true;
    return;
  }
}

/** Gives the depth that the functions below take. */
export function enterEval(context: Context, kind: EvalKind = BLOCK): number {
  const frame = enterFrame(undefined, context, false);
  frame.evaluating = kind;
  frame.isFailing = false;
  hooks.unwinding = showWhileUnwinding;
  if (kind !== TRY) setError("");
  return callStack.depth - 1;
}

/** An `eval` that fails frees its temporaries after the variables of inner scopes, but before its own. */
export function abandonEval(depth: number): void {
  if (!callStack.frames[depth].isFailing) return;
  unwindTo(depth + 1);
  freeTemporaries();
}

/** The `catch` of a `try`: leaves the frames that the exception passed through, and gives it. */
export function caught(depth: number, thrown: unknown): Value {
  const exception = exceptionIn(thrown);
  unwindTo(depth + 1);
  freeTemporaries();
  unwindTo(depth);
  return surrender(exception);
}

/** The `catch` of an `eval`. */
export function failEval(depth: number, thrown: unknown): void {
  setError(caught(depth, thrown));
}

/** The `finally` of an `eval`, which has nothing left to do after `failEval`. */
export function leaveEval(depth: number): void {
  if (callStack.depth <= depth) return;
  // A destructor that fails must do so before `$@` is cleared. Any result is among the temporaries, though.
  if (callStack.depth === depth + 1 && callStack.frames[depth].context === VOID) freeTemporaries();
  unwindTo(depth);
  setError("");
}

/** `try` has a `$@` of its own, until the save stack is unwound. */
export function enterTry(context: Context): number {
  localScalar(evalError).set("");
  return enterEval(context, TRY);
}
