// Stack traces, which have Perl's frames above JavaScript's.

import { decodeUtf8 } from "../encodings/utf8.ts";
import { nameForCaller } from "../ops/caller.ts";
import { callStack } from "../symbols/frames.ts";
import type { TraceStep } from "../values/hooks.ts";
import { site } from "../values/site.ts";

export interface Place {
  file: string;
  line: number;
}

/** A function through which JavaScript calls Perl. A stack trace leaves out what runs within it. */
export type Entry = (...values: never[]) => unknown;

const ERRORS: { captureStackTrace?(holder: object, entry: Entry): void; stackTraceLimit?: number } = Error as object;
/** V8 writes `at name (file:1:2)` or `at file:1:2`, and other engines `name@file:1:2`. */
const FRAME = /^(?: +at (?:async )?(?:[^(\n]*? \()?|[^@\s]*@)(?!node:|eval at )(.+):(\d+):\d+\)?$/m;

/** The sites that stand for JavaScript. */
export const foreignSites: WeakSet<object> = new WeakSet();

/** As many frames as JavaScript shows of its own. */
export function traceFrames(): TraceStep[] {
  const steps: TraceStep[] = [];
  const most = ERRORS.stackTraceLimit ?? 10;
  let { pragmas, line } = site;
  for (let depth = callStack.depth; depth > 0 && steps.length < most; depth--) {
    const frame = callStack.frames[depth - 1];
    const { code, evaluating } = frame;
    // A block is part of the sub around it. A sub of the runtime has no lines.
    if (!code && !(evaluating && "text" in evaluating) && !foreignSites.has(pragmas) && depth > 1) continue;
    if (!foreignSites.has(pragmas) && (!code || code.traits.pragmas))
      steps.push({ sub: code && nameForCaller(code), file: pragmas.file, line, depth });
    ({ pragmas, line } = frame);
  }
  return steps;
}

/** Puts the steps before the frames of whoever called `entry`, in the engine's own format. */
export function withStack(error: Error, steps: TraceStep[], entry: Entry): Error {
  ERRORS.captureStackTrace?.(error, entry);
  const { stack = "" } = error;
  const heading = `${error}`;
  const hasHeading = stack.startsWith(heading);
  const lines = steps.map(({ sub, file, line }) => {
    const place = `${decodeUtf8(file) ?? file}:${line}:1`;
    return hasHeading ? `\n    at ${sub ? `${sub} (${place})` : place}` : `${sub ?? ""}@${place}\n`;
  });
  error.stack = hasHeading ? heading + lines.join("") + stack.slice(heading.length) : lines.join("") + stack;
  return error;
}

/** Where the running call of `entry` was made, if the engine tells. A file is given by its path. */
export function callerOf(entry: Entry): Place | undefined {
  const holder: { stack?: string } = {};
  ERRORS.captureStackTrace?.(holder, entry);
  const [, file, line] = FRAME.exec(`${holder.stack}`) ?? [];
  if (file === undefined) return undefined;
  const path = /^file:\/\/(?:\/(?=\w:))?([^?#]*)/.exec(file)?.[1];
  return { file: path === undefined ? file : decodeURIComponent(path), line: Number(line) };
}
