import { Arguments } from "../values/arguments.ts";
import type { ArrayValue } from "../values/array.ts";
import { type Body, Code, type Entry } from "../values/code.ts";
import { fail } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { freeTemporaries, keep, release, retain, retainAll } from "../values/lifetime.ts";
import { listOf } from "../values/lists.ts";
import { site } from "../values/site.ts";
import { textFrom } from "../values/text.ts";
import { type Context, type Item, LIST, type Result, SCALAR, type Value } from "../values/value.ts";
import { warnIf } from "../values/warnings.ts";
import { codeOf } from "./dereference.ts";
import {
  callStack,
  enterFrame,
  type Frame,
  leaveCode,
  leaveFrame,
  lendArguments,
  popFrame,
  subFrame,
} from "./frames.ts";
import type { Glob } from "./glob.ts";
import { findMethod } from "./inheritance.ts";
import { findGlob, findStash, glob, splitName } from "./stash.ts";

export const DEEP_RECURSION = 100;

/** What a body returns to have its frame taken over by `pending`. */
const TAIL_CALL: Value[] = [];
let pending: { code: Code; args: ArrayValue; isShared: boolean } | undefined;

/** The sub that runs for a declared or missing one: its later definition, or its package's AUTOLOAD. */
function standInFor(name: string, complaint = "Undefined subroutine & called"): Code {
  const defined = name.endsWith("::__ANON__") ? undefined : findGlob(name)?.slots.code;
  if (defined?.body) return defined;
  const [home] = splitName(name);
  const autoload = findGlob(`${home}::AUTOLOAD`)?.slots.code;
  if (autoload?.body) return autoloading(autoload, name)();
  const stash = findStash(home);
  if (stash && findMethod(stash, "AUTOLOAD")?.body)
    fail(`Use of inherited AUTOLOAD for non-method ${name}() is no longer allowed`);
  fail(complaint.replace(" &", () => (name.endsWith("::__ANON__") ? "" : ` &${name}`)));
}

/** What sets `$AUTOLOAD`, in the package where that sub was defined, and gives the sub. */
export function autoloading(autoload: Code, name: string): () => Code {
  const { name: own, pragmas } = autoload.traits;
  const variable = glob(`${own.includes("::") ? splitName(own)[0] : pragmas?.package}::AUTOLOAD`);
  const text = textFrom(name);
  return () => {
    variable.scalar.set(text);
    return autoload;
  };
}

/** @inline */
function runnable(code: Code): Code {
  return code.body === undefined ? standInFor(code.traits.name) : code;
}

export function warnOfDepth(name: string): void {
  warnIf(
    "recursion",
    `Deep recursion on ${name.endsWith("::__ANON__") ? "anonymous subroutine" : `subroutine "${name}"`}`,
  );
}

/** @inline */
function startCall(code: Code, context: Context, hasArguments: boolean): Frame {
  const frame = enterFrame(code, context, hasArguments);
  if (++code.depth === DEEP_RECURSION) warnOfDepth(code.traits.name);
  return frame;
}

export function beginCall(code: Code, context: Context, hasArguments = true): Frame {
  return startCall(code, context, hasArguments);
}

/** Calls a sub that has an `@_`. @inline */
export function callBody(code: Code, body: Body, items: Item[], context: Context): Result {
  const frame = startCall(code, context, true);
  return endCall(frame, code, body(lendArguments(frame, items), context));
}

/** @inline */
export function endCall(frame: Frame, code: Code, result: Result): Result {
  if (result === TAIL_CALL || frame.array.owning === true) return finish(frame, result);
  popFrame(frame);
  leaveCode(code);
  return result;
}

/** Ends a call that has changed its `@_`, or has another sub take its place. */
function finish(frame: Frame, result: Result): Result {
  while (result === TAIL_CALL) result = runPending(frame);
  if (frame.array.owning === true) keep(result);
  leaveFrame(frame);
  return result;
}

function runPending(frame: Frame): Result {
  const { code, args, isShared } = pending as NonNullable<typeof pending>;
  const { code: previous, array: previousArgs } = frame;
  if (!isShared) {
    frame.array = args as Arguments;
    frame.hasArguments = true;
  }
  frame.code = code;
  site.pragmas = frame.pragmas;
  site.line = frame.line;
  code.depth++;
  release(code);
  if (previous) leaveCode(previous);
  if (!isShared && previousArgs.owning) release(previousArgs);
  freeTemporaries();
  // A destructor that ran on the way out may have undefined it.
  return (code.body ?? fail(`Goto undefined subroutine &${code.traits.name}`))(args, frame.context);
}

/** More arguments than this go to a sub with parameters as a list. */
export const MOST_PASSED = 5;

export function passEach(called: Code | number, entry: Entry, items: Item[], context: Context): Result {
  switch (items.length) {
    case 0:
      return entry.call(called, context);
    case 1:
      return entry.call(called, context, items[0]);
    case 2:
      return entry.call(called, context, items[0], items[1]);
    case 3:
      return entry.call(called, context, items[0], items[1], items[2]);
    case 4:
      return entry.call(called, context, items[0], items[1], items[2], items[3]);
    default:
      return entry.call(called, context, items[0], items[1], items[2], items[3], items[4]);
  }
}

/** Calls a sub. The items become its `@_`. */
export function invoke(target: Code, items: Item[], context: Context): Result {
  const code = runnable(target);
  const body = code.body as Body;
  if (body.positional !== undefined && items.length <= MOST_PASSED)
    return passEach(code, body.positional, items, context);
  return callBody(code, body, items, context);
}

/** `name(...)` */
export function call(symbol: Glob, items: Item[], context: Context): Result {
  return invoke(symbol.slots.code ?? standInFor(symbol.slots.owner.fullName), items, context);
}

/** `$code->(...)` */
export function callValue(target: Value, items: Item[], context: Context): Result {
  return invoke(
    target instanceof Code && hooks.overloadsDereference === false ? target : codeOf(target),
    items,
    context,
  );
}

/** `&name;`, which shares the caller's `@_`. */
export function callSharing(target: Value, args: ArrayValue, context: Context): Result {
  const code = runnable(codeOf(target));
  return endCall(beginCall(code, context, false), code, (code.body as Body)(args, context));
}

export function callScalar(target: Value, items: Item[]): Value {
  return callValue(target, items, SCALAR) as Value;
}

export function callList(target: Value, items: Item[]): Value[] {
  return listOf(callValue(target, items, LIST));
}

/** The depth at which the sub of the innermost `sort NAME` runs. */
export const sortSub = { depth: -1 };

export function gotoTarget(target: Value): Code {
  const named = codeOf(target);
  return named.body ? named : standInFor(named.traits.name, "Goto undefined subroutine &");
}

/** `goto &name`. The body returns this, so its scopes are left before the call is made. */
export function tailCall(target: Value, args: ArrayValue): Result {
  const code = gotoTarget(target);
  const frame = subFrame() ?? fail("Can't goto subroutine outside a subroutine");
  if (callStack.depth === sortSub.depth) fail("Can't goto subroutine from a sort sub (or similar callback)");
  // After `&name;` the array is an outer call's, and so lasts.
  const isShared = !frame.hasArguments && args instanceof Arguments;
  pending = { code: retain(code), args: isShared ? args : heldCopy(args), isShared };
  return TAIL_CALL;
}

function heldCopy(args: ArrayValue): Arguments {
  const copy = new Arguments(retainAll(args.aliases()));
  copy.owning = true;
  return retain(copy);
}
