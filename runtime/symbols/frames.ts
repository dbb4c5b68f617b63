import { Arguments } from "../values/arguments.ts";
import type { ArrayValue } from "../values/array.ts";
import type { Code } from "../values/code.ts";
import { dispose, release, temporaries } from "../values/lifetime.ts";
import { type Pragmas, site } from "../values/site.ts";
import { type Context, type Value, VOID } from "../values/value.ts";

/** What tells the frames that are no sub's apart. `try` is hidden from `caller`. */
export type EvalKind = { kind: "block" | "try" } | { kind: "string" | "require" | "do"; text: Value };

/** A running sub or eval, and the site that it was entered from. Frames are reused, so a call allocates none. */
export class Frame {
  code: Code | undefined = undefined;
  /** The `@_` that the call made; missing after `&name;`. */
  args: Arguments | undefined = undefined;
  /** Meaningful only where there is no `code`. */
  evaluating: EvalKind | undefined = undefined;
  context: Context = VOID;
  pragmas: Pragmas = site.pragmas;
  line = 0;
  floor = 0;
}

export const callStack = { frames: [] as Frame[], depth: 0 };

function addFrame(): Frame {
  const frame = new Frame();
  callStack.frames.push(frame);
  return frame;
}

export function enterFrame(code: Code | undefined, args: Arguments | undefined, context: Context): Frame {
  const { frames, depth } = callStack;
  const frame = depth < frames.length ? frames[depth] : addFrame();
  callStack.depth = depth + 1;
  frame.code = code;
  frame.args = args;
  frame.context = context;
  frame.pragmas = site.pragmas;
  frame.line = site.line;
  frame.floor = temporaries.floor;
  temporaries.floor = temporaries.held.length;
  return frame;
}

export function leaveFrame(frame: Frame): void {
  const { code, args } = frame;
  callStack.depth--;
  site.pragmas = frame.pragmas;
  site.line = frame.line;
  temporaries.floor = frame.floor;
  if (args?.owning) release(args);
  if (code !== undefined) {
    code.depth--;
    if (--code.count === 0) dispose(code);
  }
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
