import { lastingPragmas } from "../../interop/callers.ts";
import { evalError } from "../../ops/eval.ts";
import { type Landing, landings } from "../../ops/jumps.ts";
import { matches } from "../../regex/last-match.ts";
import { callStack, type Frame } from "../../symbols/frames.ts";
import { emptySaveStack, saved } from "../../symbols/local.ts";
import { temporaries } from "../../values/lifetime.ts";
import { Scalar } from "../../values/scalar.ts";
import { site } from "../../values/site.ts";

/** Gives each the other's values of the fields that `own` has. */
export function exchange<T extends object>(own: Partial<T>, shared: T): void {
  for (const key of Object.keys(own) as (keyof T)[]) [own[key], shared[key]] = [shared[key], own[key] as T[keyof T]];
}

/** All that running Perl changes as it goes. Each call of an async sub has its own, so the marks that its code holds stay true. */
export class Stacks {
  readonly calls: typeof callStack;
  readonly error = { scalar: new Scalar(evalError.scalar.get()) };
  private readonly temporaries: typeof temporaries = { held: [undefined], top: 0, floor: 0 };
  private readonly saved = emptySaveStack();
  private readonly landings = { innermost: undefined as Landing | undefined };
  private readonly matches = { last: matches.last };
  private readonly site: Partial<typeof site>;

  /** They start as things stood when the call of that frame was made. */
  constructor(call: Frame) {
    this.calls = { frames: callStack.frames.slice(0, call.depth), depth: call.depth };
    this.site = { pragmas: lastingPragmas(call.pragmas), line: call.line };
  }

  /** Runs `action` with these in force. */
  use<T>(action: () => T): T {
    this.swap();
    try {
      return action();
    } finally {
      this.swap();
    }
  }

  private swap(): void {
    exchange(this.calls, callStack);
    exchange(this.error, evalError.slots);
    exchange(this.temporaries, temporaries);
    exchange(this.saved, saved);
    exchange(this.landings, landings);
    exchange(this.matches, matches);
    exchange(this.site, site);
  }
}
