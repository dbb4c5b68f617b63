import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import type { JavaScriptImport } from "../../runtime/interop/imports.ts";
import { bundle } from "./bundle.ts";
import { fromBytes } from "./bytes.ts";
import { compileResult, withMapComment, withSources, withUrls } from "./compiled.ts";
import { respelled, specifierFrom } from "./javascript-imports.ts";
import { addLauncher } from "./launched-bundle.ts";
import { filesRead, linkFile } from "./link-file.ts";
import type { TargetOptions } from "./options.ts";
import { isFolder, libraryOf, perlFilesIn } from "./perl-files.ts";
import type { CompiledModule, Part } from "./results.ts";
import { weigh } from "./weights.ts";

export interface BuildOptions extends TargetOptions {
  /** A folder, or with `bundle` a file. */
  output: string;
  /** Makes one file that holds the runtime too. */
  bundle?: boolean;
  /** Minifies a bundle. */
  minify?: boolean;
  /** Writes TypeScript declarations beside the module of a .pm. */
  types?: boolean;
  /** Modules or files, or `"compiler"`, whose presence the result is to explain. */
  why?: string[];
}

export interface BuildResult {
  /** What was written. */
  files: { path: string; bytes: number }[];
  /** The Perl files that were read. */
  sources: string[];
  warnings: string[];
  /** For each of `why`, the steps that brought it in. */
  reasons: string[][];
  /** What a single bundle is made of, heaviest first. */
  parts: Part[];
}

/** What a build is about to write. */
type Output = Omit<BuildResult, "files"> & { files: Map<string, Uint8Array> };

/** A map's sources are relative to the map. */
function placedIn(folder: string, module: CompiledModule): CompiledModule {
  return withSources(module, (path) => relative(dirname(join(folder, module.fileName)), path));
}

function separateFiles(folder: string, modules: CompiledModule[]): Map<string, Uint8Array> {
  return new Map(
    modules.flatMap(({ fileName, code, map }) => [
      [join(folder, fileName), Buffer.from(withMapComment(code, `${encodeURIComponent(basename(fileName))}.map`))],
      [join(folder, `${fileName}.map`), Buffer.from(JSON.stringify(withUrls(map)))],
    ]),
  );
}

/** Writes every file under another name before it replaces any, so that a failure leaves earlier output as it was. */
function writeAll(files: Map<string, Uint8Array>): void {
  const drafts = new Map<string, string>();
  try {
    for (const [path, contents] of files) {
      mkdirSync(dirname(path), { recursive: true });
      const draft = `${path}.${process.pid}.tmp`;
      drafts.set(path, draft);
      writeFileSync(draft, contents);
    }
    for (const [path, draft] of drafts) renameSync(draft, path);
  } finally {
    for (const draft of drafts.values()) rmSync(draft, { force: true });
  }
}

async function buildScript(script: string, options: BuildOptions): Promise<Output> {
  const output = resolve(options.output);
  if (output === resolve(script)) throw new Error(`The output would overwrite ${script}`);
  if (options.types && !script.endsWith(".pm")) throw new Error("Only a .pm has types to declare");
  const folder = options.bundle ? dirname(output) : output;
  const fromFolder = (path: string): string => specifierFrom(folder, path);
  const javaScript = (imported: JavaScriptImport): string => respelled(imported, options.bundle ? String : fromFolder);
  const linked = linkFile(script, undefined, { ...options, specifiers: { javaScript } });
  const { dependencies, warnings, declarations = "", ...entry } = compileResult(linked);
  const modules = [entry, ...dependencies].map((module) => placedIn(folder, module));
  const { minify = false, target = "node" } = options;
  const hasLauncher = options.bundle && target === "node" && linked.wantsLauncher && linked.javaScript.length === 0;
  const { files, inputs } = options.bundle
    ? await bundle(modules, {
        file: output,
        minify,
        target,
        project: dirname(resolve(script)),
        isScript: !script.endsWith(".pm"),
        hasLauncher,
        isOurs: linked.javaScript.length === 0,
        hasCompiler: linked.hasCompiler,
        reachesHost: linked.reachesHost,
        absentParts: linked.absentParts,
        unwantedSubs: linked.unwantedSubs,
        namesEverySub: !linked.mayCallImport,
      })
    : { files: separateFiles(folder, modules), inputs: undefined };
  if (hasLauncher) addLauncher(files, output);
  const parts = inputs ? weigh(linked, inputs, files.get(output)?.length ?? 0) : [];
  if (options.types) {
    const module = options.bundle ? output : join(folder, entry.fileName);
    files.set(module.replace(/(?:\.([mc]?)js)?$/, ".d.$1ts"), Buffer.from(declarations));
  }
  return {
    files,
    warnings,
    sources: filesRead(linked),
    reasons: linked.reasons.map((steps) => steps.map(fromBytes)),
    parts,
  };
}

/** Each script of a tree, and each module that none of them loads, goes to the same place under the output folder. */
async function buildFolder(folder: string, options: BuildOptions): Promise<Output> {
  const all: Output = { files: new Map(), warnings: [], sources: [], reasons: [], parts: [] };
  const lib = [...(options.lib ?? []), ...libraryOf(folder)];
  const paths = perlFilesIn(folder).sort((left, right) => Number(left.endsWith(".pm")) - Number(right.endsWith(".pm")));
  if (paths.length === 0) throw new Error(`There is no Perl file in ${folder}`);
  const loadedByScripts = new Set<string>();
  for (const path of paths) {
    const isModule = path.endsWith(".pm");
    if (isModule && loadedByScripts.has(resolve(path))) continue;
    const stem = join(options.output, relative(folder, path)).replace(/\.p[lm]$/, "");
    // A module's own folder keeps its exports apart from the copies that other modules take along.
    const output = options.bundle ? `${stem}.mjs` : isModule ? stem : dirname(stem);
    const { files, warnings, sources, reasons } = await buildScript(path, {
      ...options,
      lib,
      output,
      types: options.types && isModule,
    });
    for (const [target, contents] of files) {
      if (Buffer.compare(all.files.get(target) ?? contents, contents) !== 0)
        throw new Error(`Two files would be written to ${target}. Build ${path} on its own, or use --bundle`);
      all.files.set(target, contents);
    }
    if (!isModule) for (const source of sources) loadedByScripts.add(source);
    all.warnings.push(...warnings);
    all.reasons.push(...reasons.map((steps) => [`In ${path}:`, ...steps]));
    all.sources.push(...sources);
  }
  return { ...all, warnings: [...new Set(all.warnings)], sources: [...new Set(all.sources)] };
}

/** Compiles a Perl program and the files that it loads, or all in a folder, and writes ES modules with source maps. */
export async function build(path: string, options: BuildOptions): Promise<BuildResult> {
  const { files, ...rest } = await (isFolder(path) ? buildFolder : buildScript)(path, options);
  writeAll(files);
  return { files: [...files].map(([target, contents]) => ({ path: target, bytes: contents.length })), ...rest };
}
