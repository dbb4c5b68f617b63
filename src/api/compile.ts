import { SourceMapGenerator } from "source-map";
import type { PrintedModule } from "../link/modules.ts";
import { fromBytes, toBytes } from "./bytes.ts";
import { PerlCompileError } from "./errors.ts";
import { loadEngine } from "./load-engine.ts";

export interface SearchOptions {
  /** Folders to search for modules first, as with `-I`. */
  lib?: string[];
  /** Modules that the program loads by a computed name. `*` is a wildcard. */
  include?: string[];
  /** False leaves out the library of an installed perl. */
  systemLib?: boolean;
  /** False turns the optimiser off. */
  optimize?: boolean;
}

export interface CompileOptions extends SearchOptions {
  /** The name in messages and source maps. One that ends in `.pm` is compiled as a module, not as a program. */
  filename?: string;
}

export interface SourceMap {
  version: number;
  file: string;
  sources: string[];
  sourcesContent?: string[];
  names: string[];
  mappings: string;
}

/** One Perl file as an ES module. */
export interface CompiledModule {
  /** Where the other modules expect it, relative to the entry module. */
  fileName: string;
  code: string;
  map: SourceMap;
}

export interface CompileResult extends CompiledModule {
  /** A module for each Perl file that it loads. */
  dependencies: CompiledModule[];
  warnings: string[];
}

function withMap({ fileName, code, mappings, path, source }: PrintedModule): CompiledModule {
  const [name, origin] = [fromBytes(fileName), fromBytes(path)];
  const map = new SourceMapGenerator({ file: name.replace(/.*\//, ""), skipValidation: true });
  for (const [line, column, sourceLine, sourceColumn] of mappings) {
    map.addMapping({
      source: origin,
      generated: { line, column },
      original: { line: sourceLine, column: sourceColumn },
    });
  }
  map.setSourceContent(origin, fromBytes(source));
  return { fileName: name, code, map: map.toJSON() };
}

/** Without `source`, the file is read. */
export function compileFile(
  filename: string,
  source: string | Uint8Array | undefined,
  options: SearchOptions & { target?: "node" | "browser" },
): CompileResult {
  const { lib, include, systemLib, optimize, target } = options;
  const bytes = source === undefined ? undefined : toBytes(source);
  const linked = loadEngine().link({
    path: toBytes(filename),
    source: bytes,
    main: !filename.endsWith(".pm"),
    lib: lib?.map(toBytes),
    include,
    systemLib,
    optimize,
    target,
  });
  if ("failure" in linked)
    throw new PerlCompileError(fromBytes(linked.failure.message), fromBytes(linked.failure.file), linked.failure.line);
  const [entry, ...dependencies] = linked.modules.map(withMap);
  return { ...entry, dependencies, warnings: linked.warnings.map(fromBytes) };
}

/** Compiles Perl source to an ES module that imports `pl2js/runtime`. Its `use` and BEGIN run in a sandbox. */
export function compile(source: string | Uint8Array, options: CompileOptions = {}): CompileResult {
  return compileFile(options.filename ?? "script.pl", source, options);
}

/** The comment is spelled in two parts, or tools would take it for this file's own. */
export function withMapComment(code: string, url: string): string {
  return [`${code}//#`, `sourceMappingURL=${url}\n`].join(" ");
}
