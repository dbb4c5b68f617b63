// What the code of an `async sub` calls. `use Future::AsyncAwait` links the rest, which is in native/async/.

import type { ArrayValue } from "../values/array.ts";
import { hooks } from "../values/hooks.ts";
import { type Context, LIST, type Result, type Value } from "../values/value.ts";

/** Gives what an `await` has waited for, or dies as that did. */
export type Outcome = () => Value[];

/** It yields the operand of each `await`. */
export type AsyncBody = (args: ArrayValue, context: Context) => Generator<Value, Result, Outcome>;

/** A function of symbols/local.ts. */
export type Localizer = (...operands: never[]) => unknown;

interface Tasks {
  start(args: ArrayValue, body: AsyncBody): Value;
  localize(localizer: Localizer, operands: unknown[]): unknown;
}

declare module "../values/hooks.ts" {
  interface Hooks {
    tasks?: Tasks;
  }
}

/** Runs the body up to its first `await`, and gives a promise of its results. */
export function startAsync(args: ArrayValue, body: AsyncBody): Value {
  return (hooks.tasks as Tasks).start(args, body);
}

export function awaited(context: Context, outcome: Outcome): Result {
  const values = outcome();
  return context === LIST ? values : values[0];
}

/** A `local` that is undone while its sub waits. */
export function whileRunning(localizer: Localizer, ...operands: unknown[]): unknown {
  return (hooks.tasks as Tasks).localize(localizer, operands);
}
