// The site of a call from JavaScript, for `caller`, `croak` and whatever else blames the caller.

import { callStack } from "../symbols/frames.ts";
import { resumeAt } from "../values/lifetime.ts";
import { DEFAULT_HINTS, type Pragmas, site } from "../values/site.ts";
import { callerOf, type Entry, foreignSites } from "./stacks.ts";

const UNKNOWN = { file: "(JavaScript)", line: 1 };

/** One for each call that is running within another. They are reused, as frames are. */
const callers: Caller[] = [];
let running = 0;

/** A stack trace costs many times a call, so the place is looked up only when its file is read. The line is right from then on. */
class Caller {
  entry: Entry | undefined = undefined;
  place = UNKNOWN;
  readonly pragmas: Pragmas;

  constructor() {
    const file = { get: (): string => this.locate(), enumerable: true };
    this.pragmas = Object.defineProperty({ file: "", package: "main", hints: DEFAULT_HINTS }, "file", file);
    foreignSites.add(this.pragmas);
  }

  private locate(): string {
    if (this.entry) this.place = callerOf(this.entry) ?? UNKNOWN;
    this.entry = undefined;
    for (const holder of [site, ...callStack.frames.slice(0, callStack.depth)])
      if (holder.pragmas === this.pragmas) holder.line = this.place.line;
    return this.place.file;
  }

  end(): void {
    this.entry = undefined;
    running--;
  }
}

/** The pragmas of a site, in a form that outlasts the call from JavaScript if they stand for one. */
export function lastingPragmas(pragmas: Pragmas): Pragmas {
  if (!foreignSites.has(pragmas)) return pragmas;
  const located = { ...pragmas };
  foreignSites.add(located);
  return located;
}

/** Makes whoever called `entry` the current site. */
export function beginCallFrom(entry: Entry | undefined): Caller {
  const caller = (callers[running++] ??= new Caller());
  caller.entry = entry;
  caller.place = UNKNOWN;
  resumeAt(caller.pragmas, UNKNOWN.line);
  return caller;
}
