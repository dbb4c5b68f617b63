import type { JavaScriptImport } from "../../runtime/interop/imports.ts";
import type { OptionalPart } from "../../runtime/values/optional-parts.ts";
import { failureFrom } from "./compile-time/build-failure.ts";
import type { Session } from "./compile-time/session.ts";
import { Starved } from "./compile-time/time-limit.ts";
import type { PackageInterface } from "./exports/package-interface.ts";
import { byModule, describeAlike, describeFinding, type Finding, failureFindings } from "./findings/findings.ts";
import { findingsOf } from "./findings/inspection.ts";
import { CAUSES, explain } from "./findings/reasons.ts";
import { type Graph, type GraphOptions, loadGraph } from "./graph/graph.ts";
import { mayCallImport } from "./graph/import-calls.ts";
import { absentParts, isPartName } from "./graph/parts.ts";
import { type PrintedModule, printModules, type Specifiers, wantsLauncher } from "./output/modules.ts";

export interface LinkOptions extends GraphOptions {
  /** False leaves out the library of an installed perl. */
  systemLib?: boolean;
  optimize?: boolean;
  specifiers?: Specifiers;
  /** Modules or files, or `compiler`, whose presence is to be explained. */
  why?: string[];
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
  wantsLauncher: boolean;
  mayCallImport: boolean;
  /** It has the `JS` module. */
  reachesHost: boolean;
  absentParts: OptionalPart[];
  /** The bare names of the subs in TypeScript that it has no use for. */
  unwantedSubs: string[];
  /** The files that go along as they are: the path in the built program, the size, and the path here. */
  carried: [path: string, bytes: number, origin: string][];
  /** For each of `why`, the steps that brought it in. */
  reasons: string[][];
}

export interface LinkFailure {
  failure: { message: string; file: string; line: number };
  findings: Finding[];
  /** Time ran out only because the machine was busy. */
  starved: boolean;
}

function warningsOf({ compiler, remarks }: Graph, findings: Finding[]): string[] {
  // One string eval costs as much as many, so of the user's own only the first place that needs the compiler is named.
  const own = findings.filter(({ code, module }) => !module && code !== "string-eval" && code !== "needs-compiler");
  const inModules = Array.from(
    byModule(findings),
    ([name, groups]) => `In ${name}: ${groups.map(describeAlike).join("; ")}.`,
  );
  const { kind, at } = compiler ?? {};
  const linked =
    kind && at ? [`The compiler is linked for ${CAUSES[kind]} at ${at.pragmas.file} line ${at.line}.`] : [];
  return [...own.map(describeFinding), ...inModules, ...remarks, ...linked];
}

/** Turns a program into ES modules. The library must be installed, and the runtime is of no use after. */
export function linkProgram(session: Session, options: LinkOptions): Linked | LinkFailure {
  session.optimize = options.optimize ?? true;
  try {
    const include = options.include?.filter((name) => !isPartName(name));
    const graph = loadGraph(session, { ...options, include });
    const library = !options.selfContained && { systemLib: options.systemLib ?? true };
    const modules = printModules(graph, { ...options, library });
    const { exports, javaScript, compiler } = graph;
    const findings = findingsOf(graph, options.selfContained === true, Boolean(include?.length));
    return {
      modules,
      findings,
      warnings: warningsOf(graph, findings),
      exports,
      javaScript,
      hasCompiler: compiler !== undefined,
      wantsLauncher: wantsLauncher(graph),
      reachesHost: graph.natives.has("JS.pm"),
      absentParts: options.selfContained ? absentParts(graph, options.include ?? []) : [],
      unwantedSubs: graph.trimmed?.natives ?? [],
      mayCallImport: mayCallImport(graph),
      carried: Array.from(graph.carried, ([path, { bytes, origin }]) => [path, bytes.length, origin]),
      reasons: (options.why ?? []).map((name) => explain(name, graph)),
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
