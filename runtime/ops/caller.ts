import { callStack, type Frame, isVisible, subFrame } from "../symbols/frames.ts";
import { findGlob, glob } from "../symbols/stash.ts";
import { ties } from "../symbols/tied.ts";
import { Arguments } from "../values/arguments.ts";
import type { Code } from "../values/code.ts";
import { toInteger } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { anonymousHash } from "../values/hash.ts";
import { hooks } from "../values/hooks.ts";
import { release, retain } from "../values/lifetime.ts";
import { nothing } from "../values/lists.ts";
import { callerLines, site } from "../values/site.ts";
import { textFrom } from "../values/text.ts";
import { type Context, LIST, type Result, type Value, VOID } from "../values/value.ts";
import { EVERY_WARNING } from "../values/warning-categories.ts";

export function wantarrayIn(context: Context): Value {
  return context === VOID ? undefined : context === LIST;
}

/** The frame that `caller(level)` describes. */
export function callerFrame(level: number): Frame | undefined {
  for (let depth = callStack.depth - 1; depth >= 0; depth--) {
    const frame = callStack.frames[depth];
    if (isVisible(frame) && level-- === 0) return frame;
  }
  return undefined;
}

/** Code in package DB gets the frame's arguments in `@DB::args`, the shifted ones too. */
function showArguments(args: Arguments): void {
  const { slots } = glob("DB::args");
  const old = slots.array;
  if (old && ties.has(old)) fail("Cannot set tied @DB::args");
  slots.array = retain(new Arguments(args.items.slice(args.owning ? args.offset : 0)));
  if (!(old instanceof Arguments)) release(old);
  else if (old.owning && !old.escaped) old.reset();
}

/** `local *__ANON__ = "name"` gives a package's anonymous subs that name. */
export function nameForCaller({ traits: { name } }: Code): string {
  return (name.endsWith("::__ANON__") && findGlob(name)?.slots.owner.fullName) || name;
}

function lineOf({ pragmas, line, context }: Frame): number {
  const reported = callerLines.get(pragmas)?.[line] ?? line;
  return reported > 0 ? reported : context === VOID ? -reported : line;
}

export function caller(context: Context, ...level: [Value?]): Result {
  const frame = callerFrame(toInteger(level[0] ?? 0));
  if (frame === undefined) return nothing(context);
  const { pragmas, code } = frame;
  if (context !== LIST) return textFrom(pragmas.package);
  const place = [textFrom(pragmas.package), textFrom(pragmas.file), lineOf(frame)];
  if (level.length === 0) return place;
  if (frame.args && site.pragmas.package === "DB") showArguments(frame.args);
  const evaluating = code ? undefined : frame.evaluating;
  const loading = evaluating && "text" in evaluating ? evaluating : undefined;
  return [
    ...place,
    code ? textFrom(nameForCaller(code)) : "(eval)",
    code ? frame.args !== undefined : 0,
    frame.context === VOID ? undefined : frame.context === LIST,
    loading?.text,
    loading && loading.kind !== "string",
    pragmas.hints,
    pragmas.warnings ?? (hooks.warnsByDefault ? EVERY_WARNING : undefined),
    pragmas.hintHash?.size ? anonymousHash([...pragmas.hintHash].flat()) : undefined,
  ];
}

export function currentSub(): Value {
  // Called as `&CORE::__SUB__`, it means the sub that made that call.
  const code = subFrame()?.code;
  return code?.traits.name === "CORE::__SUB__" ? callerFrame(1)?.code : code;
}
