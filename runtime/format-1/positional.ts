import { failCount } from "../ops/signatures.ts";
import { apply } from "../symbols/callees.ts";
import { call, callValue, DEEP_RECURSION, warnOfDepth } from "../symbols/calls.ts";
import { failTooDeep, MAX_DEPTH, subFrame } from "../symbols/frames.ts";
import type { Glob } from "../symbols/glob.ts";
import { methodOf, type Selector } from "../symbols/selectors.ts";
import { resultOf } from "../symbols/subs.ts";
import type { ArrayValue } from "../values/array.ts";
import type { Body, Code } from "../values/code.ts";
import type { Context, Item, Result, Value } from "../values/value.ts";

// In a script that loaded no other Perl, a sub may be a plain function of its context and its arguments, without a frame.

type Positional = (context: Context, ...values: Value[]) => Result;

function entryFor(code: Value): Positional | undefined {
  return ((code as Code | undefined)?.body as { entry?: Positional } | undefined)?.entry;
}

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
  return Object.assign((args: ArrayValue, context: Context) => spread(entry, args, context), { entry });
}

/** What to call for `$code->(...)`. Any complaint waits for the call. */
export function entryOf(target: Value): Positional {
  return entryFor(target) ?? entryThroughFrame(target);
}

/** The same for `name(...)`, where the program may give the name to another sub. */
export function entryIn(symbol: Glob): Positional {
  return entryFor(symbol.slots.code) ?? ((context, ...values) => call(symbol, values, context));
}

function entryThroughFrame(target: Value): Positional {
  return (context, ...values) => callValue(target, values, context);
}

/** Such a sub counts its own depth, and calls this from `DEEP_RECURSION` on. */
export function recursing(name: string, depth: number): void {
  if (depth === DEEP_RECURSION && subFrame()?.code?.depth !== DEEP_RECURSION) warnOfDepth(name);
  else if (depth > MAX_DEPTH) failTooDeep();
}

export function send(method: Selector, items: Item[], context: Context): Result {
  return apply(methodOf(method, items[0]), context, items);
}

export function methodEntry(method: Selector, invocant: Value): Positional {
  return entryFor(methodOf(method, invocant) as Code) ?? ((context, ...values) => send(method, values, context));
}

export function callNative(symbol: Glob, values: Value[], context: Context): Result {
  const native = symbol.slots.code?.body?.native;
  return native === undefined ? call(symbol, values, context) : resultOf(native(values, context), context);
}

/** Checks a signature while the site is still the caller's. */
export function checkCount(name: string, given: number, required: number, most: number): void {
  if (given < required || given > most) failCount(name, given, required, most, false);
}
