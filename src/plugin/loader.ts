// What the bundler plugins and Node's hooks share: Perl files as ES modules.

import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { bundleFactory } from "../api/bundle.ts";
import { compileResult, isOwnPath, withInlineMap, withMap, withSources } from "../api/compiled.ts";
import { SCRIPT_DECLARATIONS } from "../api/declarations/module.ts";
import { respelled } from "../api/javascript-imports.ts";
import { filesRead, linkFile } from "../api/link-file.ts";
import type { SearchOptions } from "../api/options.ts";
import type { CompiledModule, SourceMap } from "../api/results.ts";
import type { PrintedModule } from "../link/output/modules.ts";
import { IN_WORKER, nodeClient, WORKER_ENTRY, webClient, webEntry, workerDeclarations } from "./worker/modules.ts";

export interface PluginOptions extends SearchOptions {
  /** Writes `Name.d.pm.ts` or `name.d.pl.ts` beside each Perl file that JavaScript imports. */
  types?: boolean;
}

export interface Loaded {
  code: string;
  map?: SourceMap;
  /** The Perl files that it was made from. */
  files: string[];
  warnings: string[];
  /** The names that it exports. */
  names?: string[];
}

/** Marks the module that holds one Perl file's code, as opposed to the one that JavaScript imports. */
export const UNIT = /[?&]perl-unit=(\w+)/;
export const PERL_MODULE = /\.p[lm](\?(import|worker|[tv]=\w+|perl-unit=\w+)(&.*)?)?$/;

export function ownFile(name: string): string {
  return fileURLToPath(new URL(name, import.meta.url));
}

function urlOf(path: string): string {
  return pathToFileURL(path).href;
}

function asDataUrl(printed: PrintedModule): string {
  const { code, map } = withFullPaths(withMap(printed));
  // The name keeps the URL, which is the whole text, out of stack traces.
  const named = `${code}//# sourceURL=${urlOf(resolve(map.sources[0]))}?perl-unit\n`;
  return `data:text/javascript;base64,${Buffer.from(withInlineMap(named, map)).toString("base64")}`;
}

/** Paths in built code are relative, so that it holds nothing of the machine that built it. */
function relativePath(path: string): string {
  return relative(".", path).replaceAll("\\", "/") || ".";
}

function withFullPaths(module: CompiledModule): CompiledModule {
  return withSources(module, resolve);
}

/** An unchanged file is left alone, so that no watcher starts again. */
function writeDeclarations(path: string, text: string, query = ""): void {
  const file = path.replace(/\.(p[lm])$/, `.d.$1${query}.ts`);
  if (!existsSync(file) || readFileSync(file, "utf8") !== text) writeFileSync(file, text);
}

export class PerlLoader {
  /** By a digest of their text, so that imports which load the same Perl file share one module. */
  private readonly units = new Map<string, CompiledModule>();

  /** `spell` gives the specifier of a file. */
  constructor(
    private readonly options: PluginOptions,
    private readonly target: "node" | "browser",
    private readonly spell: (path: string) => string,
  ) {}

  /** `id` is an absolute path, perhaps with a query. `underNode` says which kind of worker `?worker` starts. */
  async load(id: string, underNode = this.target === "node"): Promise<Loaded> {
    const path = id.replace(/\?[^/]*$/, "");
    const loaded = this.loadAtOnce(id, false, underNode);
    if (loaded) return loaded;
    const script = await this.loadScript(path);
    return IN_WORKER.test(id) ? this.inWorker(path, script, underNode) : script;
  }

  /** Undefined for a script, which takes a wait. With `alone`, Node can load it without hooks. */
  loadAtOnce(id: string, alone: boolean, underNode = this.target === "node"): Loaded | undefined {
    const path = id.replace(/\?[^/]*$/, "");
    const [, digest] = UNIT.exec(id) ?? [];
    if (digest !== undefined) return this.loadUnit(path, digest);
    if (WORKER_ENTRY.test(id)) {
      const code = webEntry(this.spell(ownFile("worker-server.js")), this.spell(id.replace(WORKER_ENTRY, "")));
      return { code, files: [], warnings: [] };
    }
    if (!path.endsWith(".pm")) return undefined;
    if (IN_WORKER.test(id)) return this.inWorker(path, this.loadModule(path, underNode), underNode);
    return this.loadModule(path, alone);
  }

  private loadUnit(path: string, digest: string): Loaded {
    const unit = this.units.get(digest);
    if (!unit) throw new Error(`${path} was asked for before the Perl module that uses it. Clear the bundler's cache.`);
    return { ...unit, files: [], warnings: [] };
  }

  private inWorker(path: string, { code, map, files, warnings, names = [] }: Loaded, underNode: boolean): Loaded {
    // TypeScript takes the query for part of the extension. Windows allows no such name.
    if (this.options.types && process.platform !== "win32")
      writeDeclarations(path, workerDeclarations(names, basename(path)), "?worker");
    const client = this.spell(ownFile("worker-client.js"));
    if (!underNode) return { code: webClient(names, client, basename(path)), files, warnings: [] };
    const module = { path, code: map ? withInlineMap(code, map) : code };
    return { code: nodeClient(names, client, urlOf(ownFile("worker-thread.js")), module), files, warnings };
  }

  private keepUnit(printed: PrintedModule): string {
    const unit = withFullPaths(withMap(printed));
    const digest = createHash("sha256").update(printed.code).update(printed.source).digest("hex").slice(0, 16);
    this.units.set(digest, unit);
    // Every tool can resolve a file that exists. One stands in for all our own Perl modules.
    const file = isOwnPath(printed.path) ? ownFile("standard.pm") : unit.map.sources[0];
    return `${this.spell(file)}?perl-unit=${digest}`;
  }

  private loadModule(path: string, alone: boolean): Loaded {
    const spell = alone ? urlOf : this.spell;
    const linked = linkFile(relativePath(path), undefined, {
      ...this.options,
      lib: this.options.lib?.map(relativePath),
      target: this.target,
      // Node's loader runs where the modules are.
      guesses: this.target === "browser",
      specifiers: {
        own: (entry) => spell(ownFile(entry === "runtime" ? "runtime/index.js" : `${entry}.js`)),
        javaScript: (imported) => respelled(imported, spell),
        unit: (printed) => (alone ? asDataUrl(printed) : this.keepUnit(printed)),
      },
    });
    const { declarations = "", warnings, ...entry } = compileResult({ ...linked, modules: [linked.modules[0]] });
    if (this.options.types) writeDeclarations(path, declarations);
    const subs = linked.exports?.subs.filter(({ inherited }) => !inherited) ?? [];
    // A bundler that loads a unit again must load this again first.
    const files = [...filesRead(linked), ownFile("standard.pm")];
    return { ...withFullPaths(entry), files, warnings, names: ["default", ...subs.map(({ name }) => name)] };
  }

  private async loadScript(path: string): Promise<Loaded> {
    const lib = [...(this.options.lib ?? []), dirname(path)].map(relativePath);
    const linked = linkFile(relativePath(path), undefined, { ...this.options, lib, target: "browser", callable: true });
    const { dependencies, warnings, ...entry } = compileResult(linked);
    const imports = linked.javaScript.map((imported) => respelled(imported, this.spell));
    if (this.options.types) writeDeclarations(path, SCRIPT_DECLARATIONS);
    const { code, map } = await bundleFactory([entry, ...dependencies].map(withFullPaths), path, imports);
    return { code, map, files: filesRead(linked), warnings, names: ["default"] };
  }
}
