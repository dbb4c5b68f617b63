import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import type { JavaScriptImport } from "../../runtime/interop/imports.ts";
import { bundle } from "./bundle.ts";
import { compileResult, withMapComment } from "./compiled.ts";
import { respelled } from "./javascript-imports.ts";
import { linkFile } from "./link-file.ts";
import type { TargetOptions } from "./options.ts";
import type { CompiledModule } from "./results.ts";

export interface BuildOptions extends TargetOptions {
  /** A folder, or with `bundle` a file. */
  output: string;
  /** Makes one file that holds the runtime too. */
  bundle?: boolean;
  /** Minifies a bundle. */
  minify?: boolean;
  /** Writes TypeScript declarations beside the module of a .pm. */
  types?: boolean;
}

export interface BuildResult {
  /** What was written. */
  files: { path: string; bytes: number }[];
  warnings: string[];
}

/** A map's sources are relative to the map. */
function placedIn(folder: string, module: CompiledModule): CompiledModule {
  const sources = module.map.sources.map((source) =>
    source.startsWith("/pl2js/")
      ? `pl2js:${source.slice(7)}`
      : relative(dirname(join(folder, module.fileName)), source),
  );
  return { ...module, map: { ...module.map, sources } };
}

function separateFiles(folder: string, modules: CompiledModule[]): Map<string, Uint8Array> {
  return new Map(
    modules.flatMap(({ fileName, code, map }) => [
      [join(folder, fileName), Buffer.from(withMapComment(code, `${encodeURIComponent(basename(fileName))}.map`))],
      [join(folder, `${fileName}.map`), Buffer.from(JSON.stringify(map))],
    ]),
  );
}

/** Writes every file under another name before it replaces any, so that a failure leaves earlier output as it was. */
function writeAll(files: Map<string, Uint8Array>): void {
  const drafts = new Map<string, string>();
  try {
    for (const [path, contents] of files) {
      mkdirSync(dirname(path), { recursive: true });
      drafts.set(path, `${path}.${process.pid}.tmp`);
      writeFileSync(`${path}.${process.pid}.tmp`, contents);
    }
    for (const [path, draft] of drafts) renameSync(draft, path);
  } finally {
    for (const draft of drafts.values()) rmSync(draft, { force: true });
  }
}

/** Compiles a Perl program and the files that it loads, and writes them as ES modules with source maps. */
export async function build(script: string, options: BuildOptions): Promise<BuildResult> {
  const output = resolve(options.output);
  if (output === resolve(script)) throw new Error(`The output would overwrite ${script}`);
  if (options.types && !script.endsWith(".pm")) throw new Error("Only a .pm has types to declare");
  const folder = options.bundle ? dirname(output) : output;
  const fromFolder = (path: string): string => `./${relative(folder, path)}`.replace(/^\.\/(?=\.\.\/)/, "");
  const javaScript = (imported: JavaScriptImport): string => respelled(imported, options.bundle ? String : fromFolder);
  const linked = linkFile(script, undefined, { ...options, specifiers: { javaScript } });
  const { dependencies, warnings, declarations = "", ...entry } = compileResult(linked);
  const modules = [entry, ...dependencies].map((module) => placedIn(folder, module));
  const { minify = false, target = "node" } = options;
  const whole = target === "browser" && !linked.hasCompiler && linked.javaScript.length === 0;
  const files = options.bundle
    ? await bundle(modules, { file: output, minify, target, project: dirname(resolve(script)), whole })
    : separateFiles(folder, modules);
  if (options.types) {
    const module = options.bundle ? output : join(folder, entry.fileName);
    files.set(module.replace(/(?:\.(m?)js)?$/, ".d.$1ts"), Buffer.from(declarations));
  }
  writeAll(files);
  return { files: [...files].map(([path, contents]) => ({ path, bytes: contents.length })), warnings };
}
