import { Arguments } from "../values/arguments.ts";
import type { ArrayValue } from "../values/array.ts";
import type { Body, Code, Entry } from "../values/code.ts";
import { COPYING, type Convention } from "../values/convention.ts";
import type { Context, Result } from "../values/value.ts";
import { beginCall, MOST_PASSED, passEach } from "./calls.ts";
import { callStack, type Frame, leaveFrame, roomForArguments, unwindTo } from "./frames.ts";

// A sub that needs no `@_` is `function (context, $first, $second)`, and makes its own frame. Its `this` is the sub, or,
// where a caller that has a list has made the frame, the number of arguments.

type Called = Code | number;

/** Gives the frame that `leave` takes, if it is for the sub to make. `given` is only read, so that V8 need not make it. */
export function enter(called: Called, given: IArguments): Frame | undefined {
  if (typeof called === "number") return undefined;
  const count = given.length - 1;
  const frame = beginCall(called, given[0]);
  const args = roomForArguments(frame, count);
  if (count > 0) args.first = given[1];
  if (count > 1) args.second = given[2];
  if (count > 2) for (let index = 3; index <= count; index++) args.noteLater(index - 3, given[index]);
  return frame;
}

export function leave(frame: Frame | undefined): void {
  if (frame === undefined) return;
  if (callStack.depth === frame.depth + 1) leaveFrame(frame);
  else unwindTo(frame.depth);
}

/** `scalar(@_)` after so many `shift`s. */
export function argumentCount(called: Called, given: IArguments, shifted = 0): number {
  const count = (typeof called === "number" ? called : given.length - 1) - shifted;
  return Math.max(count, 0);
}

function callWithList(entry: Entry, { shifts, tells }: Convention, args: ArrayValue, context: Context): Result {
  const isBorrowed = args instanceof Arguments && !args.owning;
  const items =
    isBorrowed && args.offset === 0
      ? args.items
      : args instanceof Arguments && tells === 0
        ? args.items.slice(args.offset)
        : args.aliases();
  const count = items.length;
  // After `&name;` the caller sees what was shifted.
  for (let shifted = 0; shifted < shifts && shifted < count; shifted++)
    if (isBorrowed) args.offset++;
    else args.shift();
  return count <= MOST_PASSED
    ? passEach(count, entry, items, context)
    : entry.call(count, context, ...items.slice(0, entry.length - 1));
}

/** The body of a sub with parameters. */
export function withParameters(entry: Entry, convention: Convention = COPYING): Body {
  const body: Body = (args, context) => callWithList(entry, convention, args, context);
  body.convention = convention;
  body.positional = entry;
  return body;
}

/** The body of a sub that has an `@_`, but leaves some of its arguments alone. */
export function withConvention(body: Body, convention: Convention = COPYING): Body {
  body.convention = convention;
  return body;
}
