import { invoke } from "../symbols/calls.ts";
import { callStack, subFrame } from "../symbols/frames.ts";
import type { Code } from "../values/code.ts";
import { fail } from "../values/errors.ts";
import { temporary } from "../values/lifetime.ts";
import { listOf } from "../values/lists.ts";
import { cellFor, type Scalar } from "../values/scalar.ts";
import { type Context, type Item, type Result, SCALAR } from "../values/value.ts";

/** The innermost call that wants aliases, by the depth of its frame, and those that it got. */
let request: { depth: number; items?: Item[] } | undefined;

/** Whether the running lvalue sub was called for its variables rather than their values. */
export function wantsAliases(): boolean {
  return request !== undefined && callStack.frames[request.depth] === subFrame();
}

export function returnAliases(items: Item[]): Result {
  if (request) request.items = items.map(temporary);
  return undefined;
}

/** Calls a sub for the variables that it returns. Unless they are to be `assigned`, any sub will do. */
export function callForAliases(code: Code | undefined, items: Item[], context: Context, assigned: boolean): Item[] {
  if (assigned && code?.body && !code.traits.lvalue)
    fail(`Can't modify non-lvalue subroutine call of &${code.traits.name}`);
  const outer = request;
  const mine: typeof request = { depth: callStack.depth };
  request = mine;
  try {
    const result = code && invoke(code, items, context);
    return mine.items ?? listOf(result);
  } finally {
    request = outer;
  }
}

export function callForCell(code: Code | undefined, items: Item[], assigned: boolean): Scalar {
  return cellFor(callForAliases(code, items, SCALAR, assigned).at(-1));
}
