import type { ArrayValue } from "../values/array.ts";
import type { Body, Code, Positional } from "../values/code.ts";
import type { Context, Result, Value } from "../values/value.ts";
import { call, callValue, DEEP_RECURSION, warnOfDepth } from "./calls.ts";
import { failTooDeep, MAX_DEPTH } from "./frames.ts";
import type { Glob } from "./glob.ts";

// In a closed program, a sub may be a plain function of its context and its arguments, which is called without a frame.

/** Such a sub compares the number of its arguments only with smaller numbers. */
const MOST_ARGUMENTS = 10_000;

function spread(entry: Positional, args: ArrayValue, context: Context): Result {
  const size = args.size();
  if (size === 0) return entry(context);
  if (size === 1) return entry(context, args.get(0));
  if (size === 2) return entry(context, args.get(0), args.get(1));
  return entry(context, ...args.values().slice(0, MOST_ARGUMENTS));
}

/** Its body, for the callers that have a list or do not know of it. */
export function positional(entry: Positional): Body {
  const body: Body = (args, context) => spread(entry, args, context);
  body.entry = entry;
  return body;
}

/** What to call for `$code->(...)`. Any complaint waits for the call. */
export function entryOf(target: Value): Positional {
  return (target as Code | undefined)?.body?.entry ?? entryThroughFrame(target);
}

/** The same for `name(...)`, where the program may give the name to another sub. */
export function entryIn(symbol: Glob): Positional {
  return symbol.slots.code?.body?.entry ?? ((context, ...values) => call(symbol, values, context));
}

function entryThroughFrame(target: Value): Positional {
  return (context, ...values) => callValue(target, values, context);
}

/** Such a sub counts its own depth, and calls this from `DEEP_RECURSION` on. */
export function recursing(name: string, depth: number): void {
  if (depth === DEEP_RECURSION) warnOfDepth(name);
  else if (depth > MAX_DEPTH) failTooDeep();
}
