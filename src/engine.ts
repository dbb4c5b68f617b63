// The compiler with a runtime of its own. It is bundled as one function, so that each use gets a fresh instance.

import { debugging } from "../runtime/ops/eval.ts";
import { BuildFailure, type GraphOptions, loadGraph } from "./link/graph.ts";
import { installLibrary, type LibraryOptions } from "./link/library.ts";
import { type PrintedModule, printModules } from "./link/modules.ts";
import { session } from "./link/session.ts";

export { perl } from "./cli/perl.ts";

debugging.showStacks = Boolean(process.env.PL2JS_DEBUG);

export interface LinkOptions extends GraphOptions, LibraryOptions {
  target?: "node" | "browser";
  optimize?: boolean;
}

export interface Linked {
  /** The entry comes first. */
  modules: PrintedModule[];
  warnings: string[];
}

export interface LinkFailure {
  failure: { message: string; file: string; line: number };
}

/** Turns a program into ES modules. This uses the instance up. */
export function link(options: LinkOptions): Linked | LinkFailure {
  installLibrary(options);
  session.optimize = options.optimize ?? true;
  try {
    const graph = loadGraph(options);
    const library = options.target !== "browser" && { systemLib: options.systemLib ?? true };
    const broken = [...graph.omitted].filter(([, reason]) => !reason.startsWith("Can't locate"));
    const warnings = broken.map(
      ([name, reason]) => `${name} is left out, and will fail to load: ${reason.split("\n")[0]}`,
    );
    return { modules: printModules(graph, { main: options.main, library }), warnings };
  } catch (error) {
    if (!(error instanceof BuildFailure)) throw error;
    return { failure: { message: error.message, file: error.file, line: error.line } };
  }
}
