// What the engine gives, in the form that users get.

import { SourceMapGenerator } from "source-map";
import type { Linked, LinkFailure } from "../link/link.ts";
import type { PrintedModule } from "../link/output/modules.ts";
import { fromBytes } from "./bytes.ts";
import { moduleDeclarations } from "./declarations/module.ts";
import { PerlCompileError } from "./errors.ts";
import type { CompiledModule, CompileResult, SourceMap } from "./results.ts";

/** The compiler counts columns in bytes, and a map in the UTF-16 units of the decoded `text`. */
function columnsOf(source: string, text: string): (line: number, column: number) => number {
  if (text === source) return (_line, column) => column;
  const lines = source.split("\n");
  const tables: number[][] = [];
  const tableFor = (bytes: string): number[] => {
    const units = [0];
    for (const byte of bytes)
      units.push((units.at(-1) as number) + (byte >= "\xf0" ? 2 : byte >= "\x80" && byte < "\xc0" ? 0 : 1));
    return units;
  };
  return (line, column) => (tables[line] ??= tableFor(lines[line - 1] ?? ""))[column] ?? column;
}

export function withMap({ fileName, code, mappings, path, source }: PrintedModule): CompiledModule {
  // The generator would escape a real name as a URL.
  const generator = new SourceMapGenerator({ skipValidation: true });
  const text = fromBytes(source);
  const columnAt = columnsOf(source, text);
  for (const [line, column, sourceLine, sourceColumn] of mappings) {
    generator.addMapping({
      source: "perl",
      generated: { line, column },
      original: { line: sourceLine, column: columnAt(sourceLine, sourceColumn) },
    });
  }
  const name = fromBytes(fileName);
  const map = {
    version: 3,
    file: name.replace(/.*\//, ""),
    sources: [fromBytes(path)],
    sourcesContent: [text],
    names: [],
    mappings: generator.toJSON().mappings,
  };
  return { fileName: name, code, map };
}

export function succeeded(linked: Linked | LinkFailure): Linked {
  if (!("failure" in linked)) return linked;
  throw new PerlCompileError(fromBytes(linked.failure.message), fromBytes(linked.failure.file), linked.failure.line);
}

export function compileResult({ modules, warnings, exports }: Linked): CompileResult {
  const [entry, ...dependencies] = modules.map(withMap);
  const result = { ...entry, dependencies, warnings: warnings.map(fromBytes) };
  return exports ? { ...result, declarations: moduleDeclarations(exports) } : result;
}

/** The comment is spelled in two parts, or tools would take it for this file's own. */
export function withMapComment(code: string, url: string): string {
  return [`${code}//#`, `sourceMappingURL=${url}\n`].join(" ");
}

/** Where our own modules stand in a path. No such folder exists. */
const OWN_ROOT = "/pl2js/";

export function isOwnPath(path: string): boolean {
  return path.startsWith(OWN_ROOT);
}

/** Has a map name the user's files as `spell` does, and our own modules as `pl2js:...`. */
export function withSources(module: CompiledModule, spell: (path: string) => string): CompiledModule {
  const sources = module.map.sources.map((path) =>
    isOwnPath(path) ? `pl2js:${path.slice(OWN_ROOT.length)}` : spell(path),
  );
  return { ...module, map: { ...module.map, sources } };
}

function urlOf(path: string): string {
  const url = encodeURI(path.replaceAll("\\", "/")).replace(/[#?]|(?<=^[^/]{2,}):/g, encodeURIComponent);
  // A drive would be read as a scheme, and a share as a host of the page's.
  return url.replace(/^(?=\w:\/)/, "file:///").replace(/^(?=\/\/)/, "file:");
}

/** A map that stands alone names its sources by URLs. A bundler's plugin gives paths instead. */
export function withUrls(map: SourceMap, spell: (path: string) => string = urlOf): SourceMap {
  return { ...map, sources: map.sources.map((path) => (path.startsWith("pl2js:") ? path : spell(path))) };
}

/** Node would take a full path for no URL, and escape it again. */
function fullUrlOf(path: string): string {
  return urlOf(path).replace(/^\//, "file:///");
}

export function withInlineMap(code: string, map: SourceMap): string {
  return withMapComment(
    code,
    `data:application/json;base64,${Buffer.from(JSON.stringify(withUrls(map, fullUrlOf))).toString("base64")}`,
  );
}
