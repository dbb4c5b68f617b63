import { errno } from "../host/errno.ts";
import { programArguments } from "../host/index.ts";
import { launch, tuneEngine } from "../host/launch.ts";
import { childStatus, flushAll, standardError } from "../io/handles/standard.ts";
import { writeError } from "../io/print.ts";
import { finalException } from "../ops/eval.ts";
import { invoke } from "../symbols/calls.ts";
import { unwindTo } from "../symbols/frames.ts";
import { glob } from "../symbols/stash.ts";

import { ties } from "../symbols/tied.ts";

import type { Body, Code } from "../values/code.ts";

import { toText } from "../values/convert.ts";
import { Exit, program } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { freeing, freeTemporaries, temporaries } from "../values/lifetime.ts";
import { site } from "../values/site.ts";
import { VOID } from "../values/value.ts";
import { compiling, freshPragmas } from "./compiling.ts";
import { installHandlers } from "./handlers.ts";
import { phaseBlocks } from "./phases.ts";
import { checkFormat, type Loader, loadUnit } from "./units.ts";

/** If writing the message dies in turn, as a tied STDERR may, that one goes to the descriptor itself. */
function report(thrown: unknown): void {
  try {
    writeError(toText(finalException(thrown)));
  } catch (second) {
    if (second instanceof Exit) return;
    ties.delete(standardError.slots.io ?? standardError);
    writeError(toText(finalException(second)));
  }
}

/** Runs one step of a program. False if it ends in `exit` or `die`, which leave the exit status in `$?`. */
function attempt(step: () => void, failure = ""): boolean {
  let completed = false;
  site.line = 0;
  try {
    step();
    completed = true;
  } catch (thrown) {
    if (thrown instanceof Exit) childStatus.value = thrown.status;
    else {
      const status = errno.number & 255 || (childStatus.value >> 8) & 255 || 255;
      report(thrown);
      if (failure) writeError(failure);
      childStatus.value = status;
    }
  }
  unwindTo(0);
  temporaries.floor = 0;
  freeTemporaries();
  return completed;
}

/** False if any block fails. Only among INIT blocks does that stop the rest. */
function runBlocks(phase: "UNITCHECK" | keyof typeof phaseBlocks, blocks: Code[]): boolean {
  let completed = true;
  if (phase !== "UNITCHECK") program.phase = phase;
  while (blocks.length > 0 && (completed || phase !== "INIT")) {
    const block = blocks.splice(phase === "INIT" ? 0 : -1, 1)[0];
    if (!attempt(() => invoke(block, [], VOID), `${phase} failed--call queue aborted.\n`)) completed = false;
  }
  return completed;
}

/** Runs the END blocks if asked to, then global destruction, and gives the exit status. */
export function endProgram(withBlocks: boolean): number {
  if (withBlocks) runBlocks("END", phaseBlocks.END);
  program.phase = "DESTRUCT";
  freeing.suspended = false;
  attempt(() => hooks.destroyAll?.());
  const status = childStatus.value & 255;
  return flushAll() ? status : status || 1;
}

/** Takes a main program through perl's phases, and gives its exit status. `checked` stops it before it runs, as `-c` does. */
export function runProgram(file: string, load: Loader, checked?: () => void): number | Promise<number> {
  installHandlers();
  let body: Body | undefined;
  let unitChecks: Code[] = [];
  // A main program's UNITCHECK blocks run even if it fails to compile.
  const loadAlone: Loader = () => {
    unitChecks = compiling.unitChecks;
    const loaded = load();
    compiling.unitChecks = [];
    return loaded;
  };
  const ready = [
    attempt(() => {
      body = loadUnit(loadAlone, freshPragmas(file));
    }),
    runBlocks("UNITCHECK", unitChecks),
    runBlocks("CHECK", phaseBlocks.CHECK),
  ].every(Boolean);
  if (checked) {
    if (ready) checked();
  } else if ((ready || childStatus.value === 0) && runBlocks("INIT", phaseBlocks.INIT)) {
    // Perl 5.36 takes an `exit 0` while compiling for success, and runs what there is.
    program.phase = "RUN";
    if (attempt(() => body?.(glob("main::_").array, VOID))) {
      childStatus.value = 0;
      if (hooks.waitToEnd) return hooks.waitToEnd(() => endProgram(true));
    }
  }
  return endProgram(!checked);
}

export interface Script {
  format: number;
  /** `$0` */
  path: string;
  /** The module's own, to start it again in a thread. */
  url: string;
  /** Whether it can recurse or take signals, which need a thread of its own. */
  thread: boolean;
  /** Whether it has a loop, and so may run long. */
  loops?: boolean;
  /** Whether it has much code. */
  large?: boolean;
}

/** What a built script does when it is loaded. */
export function runScript({ format, path, url, thread, loops, large }: Script, load: Loader): void {
  checkFormat(format, path);
  const body = (): number | Promise<number> => {
    if (thread || loops) tuneEngine(large ? "running much code" : "running");
    glob("main::0").scalar.set(path);
    glob("main::ARGV").array.assign(programArguments());
    return runProgram(path, load);
  };
  launch(url, body, { thread });
}
