// Looks through a program that compiles for what will not work where it is to run.

import { moduleName } from "../../../runtime/program/module-files.ts";
import { flatten } from "../../analyze/arity.ts";
import { forEachChild, type Node } from "../../analyze/walk.ts";
import type { BuiltinCall, Located, Use } from "../../ast/index.ts";
import type { Translated } from "../../pipeline.ts";
import { type DynamicSite, loadedOperand } from "../graph/dynamic-sites.ts";
import type { Graph } from "../graph/graph.ts";
import { type PerlFile, sitesOf } from "../graph/perl-file.ts";
import { standInsLoadedBy } from "../graph/stand-ins.ts";
import { type Finding, finding, loadingProblem } from "./findings.ts";
import { inspectPosix } from "./posix.ts";
import { reachable } from "./reachability.ts";
import { CAUSES } from "./reasons.ts";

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

/** The modules that are there only to do what cannot be done are known by name. */
function inspectUse(node: Use, { browser }: Circumstances): Finding | undefined {
  const { module = "" } = node;
  return browser && /^(?:IPC::Open[23]|IO::Pipe)$/.test(module)
    ? finding("process-in-browser", "error", node, `A browser has no processes for ${module}`)
    : inspectPosix(node, node, browser);
}

/** A file that is loaded under `eval` is optional, so its absence is no fault. */
function inspectLoad(name: string, site: Located, guarded: boolean, { graph }: Circumstances): Finding | undefined {
  const warning = (code: Finding["code"], message: string): Finding => finding(code, "warning", site, message);
  if (graph.leftOut.has(name)) return warning("left-out", `${name} is left out`);
  const file = graph.files.get(name);
  const lacksStandIn = file && !file.seenLoading && standInsLoadedBy(file, true).some((one) => graph.omitted.has(one));
  const reason = lacksStandIn ? "needs XS" : graph.omitted.get(name);
  if (reason === undefined) return undefined;
  const code = loadingProblem(reason);
  if (!code) return warning("broken-module", `${name} does not compile: ${reason.split("\n")[0].replace(/\.$/, "")}`);
  const [missing] = /^Can't locate \S+/.exec(reason) ?? [`Can't locate ${name}`];
  return guarded ? undefined : warning(code, code === "xs-module" ? `${name} needs XS` : missing);
}

function inspectDynamic(site: DynamicSite, { graph, includes }: Circumstances): Finding | undefined {
  const { kind, at } = site;
  if (kind === "load")
    return includes ? undefined : finding("computed-require", "warning", at, "The name of this file is computed");
  // It is not the reason for a compiler that is there anyway.
  const isKnown = graph.foreseen.has(site) || (site.text !== undefined && graph.compiler && graph.compiler.at !== at);
  if (isKnown || !graph.needs.some((need) => need.at === at)) return undefined;
  if (graph.compiler)
    return finding(
      kind === "eval" ? "string-eval" : "needs-compiler",
      "warning",
      at,
      `The compiler is linked for ${CAUSES[kind]}`,
    );
  if (graph.reached.has(`${at.pragmas.file}:${at.line}`)) return undefined;
  return finding("unforeseen", "warning", at, `There is no compiler for ${CAUSES[kind]}`);
}

function inspectFile(file: PerlFile, uncalled: Set<Node>, circumstances: Circumstances): Finding[] {
  const findings: (Finding | undefined)[] = [];
  const dynamic = new Map(sitesOf(file).map((site) => [site.node, site]));
  const visit = (node: Node, outer: Located, guarded: boolean): void => {
    if (uncalled.has(node)) return;
    const site = "pragmas" in node ? node : outer;
    const [unknown, loaded] = [dynamic.get(node), loadedOperand(node)];
    if (unknown) findings.push(inspectDynamic(unknown, circumstances));
    else if (loaded?.kind === "String")
      findings.push(inspectLoad(loaded.value, site, guarded || node.kind !== "Require", circumstances));
    else if (node.kind === "Builtin") findings.push(inspectCall(node, site, file, circumstances));
    else if (node.kind === "Use") findings.push(inspectUse(node, circumstances));
    forEachChild(node, (child) => visit(child, site, guarded || node.kind === "EvalBlock" || node.kind === "Try"));
  };
  visit(file.unit.body, file.compilation.code.start, false);
  return findings.filter((found) => found !== undefined);
}

/** A library is full of paths that a given program never takes, so what it may reach there is only warned of. */
export function findingsOf(graph: Graph, browser: boolean, includes: boolean): Finding[] {
  const { loaded, uncalled } = reachable(graph);
  const inspect = (file: PerlFile): Finding[] => inspectFile(file, uncalled, { graph, browser, includes });
  const inLibrary = (file: PerlFile): Finding[] =>
    inspect(file).map((found) => ({ ...found, severity: "warning", module: moduleName(file.name) }));
  return [
    ...loaded.filter(graph.isOwn).flatMap(inspect),
    ...loaded.filter((file) => !graph.isOwn(file)).flatMap(inLibrary),
  ];
}
