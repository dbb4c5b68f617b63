import { invoke } from "../symbols/calls.ts";
import { Frame } from "../symbols/frames.ts";
import { findGlob, glob } from "../symbols/stash.ts";
import { Arguments } from "../values/arguments.ts";
import { Code } from "../values/code.ts";
import { isTrue, toCharacters, toInteger } from "../values/convert.ts";
import { listOf } from "../values/lists.ts";
import { DEFAULT_HINTS, site } from "../values/site.ts";
import { LIST, type Value } from "../values/value.ts";
import { visibleFrames } from "./blame.ts";

/** The frame that an answer of `caller` describes. */
function frameFrom([home, file, line, sub, hasArguments, , text, isRequire]: Value[]): Frame {
  const frame = new Frame(0);
  frame.pragmas = { package: toCharacters(home ?? ""), file: toCharacters(file ?? ""), hints: DEFAULT_HINTS };
  frame.line = toInteger(line ?? 0);
  const name = toCharacters(sub ?? "");
  if (name !== "(eval)") frame.code = new Code({ name });
  else if (text !== undefined) frame.evaluating = { kind: isTrue(isRequire) ? "require" : "string", text };
  frame.hasArguments = isTrue(hasArguments);
  if (frame.hasArguments) frame.array = new Arguments(glob("DB::args").array.values());
  return frame;
}

/** The frames that Carp reports: those that an override of `caller` shows, such as Sub::Uplevel's, if there is one. */
export function carpFrames(): Frame[] {
  const real = visibleFrames();
  const override = findGlob("CORE::GLOBAL::caller")?.slots.code;
  if (!override?.body) return real;
  const { pragmas } = site;
  // It is asked from package DB, so that it fills `@DB::args`.
  site.pragmas = { ...pragmas, package: "DB" };
  try {
    const frames: Frame[] = [];
    // The limit is for an override that never runs out of answers.
    while (frames.length < real.length + 1000) {
      const answer = listOf(invoke(override, [frames.length], LIST));
      if (answer[0] === undefined) break;
      frames.push(frameFrom(answer));
    }
    return frames.length > 0 ? frames : real;
  } finally {
    site.pragmas = pragmas;
  }
}
