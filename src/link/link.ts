import type { JavaScriptImport } from "../../runtime/interop/imports.ts";
import { failureFrom } from "./compile-time/build-failure.ts";
import type { Session } from "./compile-time/session.ts";
import { Starved } from "./compile-time/time-limit.ts";
import { describeFinding, type Finding, failureFindings } from "./findings/findings.ts";
import { findingsOf } from "./findings/inspection.ts";
import { type Graph, type GraphOptions, loadGraph } from "./graph/graph.ts";
import type { PackageInterface } from "./graph/package-interface.ts";
import { type PrintedModule, printModules, type Specifiers } from "./output/modules.ts";

export interface LinkOptions extends GraphOptions {
  /** False leaves out the library of an installed perl. */
  systemLib?: boolean;
  optimize?: boolean;
  specifiers?: Specifiers;
}

export interface Linked {
  /** The entry comes first. */
  modules: PrintedModule[];
  findings: Finding[];
  /** The findings in words, and what else the build has to say. */
  warnings: string[];
  /** For a .pm. */
  exports?: PackageInterface;
  javaScript: JavaScriptImport[];
  hasCompiler: boolean;
}

export interface LinkFailure {
  failure: { message: string; file: string; line: number };
  findings: Finding[];
  /** Time ran out only because the machine was busy. */
  starved: boolean;
}

function warningsOf({ compiler, loadFailure, entry }: Graph, findings: Finding[]): string[] {
  // One string eval costs as much as many, so only the first place that needs the compiler is named.
  const warnings = findings.filter(({ code }) => code !== "string-eval").map(describeFinding);
  if (loadFailure !== undefined)
    warnings.push(`${entry.path} died when the build loaded it to find its subs: ${loadFailure.split("\n")[0]}`);
  if (compiler)
    warnings.push(
      `The compiler is linked for a string eval or a computed file name at ${compiler.pragmas.file} line ${compiler.line}.`,
    );
  return warnings;
}

/** Turns a program into ES modules. The library must be installed, and the runtime is of no use after. */
export function linkProgram(session: Session, options: LinkOptions): Linked | LinkFailure {
  session.optimize = options.optimize ?? true;
  try {
    const graph = loadGraph(session, options);
    const library = !options.selfContained && { systemLib: options.systemLib ?? true };
    const modules = printModules(graph, { ...options, library });
    const { exports, javaScript, compiler } = graph;
    const findings = findingsOf(graph, options.selfContained === true, Boolean(options.include?.length));
    return {
      modules,
      findings,
      warnings: warningsOf(graph, findings),
      exports,
      javaScript,
      hasCompiler: compiler !== undefined,
    };
  } catch (thrown) {
    const error = failureFrom(thrown, options.path);
    return {
      failure: { message: error.message, file: error.file, line: error.line },
      findings: failureFindings(error),
      starved: error instanceof Starved,
    };
  }
}
