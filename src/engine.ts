// The compiler with a runtime of its own. It is bundled as one function, so that each use gets a fresh instance.

import modules from "pl2js:standard-modules";
import { suitEngineTo, tuneEngine, type Work } from "../runtime/host/node/tuning.ts";
import * as runtime from "../runtime/index.ts";
import { showValues } from "../runtime/interop/inspection.ts";
import { debugging } from "../runtime/ops/eval.ts";
import { inversionList } from "../runtime/regex/sets/library-properties.ts";
import { hooks } from "../runtime/values/hooks.ts";
import { Session } from "./link/compile-time/session.ts";
import { timeLimit } from "./link/compile-time/time-limit.ts";
import { type Linked, type LinkFailure, type LinkOptions, linkProgram } from "./link/link.ts";
import { installCompiler, installCompilerOnNode } from "./link/loading/compiler.ts";
import { installLibrary, type LibraryOptions } from "./link/loading/library.ts";

export { CACHING } from "../runtime/host/node/tuning.ts";
export { builtIn, hasCompiledHalf } from "./link/loading/built-in.ts";
export { simpleOneLiner } from "./runner/one-liners.ts";
export { perl } from "./runner/perl.ts";

debugging.stage = process.env.PL2JS_DEBUG ?? "";
debugging.showStacks = debugging.stage !== "";
showValues();

/** Suits V8 to what the engine does from now on, where the process is ours. */
export function tune(work?: Work): void {
  tuneEngine(work);
  hooks.suitEngine = suitEngineTo;
}

/** Turns a program into ES modules. This uses the instance up. */
export function link(
  options: LinkOptions & LibraryOptions & { beginTimeout?: number; patience?: number },
): Linked | LinkFailure {
  const session = new Session();
  session.supervisor = timeLimit(options.beginTimeout, options.patience);
  installLibrary({ ...options, start: options.path });
  return linkProgram(session, options);
}

/** A Unicode property from the tables of an installed perl. This uses the instance up. */
export function unicodeProperty(name: string, library: LibraryOptions): number[] {
  installLibrary(library);
  installCompiler();
  return inversionList(name);
}

/** What built modules import. Plain node takes it from here, which is much quicker than loading the runtime file by file. */
export const forBuiltModules = { runtime, modules, installCompiler, installCompilerOnNode, installLibrary };
