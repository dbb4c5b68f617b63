import { compileResult, withUrls } from "./compiled.ts";
import { linkFile } from "./link-file.ts";
import type { TargetOptions } from "./options.ts";
import type { CompileResult } from "./results.ts";

export interface CompileOptions extends TargetOptions {
  /** The name in messages and source maps. One that ends in `.pm` is compiled as a module, not as a program. */
  filename?: string;
}

/** Compiles Perl source to an ES module that imports `pl2js/runtime`. Its `use` and BEGIN run in a sandbox. */
export function compile(source: string | Uint8Array, options: CompileOptions = {}): CompileResult {
  const result = compileResult(linkFile(options.filename ?? "script.pl", source, options));
  const dependencies = result.dependencies.map((module) => ({ ...module, map: withUrls(module.map) }));
  return { ...result, map: withUrls(result.map), dependencies };
}
