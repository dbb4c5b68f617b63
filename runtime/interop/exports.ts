// What a built .pm exports.

import { eventLoop } from "../host/platform.ts";
import { installHandlers } from "../program/handlers.ts";
import { endProgram } from "../program/main.ts";
import { requireFile } from "../program/require.ts";
import { call } from "../symbols/calls.ts";
import { glob, stashNamed } from "../symbols/stash.ts";
import { program } from "../values/errors.ts";
import { enterPerl } from "./boundary.ts";
import { type PerlFunction, perlFunction } from "./functions.ts";
import { showValues } from "./inspection.ts";
import { deferDestructorsOnOverflow } from "./short-stack.ts";
import { takingPairs, wrapperForClass } from "./wrappers.ts";

/** Loads a module as `require` does, and gives its package. `takesPairs` says that its constructor has `%args`. */
export function importPackage(file: string, name: string, takesPairs = false): object {
  showValues();
  if (program.phase === "START") {
    installHandlers();
    deferDestructorsOnOverflow();
    program.phase = "RUN";
    eventLoop.atExit(() => endProgram(true));
  }
  enterPerl(() => requireFile(file));
  const stash = stashNamed(name);
  if (takesPairs) takingPairs.add(stash);
  return wrapperForClass(stash);
}

export function exportedSub(name: string): PerlFunction {
  const symbol = glob(name);
  return perlFunction((items, context) => call(symbol, items, context), name);
}
