import { isAbsolute, withSlashes } from "../../../runtime/host/paths.ts";
import type { JavaScriptImport } from "../../../runtime/interop/imports.ts";
import { FORMAT } from "../../../runtime/program/units.ts";
import * as b from "../../emit/builders.ts";
import { type Mapping, print } from "../../emit/print.ts";
import type { Translated } from "../../pipeline.ts";
import { LARGE } from "../compile-time/compiler-mode.ts";
import { mayFillHeap } from "../compile-time/heap-growth.ts";
import type { Graph } from "../graph/graph.ts";
import { dependsOnHome } from "../graph/homes.ts";
import { homeOf, type PerlFile, withVariants } from "../graph/perl-file.ts";
import { amongModules, portablePath } from "../graph/portable-paths.ts";
import { PosixNeed, posixNeedIn } from "../graph/posix-needs.ts";
import {
  claimFiles,
  exportPackage,
  linkCompiler,
  linkFiles,
  linkJavaScript,
  linkNatives,
  ModuleParts,
  needsOf,
} from "./entry.ts";
import { linkEvals } from "./evals.ts";

/** One Perl file as an ES module. */
export interface PrintedModule {
  /** Relative to the output folder. */
  fileName: string;
  code: string;
  mappings: Mapping[];
  /** The Perl file's path and text, as bytes. */
  path: string;
  source: string;
}

/** How the modules name what they import. */
export interface Specifiers {
  /** For one of our entry points, such as `runtime`. */
  own?(entry: string): string;
  javaScript?(imported: JavaScriptImport): string;
  /**
   * For a bundler, which is given the modules one by one. A .pm's own code then stands apart from its exports too, so
   * that others can share it. Each exports the function that registers it, since a bundler may drop a bare import.
   */
  unit?(module: PrintedModule): string;
}

export interface ModuleOptions {
  /** A script exports a function that runs it. The code around it declares what `use JS` imports. */
  callable?: boolean;
  /** Whether code compiled at run time can load any of our modules, and an installed perl's. */
  library: false | { systemLib: boolean };
  specifiers?: Specifiers;
}

