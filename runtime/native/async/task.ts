import { enterJavaScript, enterPerl } from "../../interop/boundary.ts";
import { chains } from "../../interop/chains.ts";
import { beforeUse, handleOn, targetOf, targets } from "../../interop/handles.ts";
import { rehearsal } from "../../interop/imports.ts";
import { allToJavaScript, toJavaScript } from "../../interop/to-javascript.ts";
import { resultForPerl } from "../../interop/to-perl.ts";
import { handedOut } from "../../interop/wrappers.ts";
import type { AsyncBody, Localizer, Outcome } from "../../ops/async.ts";
import { caught, enterEval } from "../../ops/eval.ts";
import { endCall } from "../../symbols/calls.ts";
import { callStack, enterFrame, type Frame, lendArguments } from "../../symbols/frames.ts";
import { onScopeExit } from "../../symbols/local.ts";
import { listMethod, lookUpMethod, scalarMethod } from "../../symbols/methods.ts";
import type { Stash } from "../../symbols/stash.ts";
import { nativeSub } from "../../symbols/subs.ts";
import type { ArrayValue } from "../../values/array.ts";
import type { Code } from "../../values/code.ts";
import { isTrue } from "../../values/convert.ts";
import { PerlException, raise } from "../../values/errors.ts";
import { freeTemporaries, keep, release, releaseAll, retain, retainAll, temporary } from "../../values/lifetime.ts";
import { listOf } from "../../values/lists.ts";
import { isBlessed, type Referent } from "../../values/referent.ts";
import { LIST, type Result, type Value, VOID } from "../../values/value.ts";
import { Local } from "./locals.ts";
import { Stacks } from "./stacks.ts";

/** By the handles on their promises, while Perl holds those. */
const tasks = new WeakMap<Referent, Task>();
let running: Task | undefined;

/** A promise, with the functions that settle it. */
class Deferred<T> {
  resolve!: (value: T) => void;
  reject!: (reason: unknown) => void;
  readonly promise = new Promise<T>((resolve, reject) => Object.assign(this, { resolve, reject }));
}

/**
 * One call of an async sub. Its results stay Perl's own for as long as Perl holds its promise, and so die when they would in
 * perl. They are converted only if the promise reaches JavaScript.
 */
class Task {
  readonly locals: Local[] = [];
  private readonly ended = new Deferred<void>();
  private readonly shared = new Deferred<unknown>();
  readonly handle = handleOn(this.shared.promise);
  private readonly stacks: Stacks;
  /** Its sub's frame, above one that catches what it throws. */
  private readonly frame: Frame;
  private readonly code: Code;
  private readonly steps: Generator<Value, Result, Outcome>;
  private results: Value[] = [];
  private failure: PerlException | undefined;
  /** Something has waited for it, and so hears if it fails. */
  private isWatched = false;

  constructor(call: Frame, args: ArrayValue, body: AsyncBody) {
    this.code = retain(call.code as Code);
    this.stacks = new Stacks(call);
    this.frame = this.stacks.use(() => {
      enterEval(VOID, { kind: "try" });
      return enterFrame(this.code, LIST, true);
    });
    this.steps = body(lendArguments(this.frame, [...args.aliases()]).own(), LIST);
    // It holds its promise until it ends.
    this.handle.count = 1;
    this.handle.notes = { onExpiry: (): void => this.expire() };
    tasks.set(this.handle, this);
    beforeUse.set(this.handle, () => this.share());
  }

  /** Goes on up to the next `await`, or to the end. */
  run(outcome?: Outcome): void {
    const outer = running;
    running = this;
    let step: IteratorResult<Value, unknown>;
    try {
      step = this.stacks.use(() => this.step(outcome));
    } finally {
      running = outer;
    }
    if (step.done) this.end();
    else waitFor(step.value, (next) => this.run(next));
  }

