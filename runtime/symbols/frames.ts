import { Arguments } from "../values/arguments.ts";
import type { ArrayValue } from "../values/array.ts";
import type { Code } from "../values/code.ts";
import { location, PerlException } from "../values/errors.ts";
import { pollSignals } from "../values/hooks.ts";
import { dispose, release, temporaries } from "../values/lifetime.ts";
import { type Pragmas, site } from "../values/site.ts";
import { type Context, type Item, type Value, VOID } from "../values/value.ts";

/** What tells the frames that are no sub's apart. `try` is hidden from `caller`. */
export type EvalKind = { kind: "block" | "try" } | { kind: "string" | "require" | "do"; text: Value };

const NO_ITEMS: Item[] = [];
const MOST_LENDINGS = 512;

/** A running sub or eval, and the site that it was entered from. Frames are reused, so a call allocates none. */
export class Frame {
  code: Code | undefined = undefined;
  /** Serves as the `@_` of one call after another, until something may have come to hold it. */
  array = new Arguments(NO_ITEMS);
  lendings = MOST_LENDINGS;
  /** False for an eval and after `&name;`. */
  hasArguments = false;
  /** Meaningful only where there is no `code`. */
  evaluating: EvalKind | undefined = undefined;
  /** An exception is on its way to this eval. */
  isFailing = false;
  context: Context = VOID;
  pragmas: Pragmas = site.pragmas;
  line = 0;
  floor = 0;

  constructor(readonly depth: number) {}

  /** The `@_` that the call made. */
  get args(): Arguments | undefined {
    if (!this.hasArguments) return undefined;
    const { array } = this;
    if (array.given >= 0) {
      array.items = array.spilled();
      array.offset = Math.min(this.code?.convention.shifts ?? 0, array.given);
      array.given = -1;
    }
    return array;
  }
}

export const callStack = { frames: [] as Frame[], depth: 0 };

/** The packages, with those within them, whose subs of the runtime stand for C. Perl gives such a sub no frame. */
export const compiledPackages: string[] = [];

/** Whether `caller` counts it. A sub of the runtime that asks does see itself. */
export function isVisible({ code, evaluating, depth }: Frame): boolean {
  if (!code) return evaluating?.kind !== "try";
  const { pragmas, name } = code.traits;
  return (
    pragmas !== undefined ||
    depth === callStack.depth - 1 ||
    !compiledPackages.some((home) => name.startsWith(`${home}::`))
  );
}

export const MAX_DEPTH = 1_200_000;
const DEEP = 2048;
const VERY_DEEP = 131_072;

/** No `$SIG{__DIE__}` could be called from here. */
export function failTooDeep(): never {
  throw new PerlException(`Deep recursion limit exceeded${location()}`);
}

/** Each collection walks the whole JavaScript stack, so deep recursion gets its frames early, while that is shorter. */
function addFrame(): Frame {
  const { frames, depth } = callStack;
  if (depth >= MAX_DEPTH) failTooDeep();
  const wanted = depth < DEEP ? depth + 1 : depth < VERY_DEEP ? 4 * depth : MAX_DEPTH;
  while (frames.length < wanted) frames.push(new Frame(frames.length));
  return frames[depth];
}

/** @inline */
export function enterFrame(code: Code | undefined, context: Context, hasArguments: boolean): Frame {
  const frame = nextFrame();
  if (frame.code !== code) frame.code = code;
  frame.hasArguments = hasArguments;
  frame.context = context;
  noteCaller(frame);
  return frame;
}

/** @inline */
function nextFrame(): Frame {
  const { frames, depth } = callStack;
  const frame = depth < frames.length ? frames[depth] : addFrame();
  callStack.depth = depth + 1;
  return frame;
}

/** @inline */
function noteCaller(frame: Frame): void {
  if (frame.pragmas !== site.pragmas) frame.pragmas = site.pragmas;
  frame.line = site.line;
  frame.floor = temporaries.floor;
  temporaries.floor = temporaries.top;
}

/** Gives the frame's `@_` its items. One that is renewed now and then stays young, and so takes them without a write barrier. @inline */
export function lendArguments(frame: Frame, items: Item[]): Arguments {
  if (--frame.lendings === 0) renewArguments(frame);
  const { array } = frame;
  array.items = items;
  array.offset = 0;
  array.given = -1;
  return array;
}

/** The same for a sub with parameters, which copies them to what this gives. @inline */
export function roomForArguments(frame: Frame, count: number): Arguments {
  if (--frame.lendings === 0) renewForParameters(frame);
  const { array } = frame;
  array.given = count;
  return array;
}

/** Recursion has no loop to look for signals in, so this does now and then. */
function renewForParameters(frame: Frame): void {
  renewArguments(frame);
  pollSignals();
}

function renewArguments(frame: Frame): void {
  frame.array = new Arguments(NO_ITEMS);
  frame.lendings = MOST_LENDINGS;
}

/** Goes back to the caller, leaving the frame's sub and `@_` to be dealt with. @inline */
export function popFrame(frame: Frame): void {
  callStack.depth = frame.depth;
  if (site.pragmas !== frame.pragmas) site.pragmas = frame.pragmas;
  site.line = frame.line;
  temporaries.floor = frame.floor;
}

/** @inline */
export function leaveFrame(frame: Frame): void {
  const { code, array } = frame;
  popFrame(frame);
  if (array.owning === true) dropArguments(frame);
  if (code !== undefined) leaveCode(code);
}

function dropArguments(frame: Frame): void {
  const { array } = frame;
  if (!array.escaped) return array.reset();
  renewArguments(frame);
  release(array);
}

/** @inline */
export function leaveCode(code: Code): void {
  if (--code.depth === 0 && code.count === 0) dispose(code);
}

/** Calls do not guard against exceptions: whoever catches one leaves the frames that it passed through. */
export function unwindTo(depth: number): void {
  while (callStack.depth > depth) leaveFrame(callStack.frames[callStack.depth - 1]);
}

/** The innermost running sub's frame. */
export function subFrame(): Frame | undefined {
  for (let depth = callStack.depth - 1; depth >= 0; depth--) {
    if (callStack.frames[depth].code) return callStack.frames[depth];
  }
  return undefined;
}

/** `@_` as a referent that may outlive the call. */
export function owned(args: ArrayValue): ArrayValue {
  return args instanceof Arguments ? args.own() : args;
}
