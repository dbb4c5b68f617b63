// Looks through a program that compiles for what will not work where it is to run.

import { flatten } from "../../analyze/arity.ts";
import { forEachChild, type Node } from "../../analyze/walk.ts";
import type { BuiltinCall, Located, Use } from "../../ast/index.ts";
import type { Translated } from "../../pipeline.ts";
import type { Graph } from "../graph/graph.ts";
import type { PerlFile } from "../graph/perl-file.ts";
import { type Finding, finding, loadingProblem } from "./findings.ts";
import { inspectPosix } from "./posix.ts";

const STARTS_PROCESS = new Set(["system", "exec", "readpipe", "pipe"]);

/** The mode of an `open` that goes through a pipe, as far as it is spelled out. */
function pipeMode({ name, arguments: operands }: BuiltinCall): string | undefined {
  const mode = name === "open" ? flatten(operands)[1] : undefined;
  const parts = mode?.kind === "Interpolation" ? mode.parts : mode ? [mode] : [];
  const text = parts
    .map((part) => (part.kind === "String" ? part.value : "?"))
    .join("")
    .trim();
  return /^\||\|(:.*)?$/.test(text) ? text : undefined;
}

interface Circumstances {
  graph: Graph;
  browser: boolean;
  /** Computed names are taken care of. */
  includes: boolean;
}

function inspectCall(
  node: BuiltinCall,
  site: Located,
  file: PerlFile,
  { browser }: Circumstances,
): Finding | undefined {
  const { name } = node;
  const pipe = pipeMode(node);
  const needsHost = inspectPosix(node, site, browser);
  if (needsHost) return needsHost;
  if ((file.emitted as Translated).needs.unsupported.has(name))
    return finding("unsupported-function", "error", site, `The ${name} function is not supported`);
  if (!browser || !(STARTS_PROCESS.has(name) || pipe)) return undefined;
  const what = name === "readpipe" ? "backticks" : name;
  return finding("process-in-browser", "error", site, `A browser has no processes for ${what}`);
}

/** Library code is not reported on, so the modules that are there only to do what cannot be done are known by name. */
function inspectUse(node: Use, { browser }: Circumstances): Finding | undefined {
  const { module = "" } = node;
  return browser && /^(?:IPC::Open[23]|IO::Pipe)$/.test(module)
    ? finding("process-in-browser", "error", node, `A browser has no processes for ${module}`)
    : inspectPosix(node, node, browser);
}

/** A file that is loaded under `eval` is optional, so its absence is no fault. */
function inspectLoad(
  operand: Node,
  site: Located,
  guarded: boolean,
  { graph, includes }: Circumstances,
): Finding | undefined {
  if (operand.kind === "Number" || operand.kind === "Version") return undefined;
  const warning = (code: Finding["code"], message: string): Finding => finding(code, "warning", site, message);
  if (operand.kind !== "String") {
    if (includes) return undefined;
    return warning("computed-require", "The name of this file is computed, so a build cannot take it along");
  }
  const name = operand.value;
  const reason = graph.omitted.get(name);
  if (reason === undefined) return undefined;
  const code = loadingProblem(reason);
  if (!code) return warning("broken-module", `${name} does not compile: ${reason.split("\n")[0].replace(/\.$/, "")}`);
  return guarded ? undefined : warning(code, code === "xs-module" ? `${name} needs XS` : `Can't locate ${name}`);
}

function inspectFile(file: PerlFile, circumstances: Circumstances): Finding[] {
  const findings: (Finding | undefined)[] = [];
  const visit = (node: Node, outer: Located, guarded: boolean): void => {
    const site = "pragmas" in node ? node : outer;
    if (node.kind === "Builtin")
      findings.push(
        node.name === "do"
          ? inspectLoad(node.arguments[0], site, true, circumstances)
          : inspectCall(node, site, file, circumstances),
      );
    else if (node.kind === "Use") findings.push(inspectUse(node, circumstances));
    else if (node.kind === "Require") findings.push(inspectLoad(node.operand, site, guarded, circumstances));
    else if (node.kind === "EvalString")
      findings.push(finding("string-eval", "warning", site, "The compiler is linked for a string eval"));
    forEachChild(node, (child) => visit(child, site, guarded || node.kind === "EvalBlock" || node.kind === "Try"));
  };
  visit(file.unit.body, file.compilation.code.start, false);
  return findings.filter((found) => found !== undefined);
}

/** Of the user's own files. A library is full of paths that a given program never takes. */
export function findingsOf(graph: Graph, browser: boolean, includes: boolean): Finding[] {
  const isInLibrary = ({ path }: PerlFile): boolean =>
    graph.libraryFolders.some((folder) => path.startsWith(`${folder}/`));
  const own = [graph.entry, ...[...graph.files.values()].filter((file) => !isInLibrary(file))];
  return own.flatMap((file) => inspectFile(file, { graph, browser, includes }));
}
