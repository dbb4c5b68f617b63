import { FORMAT } from "../../runtime/program/units.ts";
import * as b from "../emit/builders.ts";
import type { Emitted } from "../emit/index.ts";
import { type Mapping, print } from "../emit/print.ts";
import type { Graph, PerlFile } from "./graph.ts";
import { session } from "./session.ts";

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

export interface ModuleOptions {
  /** False for a module, which only registers itself when it is imported. */
  main: boolean;
  /** Whether code compiled at run time can load any of our modules, and an installed perl's. */
  library: false | { systemLib: boolean };
}

function fileNamesFor(graph: Graph): Map<PerlFile, string> {
  const taken = new Set<string>();
  const names = new Map<PerlFile, string>();
  for (const file of [graph.entry, ...graph.files.values()]) {
    const relative = file === graph.entry || file.name.startsWith("/") ? file.name.replace(/.*\//s, "") : file.name;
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
function specifier(fileName: string): string {
  return `./${fileName.replace(/[^\w./-]/g, (byte) => `%${byte.charCodeAt(0).toString(16).padStart(2, "0")}`)}`;
}

interface Prelude {
  imports: b.JsModuleItem[];
  statements: b.JsStatement[];
  /** What the statements use of the runtime. */
  names: string[];
}

/** What the entry module does besides its own Perl: it brings in the rest of the program. */
function entryPrelude(
  graph: Graph,
  fileNames: Map<PerlFile, string>,
  emitted: Emitted[],
  options: ModuleOptions,
): Prelude {
  const prelude: Prelude = { imports: [], statements: [], names: [] };
  const run = (name: string, from: string | undefined, ...operands: b.JsExpression[]): void => {
    if (from) prelude.imports.push(b.importNames([name], from));
    else prelude.names.push(name);
    prelude.statements.push(b.statement(b.call(b.id(name), ...operands)));
  };
  for (const name of graph.natives.keys()) {
    const stem = name.replace(/\.pm$/, "");
    const local = `load_${stem.replace(/\W/g, "_")}`;
    prelude.imports.push(b.importDefault(local, `pl2js/runtime/modules/${stem}`));
    run("linkModule", undefined, b.literal(name), b.id(local));
  }
  for (const file of graph.files.values())
    prelude.imports.push(b.importNames([], specifier(fileNames.get(file) as string)));
  if (emitted.some(({ needs }) => needs.compiler)) {
    run("installCompiler", "pl2js/compiler");
    if (options.library)
      run("installLibrary", "pl2js/library", b.object({ systemLib: b.literal(options.library.systemLib) }));
  } else if (emitted.some(({ needs }) => needs.everything)) run("predefineEverything", undefined);
  return prelude;
}

export function printModules(graph: Graph, options: ModuleOptions): PrintedModule[] {
  const fileNames = fileNamesFor(graph);
  const all = [...fileNames.keys()].map((file) => file.emitted as Emitted);
  const thread = session.signals || all.some(({ needs }) => needs.deepStack || needs.compiler);
  return [...fileNames].map(([file, fileName]) => {
    const { statements, imports } = file.emitted as Emitted;
    const isEntry = file === graph.entry;
    const prelude = isEntry ? entryPrelude(graph, fileNames, all, options) : { imports: [], statements: [], names: [] };
    const starter = isEntry && options.main ? "runScript" : "defineFile";
    const about = b.object({
      format: b.literal(FORMAT),
      path: b.literal(file.path),
      ...(starter === "runScript"
        ? {
            url: b.importMeta("url"),
            thread: b.literal(thread),
            loops: all.some(({ needs }) => needs.loops) ? b.literal(true) : undefined,
          }
        : { names: b.array([b.literal(file.name)]) }),
    });
    const names = [...new Set([...imports, ...prelude.names, starter])].sort();
    const start = b.statement(b.call(b.id(starter), about, b.arrow([], statements)));
    const mappings: Mapping[] = [];
    const code = print(
      [b.importNames(names, "pl2js/runtime"), ...prelude.imports, ...prelude.statements, start],
      mappings,
    );
    return { fileName, code, mappings, path: file.path, source: file.unit.text };
  });
}
