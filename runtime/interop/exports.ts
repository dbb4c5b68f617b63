// What a built .pm exports.

import { eventLoop } from "../host/platform.ts";
import { installHandlers } from "../program/handlers.ts";
import { endProgram } from "../program/main.ts";
import { requireFile } from "../program/require.ts";
import { call } from "../symbols/calls.ts";
import { glob, stashNamed } from "../symbols/stash.ts";
import { program } from "../values/errors.ts";
import { enterPerl } from "./boundary.ts";
import { deferDestructorsOnOverflow } from "./short-stack.ts";
import { type PerlFunction, perlFunction, wrapperForClass } from "./wrappers.ts";

/** Loads a module as `require` does, and gives its package. */
export function importPackage(file: string, name: string): object {
  if (program.phase === "START") {
    installHandlers();
    deferDestructorsOnOverflow();
    program.phase = "RUN";
    eventLoop.atExit(() => endProgram(true));
  }
  enterPerl(() => requireFile(file));
  return wrapperForClass(stashNamed(name));
}

export function exportedSub(name: string): PerlFunction {
  const symbol = glob(name);
  return perlFunction((items, context) => call(symbol, items, context));
}