function fileNamesFor(graph: Graph): Map<PerlFile, string> {
  const taken = new Set<string>();
  const names = new Map<PerlFile, string>();
  for (const file of [graph.entry, ...graph.files.values()]) {
    const spelled = withSlashes(file.name);
    const relative = file === graph.entry || isAbsolute(spelled) ? spelled.replace(/.*\//s, "") : spelled;
    const stem = relative
      .replace(/\.(pl|pm|t)$/, "")
      .split("/")
      .filter((part) => !/^\.{0,2}$/.test(part))
      .join("/");
    let name = stem;
    for (let suffix = 2; taken.has(name.toLowerCase()); suffix++) name = `${stem}-${suffix}`;
    taken.add(name.toLowerCase());
    names.set(file, `${name}.mjs`);
  }
  return names;
}

/** A name as a relative URL, in which its bytes are UTF-8 and `#`, `?` and `%` are text. */
function relativeUrl(fileName: string): string {
  return `./${fileName.replace(/[^\w./-]/g, (byte) => `%${byte.charCodeAt(0).toString(16).padStart(2, "0")}`)}`;
}

/** The call that hands a file's code to the runtime. */
function handOver(
  parts: ModuleParts,
  starter: string,
  { name, path, emitted }: PerlFile,
  about: Record<string, b.JsExpression | undefined> = {},
): b.JsExpression {
  const { statements, imports } = emitted as Translated;
  for (const imported of imports) parts.runtimeNames.add(imported);
  const header = b.object({ format: b.literal(FORMAT), path: b.literal(portablePath(path, name)), ...about });
  return parts.callRuntime(starter, header, b.arrow([], statements));
}

/** A file that depends on its home says so, and gives a program that has the compiler its source for any other. */
function registration(parts: ModuleParts, file: PerlFile, { entry, compiler }: Graph): b.JsExpression {
  // A file of a share folder is asked for by its full path, which in the built program is among our modules.
  const isShared = isAbsolute(file.name) && withSlashes(file.name).includes("/auto/share/");
  const names = b.array([b.literal(isShared ? amongModules(file.name) : file.name)]);
  if (file === entry || !dependsOnHome(file.unit)) return handOver(parts, "defineFile", file, { names });
  const needsSource = compiler !== undefined && !(file.preloaded && file.name.endsWith(".pm"));
  return b.sequence(
    withVariants([file]).map((variant) => {
      const source = variant === file && needsSource ? b.literal(file.source) : undefined;
      return handOver(parts, "defineFile", variant, { names, home: b.literal(homeOf(variant)), source });
    }),
  );
}

/** A thread gives a deep stack, signals and a clean end to a full heap. A program that uses JavaScript stays in the thread that loads it. */
function wantsThread(graph: Graph): boolean {
  const { entry, natives, compiler } = graph;
  return (
    !natives.has("JS.pm") &&
    (entry.compilation.session.signals ||
      compiler !== undefined ||
      needsOf(graph).some(({ deepStack }) => deepStack) ||
      [entry, ...graph.files.values()].some(({ unit }) => mayFillHeap(unit.body)))
  );
}

function isLarge({ entry, files }: Graph): boolean {
  return [entry, ...files.values()].reduce((sum, { source }) => sum + source.length, 0) >= LARGE;
}

/** Whether parsing a bundle again in its thread would take longer than reading it from the cache. */
export function wantsLauncher(graph: Graph): boolean {
  return !graph.exports && (graph.compiler !== undefined || isLarge(graph)) && wantsThread(graph);
}

function launchSettings(graph: Graph): Record<string, b.JsExpression | undefined> {
  return {
    url: b.importMeta("url"),
    thread: b.literal(wantsThread(graph)),
    loops: needsOf(graph).some(({ loops }) => loops) ? b.literal(true) : undefined,
    large: isLarge(graph) ? b.literal(true) : undefined,
  };
}

/** The entry comes first. */
export function printModules(graph: Graph, { callable, library, specifiers = {} }: ModuleOptions): PrintedModule[] {
  const { own = (name) => `pl2js/${name}`, javaScript = ({ specifier }) => specifier, unit } = specifiers;
  const { entry, exports } = graph;
  const fileNames = fileNamesFor(graph);
  const printed = (file: PerlFile, parts: ModuleParts): PrintedModule => {
    const mappings: Mapping[] = [];
    const code = print(parts.items(), mappings);
    return { fileName: fileNames.get(file) as string, code, mappings, path: file.path, source: file.unit.text };
  };

  const main = new ModuleParts(own);
  linkNatives(main, graph);
  const others = [...graph.files.values(), ...(unit && exports ? [entry] : [])].map((file) => {
    const parts = new ModuleParts(own);
    const register = registration(parts, file, graph);
    parts.body.push(unit ? b.exportDefault(b.arrow([], register)) : b.statement(register));
    const module = printed(file, parts);
    if (unit) main.perform(b.call(main.importDefault(`define_${module.fileName.slice(0, -4)}`, unit(module))));
    else main.addImport(b.importNames([], relativeUrl(module.fileName)));
    return module;
  });
  linkJavaScript(main, graph, callable ? undefined : javaScript);
  linkCompiler(main, graph, library);
  const need = posixNeedIn(graph);
  if (need > PosixNeed.none) main.perform(main.callRuntime("linkPosixHost", b.literal(!exports && !callable)));
  linkEvals(main, graph);
  // Node's loader compiles afresh on each machine, so that it lacks nothing.
  linkFiles(main, graph, library !== false && library.systemLib && !unit);
  if (exports) {
    if (!unit) main.perform(registration(main, entry, graph));
    claimFiles(main, graph);
    exportPackage(main, entry.name, exports);
  } else if (callable) main.body.push(b.exportDefault(handOver(main, "callableScript", entry)));
  else main.perform(handOver(main, "runScript", entry, launchSettings(graph)));
  return [printed(entry, main), ...others];
}
