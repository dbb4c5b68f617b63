// Control passes between the two languages here, and exceptions change form.

import { flushStreams } from "../io/streams/stream.ts";
import { exceptionIn, finalException } from "../ops/eval.ts";
import { freshPragmas } from "../program/compiling.ts";
import { callStack, type EvalKind, enterFrame, unwindTo } from "../symbols/frames.ts";
import { toCharacters } from "../values/convert.ts";
import { Exit, Fatal, fail, Jump, location, PerlException, raise } from "../values/errors.ts";
import { freeTemporaries, resumeAt, surrender } from "../values/lifetime.ts";
import { site } from "../values/site.ts";
import { VOID } from "../values/value.ts";
import { placesThrown } from "./handles.ts";
import { destroyWaiting } from "./short-stack.ts";
import { toJavaScript } from "./to-javascript.ts";
import { toPerl } from "./to-perl.ts";

/** What `die` becomes in JavaScript. */
export class PerlError extends Error {
  override readonly name = "PerlError";

  constructor(
    message: string,
    readonly file: string,
    readonly line: number,
    /** What `$@` would hold. */ readonly value: unknown,
  ) {
    super(message);
  }
}

/** What a script that outlives its last statement does when a callback calls `exit`. */
export const callbacks: { exit?(status: number): void; ended: boolean } = { ended: false };

const HIDDEN: EvalKind = { kind: "try" };
/** Where `caller` says that a call from JavaScript came from. */
const OUTSIDE = freshPragmas("(JavaScript)");
/** How many calls from Perl to JavaScript are running. */
let callsOut = 0;

/** Leaves the frames above `depth` on the way. */
function errorFor(thrown: unknown, depth: number): unknown {
  const { file, line } =
    thrown instanceof PerlException || thrown instanceof Fatal ? thrown : { file: site.pragmas.file, line: site.line };
  const exception = callsOut > 0 ? exceptionIn(thrown) : finalException(thrown);
  unwindTo(depth);
  const value = toJavaScript(surrender(exception));
  return value instanceof Error ? value : new PerlError(toCharacters(exception).replace(/\n$/, ""), file, line, value);
}

/** Runs Perl for JavaScript, as one statement. Its output is flushed when it ends. */
export function enterPerl<T>(action: () => T): T | undefined {
  if (callbacks.ended) return undefined;
  const { depth } = callStack;
  enterFrame(undefined, VOID).evaluating = HIDDEN;
  if (callsOut === 0) resumeAt(OUTSIDE, 1);
  try {
    return action();
  } catch (thrown) {
    const { pragmas, line } = site;
    if (!(thrown instanceof Exit) || callsOut > 0) throw errorFor(thrown, depth + 1);
    if (!callbacks.exit) throw new PerlError(`Perl called exit(${thrown.status})`, pragmas.file, line, thrown.status);
    unwindTo(depth + 1);
    callbacks.exit(thrown.status);
    return undefined;
  } finally {
    unwindTo(depth + 1);
    destroyWaiting();
    freeTemporaries();
    unwindTo(depth);
    flushStreams();
  }
}

/** Runs JavaScript for Perl, and dies with what it throws. */
export function enterJavaScript<T>(action: () => T): T {
  flushStreams();
  callsOut++;
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof Jump || thrown instanceof PerlException) throw thrown;
    if (Object(thrown) !== thrown) fail(String(thrown) || "Died");
    if (thrown instanceof Error) placesThrown.set(thrown, location());
    return raise(toPerl(thrown instanceof PerlError ? thrown.value : thrown));
  } finally {
    callsOut--;
  }
}
