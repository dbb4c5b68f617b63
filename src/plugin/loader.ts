// What the bundler plugins and Node's hooks share: Perl files as ES modules.

import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { bundleFactory } from "../api/bundle.ts";
import { compileResult, isOwnPath, withMap, withSources } from "../api/compiled.ts";
import { SCRIPT_DECLARATIONS } from "../api/declarations.ts";
import { respelled } from "../api/javascript-imports.ts";
import { filesRead, linkFile } from "../api/link-file.ts";
import type { SearchOptions } from "../api/options.ts";
import type { CompiledModule, SourceMap } from "../api/results.ts";
import type { PrintedModule } from "../link/output/modules.ts";

export interface PluginOptions extends SearchOptions {
  /** Writes `Name.d.pm.ts` or `name.d.pl.ts` beside each Perl file that JavaScript imports. */
  types?: boolean;
}

export interface Loaded {
  code: string;
  map: SourceMap;
  /** The Perl files that it was made from. */
  files: string[];
  warnings: string[];
}

/** Marks the module that holds one Perl file's code, as opposed to the one that JavaScript imports. */
export const UNIT = /[?&]perl-unit=(\w+)/;
export const PERL_MODULE = /\.p[lm](\?(import|[tv]=\w+|perl-unit=\w+)(&.*)?)?$/;

function ownFile(name: string): string {
  return fileURLToPath(new URL(name, import.meta.url));
}

/** Paths in built code are relative, so that it holds nothing of the machine that built it. */
function relativePath(path: string): string {
  return relative(".", path).replaceAll("\\", "/") || ".";
}

function withFullPaths(module: CompiledModule): CompiledModule {
  return withSources(module, resolve);
}

/** An unchanged file is left alone, so that no watcher starts again. */
function writeDeclarations(path: string, text: string): void {
  const file = path.replace(/\.(p[lm])$/, ".d.$1.ts");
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

  /** `id` is an absolute path, perhaps with a query. */
  async load(id: string): Promise<Loaded> {
    const [, digest] = UNIT.exec(id) ?? [];
    const path = id.replace(/\?[^/]*$/, "");
    if (digest === undefined) return path.endsWith(".pm") ? this.loadModule(path) : this.loadScript(path);
    const unit = this.units.get(digest);
    if (!unit) throw new Error(`${path} was asked for before the Perl module that uses it. Clear the bundler's cache.`);
    return { ...unit, files: [], warnings: [] };
  }

  private keepUnit(printed: PrintedModule): string {
    const unit = withFullPaths(withMap(printed));
    const digest = createHash("sha256").update(printed.code).update(printed.source).digest("hex").slice(0, 16);
    this.units.set(digest, unit);
    // Every tool can resolve a file that exists. One stands in for all our own Perl modules.
    const file = isOwnPath(printed.path) ? ownFile("standard.pm") : unit.map.sources[0];
    return `${this.spell(file)}?perl-unit=${digest}`;
  }

  private loadModule(path: string): Loaded {
    const linked = linkFile(relativePath(path), undefined, {
      ...this.options,
      lib: this.options.lib?.map(relativePath),
      target: this.target,
      specifiers: {
        own: (entry) => this.spell(ownFile(entry === "runtime" ? "runtime/index.js" : `${entry}.js`)),
        javaScript: (imported) => respelled(imported, this.spell),
        unit: (printed) => this.keepUnit(printed),
      },
    });
    const { declarations = "", warnings, ...entry } = compileResult({ ...linked, modules: [linked.modules[0]] });
    if (this.options.types) writeDeclarations(path, declarations);
    return { ...withFullPaths(entry), files: filesRead(linked), warnings };
  }

  private async loadScript(path: string): Promise<Loaded> {
    const lib = [...(this.options.lib ?? []), dirname(path)].map(relativePath);
    const linked = linkFile(relativePath(path), undefined, { ...this.options, lib, target: "browser", callable: true });
    const { dependencies, warnings, ...entry } = compileResult(linked);
    const imports = linked.javaScript.map((imported) => respelled(imported, this.spell));
    if (this.options.types) writeDeclarations(path, SCRIPT_DECLARATIONS);
    const { code, map } = await bundleFactory([entry, ...dependencies].map(withFullPaths), path, imports);
    return { code, map, files: filesRead(linked), warnings };
  }
}
