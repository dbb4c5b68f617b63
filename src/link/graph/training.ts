// Runs a script in the build's sandbox, so that the build sees what the program loads, compiles and reads.

import { files } from "../../../runtime/host/index.ts";
import * as runtime from "../../../runtime/index.ts";
import { phaseBlocks } from "../../../runtime/program/phases.ts";
import { failureFrom } from "../compile-time/build-failure.ts";
import type { PerlFile } from "./perl-file.ts";

/** Gives the status that `exit` was called with. */
function runPart({ path, compilation }: PerlFile, part: () => void): number | undefined {
  try {
    compilation.session.supervised(part);
    return undefined;
  } catch (thrown) {
    runtime.unwindTo(0);
    if (thrown instanceof runtime.Exit) return thrown.status;
    const failure = failureFrom(thrown, path);
    failure.message += `The training script ${path} died.\n`;
    throw failure;
  }
}

/** Takes a compiled script through its phases, but for global destruction: the build still needs the runtime. */
export function train(script: PerlFile): number {
  const { unit, compilation } = script;
  const folder = files.currentDirectory() ?? ".";
  const status = runtime.glob("main::?").scalar;
  const runBlocks = (phase: keyof typeof phaseBlocks): void => {
    runtime.program.phase = phase;
    const blocks = phaseBlocks[phase].splice(0);
    for (const block of phase === "INIT" ? blocks : blocks.reverse()) runtime.invoke(block, [], runtime.VOID);
  };
  const exited = runPart(script, () => {
    const body = compilation.code.complete(unit, true);
    runBlocks("CHECK");
    runBlocks("INIT");
    runtime.program.phase = "RUN";
    body(runtime.glob("main::_").array, runtime.VOID);
  });
  status.set(exited ?? 0);
  const ended = runPart(script, () => runBlocks("END"));
  runtime.program.phase = "START";
  files.changeDirectory(folder);
  return ended ?? runtime.toFloat(status.get() ?? 0);
}
