import { minor } from "../../emit/layout.ts";
// What the entry module does besides its own Perl: it brings in the rest of the program, and exports a package.

import type { JavaScriptImport } from "../../../runtime/interop/imports.ts";
import { STANDARD_FOLDER } from "../../../runtime/program/standard-modules.ts";
import * as b from "../../emit/builders.ts";
import { Names } from "../../ir/names.ts";
import type { Needs, Translated } from "../../pipeline.ts";
import type { PackageInterface } from "../exports/package-interface.ts";
import type { Graph } from "../graph/graph.ts";
import { withVariants } from "../graph/perl-file.ts";
import { portablePath } from "../graph/portable-paths.ts";

/** The parts of an ES module, as they are gathered. */
export class ModuleParts {
  private readonly imports: b.JsModuleItem[] = [];
  readonly body: b.JsModuleItem[] = [];
  readonly runtimeNames = new Set<string>();
  readonly names = new Names();

  /** `own` gives the specifier of one of our entry points, such as `runtime`. */
  constructor(readonly own: (entry: string) => string) {}

  addImport(item: b.JsModuleItem): void {
    this.imports.push(item);
  }

  importDefault(wanted: string, specifier: string): b.JsExpression {
    const name = this.names.take(wanted);
    this.addImport(b.importDefault(name, specifier));
    return b.id(name);
  }

  callRuntime(name: string, ...operands: b.JsExpression[]): b.JsExpression {
    this.runtimeNames.add(name);
    return b.call(b.id(name), ...operands);
  }

  perform(expression: b.JsExpression): void {
    this.body.push(b.statement(expression));
  }

  items(): b.JsModuleItem[] {
    return [b.importNames([...this.runtimeNames].sort(), this.own("runtime")), ...this.imports, ...this.body];
  }
}

export function needsOf({ entry, files, evals }: Graph): Needs[] {
  return [...withVariants([entry, ...files.values()]), ...evals].map(({ emitted }) => (emitted as Translated).needs);
}

export function linkNatives(parts: ModuleParts, graph: Graph): void {
  for (const name of graph.natives.keys()) {
    const stem = name.replace(/\.pm$/, "");
    const load = parts.importDefault(`load_${stem}`, parts.own(`runtime/modules/${stem}`));
    parts.body.push(minor(b.statement(parts.callRuntime("linkModule", b.literal(name), load))));
  }
  for (const name of graph.spent) parts.perform(parts.callRuntime("linkSpentPragma", b.literal(name)));
}

/** The variable that holds the namespace of an ES module that `use JS` names. */
function namespaceName(index: number): string {
  return `javaScript${index + 1}`;
}

/** Without `specifierFor`, the code around the module declares the namespaces. */
export function linkJavaScript(
  parts: ModuleParts,
  graph: Graph,
  specifierFor?: (imported: JavaScriptImport) => string,
): void {
  for (const [index, imported] of graph.javaScript.entries()) {
    const name = parts.names.take(namespaceName(index));
    if (specifierFor) parts.addImport(b.importNamespace(name, specifierFor(imported)));
    const importer = [graph.entry, ...graph.files.values()].find(({ path }) => path === imported.file);
    const file = importer ? portablePath(importer.path, importer.name) : imported.file;
    parts.perform(parts.callRuntime("linkJavaScript", b.literal(file), b.literal(imported.specifier), b.id(name)));
  }
}

/** With `library`, code compiled at run time can load any of our modules, and perhaps an installed perl's. */
export function linkCompiler(parts: ModuleParts, graph: Graph, library: false | { systemLib: boolean }): void {
  const install = (name: string, from: string, ...operands: b.JsExpression[]): void => {
    parts.addImport(b.importNames([parts.names.take(name)], parts.own(from)));
    parts.perform(b.call(b.id(name), ...operands));
  };
  if (graph.compiler) {
    install(library ? "installCompilerOnNode" : "installCompiler", "compiler");
    if (library) install("installLibrary", "library", b.object({ systemLib: b.literal(library.systemLib) }));
    return;
  }
  if (graph.trimmed?.natives.length) parts.perform(parts.callRuntime("leaveOutNatives"));
  if (needsOf(graph).some(({ everything }) => everything)) parts.perform(parts.callRuntime("predefineEverything"));
  if (graph.needs.length > 0) parts.perform(parts.callRuntime("withoutCompiler"));
}

/** This comes after the library has filled `@INC`. With `announces`, the use of an installed perl's modules is told of. */
export function linkFiles(parts: ModuleParts, graph: Graph, announces: boolean): void {
  const computes = graph.needs.some(({ kind }) => kind === "load" || kind === "eval");
  if (announces && graph.compiler) parts.perform(parts.callRuntime("announceFallbacks"));
  for (const [name, list] of graph.properties)
    parts.perform(parts.callRuntime("defineProperty", b.literal(name), b.array(list.map(b.literal))));
  if (graph.leftOut.size > 0) parts.perform(parts.callRuntime("leaveOut", b.array([...graph.leftOut].map(b.literal))));
  if (computes) parts.perform(parts.callRuntime("adviseOnMissing"));
  const looksAround = needsOf(graph).some(({ searchPath }) => searchPath);
  if (graph.carried.size === 0 && !looksAround) return;
  const contents = Array.from(graph.carried, ([path, { bytes }]) => b.array([b.literal(path), b.literal(bytes)]));
  parts.perform(parts.callRuntime("carryFiles", b.array(contents)));
}

/** FNV-1a */
function digestOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash >>> 0).toString(36);
}

/** A library may come to share its runtime. Our own modules are the runtime's. */
export function claimFiles(parts: ModuleParts, { entry, files }: Graph): void {
  const claimed = [entry, ...files.values()].filter(({ path }) => !path.startsWith(STANDARD_FOLDER));
  const digests = b.object(Object.fromEntries(claimed.map(({ name, source }) => [name, b.literal(digestOf(source))])));
  parts.perform(parts.callRuntime("claimFiles", b.literal(portablePath(entry.path, entry.name)), digests));
}

export function exportPackage(parts: ModuleParts, file: string, { name, subs, takesPairs }: PackageInterface): void {
  const flags = takesPairs ? [b.literal(true)] : [];
  parts.body.push(b.exportDefault(parts.callRuntime("importPackage", b.literal(file), b.literal(name), ...flags)));
  const exported = subs
    .filter(({ inherited }) => !inherited)
    .map((sub): [string, string] => [parts.names.take(sub.name, `${sub.name}Sub`), sub.name]);
  for (const [local, sub] of exported)
    parts.body.push(minor(b.declare("const", local, parts.callRuntime("exportedSub", b.literal(`${name}::${sub}`)))));
  if (exported.length > 0) parts.body.push(b.exportNames(exported));
}
