import type { Linked, LinkOptions } from "../link/link.ts";
import { toBytes } from "./bytes.ts";
import { type CompileResult, compileResult, succeeded } from "./compiled.ts";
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

export interface TargetOptions extends SearchOptions {
  /** For a browser, a string eval can load only the modules that the build finds. */
  target?: "node" | "browser";
}

export interface CompileOptions extends TargetOptions {
  /** The name in messages and source maps. One that ends in `.pm` is compiled as a module, not as a program. */
  filename?: string;
}

/** Without `source`, the file is read. */
export function linkFile(
  filename: string,
  source: string | Uint8Array | undefined,
  options: TargetOptions & Pick<LinkOptions, "callable" | "specifiers">,
): Linked {
  const { lib, include, systemLib, optimize, target, callable, specifiers } = options;
  return succeeded(
    loadEngine().link({
      path: toBytes(filename),
      source: source === undefined ? undefined : toBytes(source),
      main: !filename.endsWith(".pm"),
      lib: lib?.map(toBytes),
      include,
      systemLib,
      optimize,
      selfContained: target === "browser",
      callable,
      specifiers,
    }),
  );
}

/** Compiles Perl source to an ES module that imports `pl2js/runtime`. Its `use` and BEGIN run in a sandbox. */
export function compile(source: string | Uint8Array, options: CompileOptions = {}): CompileResult {
  return compileResult(linkFile(options.filename ?? "script.pl", source, options));
}
