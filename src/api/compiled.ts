// What the engine gives, in the form that users get.

import { SourceMapGenerator } from "source-map";
import type { Linked, LinkFailure } from "../link/link.ts";
import type { PrintedModule } from "../link/output/modules.ts";
import { fromBytes } from "./bytes.ts";
import { moduleDeclarations } from "./declarations.ts";
import { PerlCompileError } from "./errors.ts";
import type { CompiledModule, CompileResult, SourceMap } from "./results.ts";

export function withMap({ fileName, code, mappings, path, source }: PrintedModule): CompiledModule {
  // The generator would escape a real name as a URL.
  const generator = new SourceMapGenerator({ skipValidation: true });
  for (const [line, column, sourceLine, sourceColumn] of mappings) {
    generator.addMapping({
      source: "perl",
      generated: { line, column },
      original: { line: sourceLine, column: sourceColumn },
    });
  }
  const name = fromBytes(fileName);
  const map = {
    version: 3,
    file: name.replace(/.*\//, ""),
    sources: [fromBytes(path)],
    sourcesContent: [fromBytes(source)],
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

export function withInlineMap(code: string, map: SourceMap): string {
  return withMapComment(code, `data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}`);
}
