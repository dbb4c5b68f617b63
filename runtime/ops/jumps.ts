import { gotoTarget } from "../symbols/calls.ts";
import { callStack, unwindTo } from "../symbols/frames.ts";
import { onScopeExit } from "../symbols/local.ts";
import { toCharacters } from "../values/convert.ts";
import { fail, Jump } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { nested, temporaries } from "../values/lifetime.ts";
import type { Result, Value } from "../values/value.ts";
import { warnIf } from "../values/warnings.ts";

// Jumps that leave a JavaScript function. All others are `break`, `continue` and `return`.

export const landings = { innermost: undefined as Landing | undefined };

/** A running loop, or a block with labels, that is ready for a jump from afar. No jump finds one that is `inert`. */
export class Landing {
  readonly outer: Landing | undefined = landings.innermost;
  readonly depth: number = callStack.depth;
  floor: number = temporaries.floor;
  /** Whether it can be sent a `redo`. */
  redoes = false;

  constructor(
    readonly kind: "loop" | "block" | "barrier" | "inert",
    readonly labels: readonly string[],
  ) {
    landings.innermost = this;
  }

  /** `next`, `last` or `redo`, or the label of a `goto`. Anything not meant for it is thrown on. */
  receive(thrown: unknown): string {
    if (!(thrown instanceof FarJump) || thrown.landing !== this) throw thrown;
    unwindTo(this.depth);
    temporaries.floor = this.floor;
    landings.innermost = this;
    return thrown.what;
  }

  /** Whether it is a `foreach` over `$_`. */
  topicalizes(): boolean {
    return false;
  }

  allowRedo(): void {
    this.redoes = true;
  }

  end(): void {
    landings.innermost = this.outer;
  }
}

class FarJump extends Jump {
  constructor(
    readonly landing: Landing,
    readonly what: string,
  ) {
    super();
  }
}

export const NO_LABELS: readonly string[] = [];

export function enterLoop(labels: readonly string[] = NO_LABELS): Landing {
  return new Landing("loop", labels);
}

/** Lasts until the save stack is unwound. */
export function landing(kind: "loop" | "block", labels: string[]): Landing {
  const entered = new Landing(kind, labels);
  entered.allowRedo();
  onScopeExit(() => entered.end());
  return entered;
}

function isolate<T>(run: () => T): T {
  const { innermost } = landings;
  landings.innermost = undefined;
  try {
    return run();
  } finally {
    landings.innermost = innermost;
  }
}

hooks.isolate = isolate;

/** Runs code that no jump may leave, such as the comparisons of a sort. */
export function sealed<T>(run: () => T, keyword?: string): T {
  const barrier = new Landing("barrier", keyword ? [keyword] : NO_LABELS);
  try {
    return run();
  } finally {
    barrier.end();
  }
}

/** Runs a `defer` or `finally` block, while a result may be waiting among the temporaries. */
export function cleanUp(keyword: string, block: () => void): void {
  sealed(() => nested(block), keyword);
}

export function refuseLeaving(jump: string, keyword: string): never {
  fail(`Can't "${jump}" out of a "${keyword}" block`);
}

function innermost(test: (landing: Landing) => boolean): Landing | undefined {
  let landing = landings.innermost;
  while (landing !== undefined && landing.kind !== "barrier" && !test(landing)) landing = landing.outer;
  return landing;
}

export function jumpToLoop(jump: string, label?: Value): never {
  const name = label === undefined ? undefined : toCharacters(label);
  const loop = innermost(({ kind, labels }) => kind === "loop" && (name === undefined || labels.includes(name)));
  for (const frame of callStack.frames.slice(loop?.depth ?? 0, callStack.depth).reverse()) {
    if (frame.code || frame.evaluating?.kind !== "try")
      warnIf("exiting", `Exiting ${frame.code ? "subroutine" : "eval"} via ${jump}`);
  }
  if (loop?.kind === "loop" && jump === "redo" && !loop.redoes)
    fail(`"redo" from a sub is not supported by pl2js for a loop in another file`);
  if (loop?.kind === "loop") throw new FarJump(loop, jump);
  if (loop?.labels[0]) refuseLeaving(jump, loop.labels[0]);
  fail(name === undefined ? `Can't "${jump}" outside a loop block` : `Label not found for "${jump} ${name}"`);
}

/** The end of a `when` or `default` in a sub, which goes on with the caller's `foreach`. */
export function leaveWhen(keyword: string): never {
  const loop = innermost((landing) => landing.kind === "loop" && landing.topicalizes());
  throw loop?.kind === "loop" ? new FarJump(loop, "next") : fail(`Can't "${keyword}" outside a topicalizer`);
}

export function jumpToLabel(label: Value): never {
  const name = toCharacters(label);
  if (name === "") fail("goto must have label");
  const block = innermost(({ kind, labels }) => kind === "block" && labels.includes(name));
  if (block?.kind === "barrier" && block.labels[0]) refuseLeaving("goto", block.labels[0]);
  if (block?.kind === "barrier") fail(`Can't "goto" out of a pseudo block`);
  throw block ? new FarJump(block, name) : fail(`Can't find label ${name}`);
}

/** A `return` from within an expression, such as the block of a `map`. */
class Return extends Jump {
  constructor(readonly result: Result) {
    super();
  }
}

export function returnFromAfar(result: Result): never {
  throw new Return(result);
}

export function receiveReturn(thrown: unknown): Result {
  if (thrown instanceof Return) return thrown.result;
  throw thrown;
}

/** `break`, `continue`, or the end of a `when`, from within an expression. */
class SwitchJump extends Jump {
  constructor(
    readonly block: "given" | "when",
    readonly result: Result,
  ) {
    super();
  }
}

export function leaveSwitch(block: "given" | "when", result: Result): never {
  throw new SwitchJump(block, result);
}

export function receiveSwitch(block: "given" | "when", thrown: unknown): Result {
  if (thrown instanceof SwitchJump && thrown.block === block) return thrown.result;
  throw thrown;
}

export function warnOfEntering(): void {
  warnIf("deprecated", 'Use of "goto" to jump into a construct is deprecated', true);
}

/** `goto &name` where the innermost thing to leave is no sub. */
export function refuseTailCall(target: Value): never {
  gotoTarget(target);
  const { code, evaluating } = callStack.frames[callStack.depth - 1] ?? {};
  const barrier = innermost(({ kind }) => kind !== "inert");
  const inSortBlock = barrier?.kind === "barrier" && barrier.depth === callStack.depth;
  if (inSortBlock || (!code && !evaluating)) fail("Can't goto subroutine outside a subroutine");
  fail(
    `Can't goto subroutine from ${code ? "a sort sub (or similar callback)" : evaluating?.kind === "block" ? "an eval-block" : evaluating?.kind === "string" ? "an eval-string" : "a required file"}`,
  );
}