  private step(outcome: Outcome | undefined): IteratorResult<Value, unknown> {
    const { frame, code, locals } = this;
    const base = frame.depth - 1;
    code.depth++;
    try {
      for (const local of locals) local.resume();
      const step = this.steps.next(outcome as Outcome);
      if (step.done) this.results = retainAll([...listOf(endCall(frame, code, step.value))]);
      else {
        for (const local of locals.toReversed()) local.suspend();
        code.depth--;
        // Its callers go on without it, and `caller` no longer sees them.
        callStack.frames.fill(callStack.frames[base], 0, base);
      }
      return step;
    } catch (thrown) {
      const exception = caught(base, thrown);
      // `caught` has taken the count that a PerlException comes with.
      if (thrown instanceof PerlException) retain(exception);
      this.failure = thrown instanceof PerlException ? thrown : new PerlException(exception);
      return { done: true, value: undefined };
    }
  }

  private end(): void {
    this.stacks.use(freeTemporaries);
    release(this.stacks.error.scalar);
    release(this.code);
    this.ended.resolve();
    release(this.handle);
  }

  /** The caller holds the promise until it has called what this gives. */
  async outcome(): Promise<Outcome> {
    this.isWatched = true;
    await this.ended.promise;
    return () => (this.failure ? raise(this.failure.value) : keep([...this.results]));
  }

  private share(): void {
    beforeUse.delete(this.handle);
    this.isWatched = true;
    retain(this.handle);
    this.ended.promise.then(() => {
      this.settle();
      enterPerl(() => release(this.handle));
    });
  }

  private settle(): void {
    const { shared, failure, results } = this;
    const convert = (): unknown => {
      if (!failure) return results.length > 1 ? allToJavaScript(results) : toJavaScript(results[0]);
      retain(failure.value);
      throw failure;
    };
    try {
      shared.resolve(enterPerl(convert));
    } catch (error) {
      shared.reject(error);
    }
  }

  /** A failure that nothing has heard of is left for the host to report. */
  private expire(): void {
    tasks.delete(this.handle);
    if (this.failure && !this.isWatched && !rehearsal.imports) this.settle();
    releaseAll(this.results);
    release(this.failure?.value);
  }
}

/** Whether it has the methods of Future, from Future::AsyncAwait::Awaitable. */
function isFuture(value: Value): value is Referent {
  return isBlessed(value) && !targets.has(value) && lookUpMethod(value.stash as Stash, "AWAIT_GET") !== undefined;
}

function outcomeOf(value: Value): Promise<Outcome> {
  const task = tasks.get(value as Referent);
  if (task) return task.outcome();
  if (!targets.has(value as Referent)) return Promise.resolve(() => [value]);
  return Promise.resolve(targetOf(value as Referent)).then(
    (result) => (): Value[] => [resultForPerl(result)],
    (reason) => (): never =>
      enterJavaScript(() => {
        throw reason;
      }),
  );
}

function waitFor(value: Value, resume: (outcome: Outcome) => void): void {
  retain(value);
  const goOn = (outcome: Outcome): void =>
    resume(() => {
      release(temporary(value));
      return outcome();
    });
  if (isFuture(value)) {
    const ready = (): undefined => void goOn(() => listMethod("AWAIT_GET", [value]));
    if (isTrue(scalarMethod("AWAIT_IS_READY", value))) ready();
    else scalarMethod("AWAIT_ON_READY", value, temporary(nativeSub("Future::AsyncAwait::__ANON__", ready)));
  } else if (!rehearsal.imports) {
    chains.follow(outcomeOf(value).then((outcome) => enterPerl(() => goOn(outcome))));
  }
}

export function startTask(args: ArrayValue, body: AsyncBody): Value {
  const call = callStack.frames[callStack.depth - 1];
  const code = call.code as Code;
  const task = new Task(call, args, body);
  temporary(task.handle);
  // A script now lasts until the host has nothing left to do.
  handedOut.sub = true;
  // The task's frame takes the place of the call's, so that recursion is not counted twice.
  code.depth--;
  try {
    task.run();
  } finally {
    code.depth++;
  }
  return task.handle;
}

export function localizeInTask(localizer: Localizer, operands: unknown[]): unknown {
  const { locals } = running as Task;
  const local = new Local(localizer, operands as never[]);
  locals.push(local);
  onScopeExit(() => locals.pop()?.end());
  return local.begin();
}
