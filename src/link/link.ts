import type { JavaScriptImport } from "../../runtime/interop/imports.ts";
import { BuildFailure, type Graph, type GraphOptions, loadGraph } from "./graph.ts";
import { type PrintedModule, printModules, type Specifiers } from "./modules.ts";
import type { PackageInterface } from "./package-interface.ts";
import { session } from "./session.ts";

export interface LinkOptions extends GraphOptions {
  /** False leaves out the library of an installed perl. */
  systemLib?: boolean;
  optimize?: boolean;
  callable?: boolean;
  specifiers?: Specifiers;
}

export interface Linked {
  /** The entry comes first. */
  modules: PrintedModule[];
  warnings: string[];
  /** For a .pm. */
  exports?: PackageInterface;
  javaScript: JavaScriptImport[];
  hasCompiler: boolean;
}

export interface LinkFailure {
  failure: { message: string; file: string; line: number };
}

function warningsOf({ omitted, compiler, loadFailure, entry }: Graph): string[] {
  const firstLine = (message: string): string => message.split("\n")[0];
  const warnings = [...omitted]
    .filter(([, reason]) => !reason.startsWith("Can't locate"))
    .map(([name, reason]) => `${name} is left out, and will fail to load: ${firstLine(reason)}`);
  if (loadFailure !== undefined)
    warnings.push(`${entry.path} died when the build loaded it to find its subs: ${firstLine(loadFailure)}`);
  if (compiler)
    warnings.push(
      `The compiler is linked for a string eval or a computed file name at ${compiler.pragmas.file} line ${compiler.line}.`,
    );
  return warnings;
}

/** Turns a program into ES modules. The library must be installed, and the runtime is of no use after. */
export function linkProgram(options: LinkOptions): Linked | LinkFailure {
  session.optimize = options.optimize ?? true;
  try {
    const graph = loadGraph(options);
    const library = !options.selfContained && { systemLib: options.systemLib ?? true };
    const modules = printModules(graph, { ...options, library });
    const { exports, javaScript, compiler } = graph;
    return { modules, warnings: warningsOf(graph), exports, javaScript, hasCompiler: compiler !== undefined };
  } catch (error) {
    if (!(error instanceof BuildFailure)) throw error;
    return { failure: { message: error.message, file: error.file, line: error.line } };
  }
}
