import { mkdirSync, readFileSync } from "node:fs";
import { dirname, join, posix, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { BuildOptions, Plugin } from "esbuild";
import { withInlineMap } from "./compiled.ts";
import { FOR_LAUNCHER } from "./launched-bundle.ts";
import type { CompiledModule, SourceMap } from "./results.ts";
import type { Contents } from "./shrink.ts";

export interface BundleOptions extends Contents {
  /** Where the bundle will be written, which its source map is relative to. */
  file: string;
  minify: boolean;
  target: "node" | "browser";
  /** Where the packages that `use JS` names are looked for. */
  project: string;
  hasLauncher?: boolean;
}

/** Node starts such a file sooner, since it need not set up its loader of ES modules. */
const AS_COMMONJS = {
  format: "cjs",
  define: { "import.meta.url": "__url" },
  banner: { js: '"use strict"; const __url = require("node:url").pathToFileURL(__filename).href;' },
} satisfies BuildOptions;

/** A CommonJS package asks for Node's own modules by `require`, which an ES module lacks. */
const WITH_REQUIRE = {
  format: "esm",
  banner: {
    js: 'const require = (name) => process.getBuiltinModule("node:module").createRequire(import.meta.url)(name);',
  },
} satisfies BuildOptions;

/** A script as one function in an ES module. V8 takes no function at the top of a module for a constant. */
const IN_A_FUNCTION = {
  ...AS_COMMONJS,
  banner: { js: `${WITH_REQUIRE.banner.js} const __url = import.meta.url; (function () {` },
  footer: { js: "})();" },
} satisfies BuildOptions;

function formatFor({ file, target, isScript, isOurs, hasLauncher }: BundleOptions) {
  if (hasLauncher) return FOR_LAUNCHER;
  if (target === "browser") return { format: "esm" } satisfies BuildOptions;
  return file.endsWith(".cjs") ? AS_COMMONJS : isScript && isOurs ? IN_A_FUNCTION : WITH_REQUIRE;
}

/** A module that is one table, as a string. V8 passes over that several times sooner. */
function asJson(source: string): string {
  const table = /^export default (\{.*\});?\s*$/s.exec(source)?.[1];
  try {
    return table ? `export default JSON.parse(${JSON.stringify(JSON.stringify(JSON.parse(table)))});` : source;
  } catch {
    return source;
  }
}

/** Has the megabytes of Unicode names evaluated when one is first looked up, as esbuild does for what is required. */
const namesOnDemand: Plugin = {
  name: "names-on-demand",
  setup(build): void {
    build.onResolve({ filter: /^unicode-name$/ }, ({ kind, path, resolveDir }) =>
      kind === "import-statement"
        ? { path, namespace: "on-demand", pluginData: resolveDir, sideEffects: false }
        : undefined,
    );
    build.onLoad({ filter: /./, namespace: "on-demand" }, ({ path, pluginData }) => ({
      contents: ["unicodeAliases", "unicodeBaseName", "unicodeCorrectName"]
        .map((name) => `export const ${name} = (code) => require("${path}").${name}(code);`)
        .join("\n"),
      resolveDir: pluginData,
    }));
    build.onLoad({ filter: /[\\/]unicode-name[\\/]src[\\/]\w+\.js$/ }, ({ path }) => ({
      contents: asJson(readFileSync(path, "utf8")),
    }));
  },
};

/** Serves the compiled modules from memory, and `pl2js/...` from this very package. */
function compiledModules(modules: CompiledModule[], folder: string, project: string): Plugin {
  const byPath = new Map(modules.map((module) => [join(folder, module.fileName), module]));
  const here = dirname(fileURLToPath(import.meta.url));
  return {
    name: "pl2js",
    setup(build): void {
      build.onResolve({ filter: /^pl2js\// }, ({ path, kind, resolveDir }) =>
        resolveDir === here ? undefined : build.resolve(path, { kind, resolveDir: here }),
      );
      build.onResolve({ filter: /\.mjs$/ }, ({ path, importer, kind }) => {
        const target =
          kind === "entry-point"
            ? path
            : byPath.has(importer)
              ? join(folder, posix.normalize(decodeURIComponent(path)))
              : undefined;
        return target && byPath.has(target) ? { path: target, sideEffects: true } : undefined;
      });
      build.onLoad({ filter: /\.mjs$/ }, ({ path }) => {
        const module = byPath.get(path);
        return module && { contents: withInlineMap(module.code, module.map), resolveDir: project };
      });
    },
  };
}

/** The modules' maps must be relative to where they would stand in the file's folder. */
function esbuildOptions(modules: CompiledModule[], options: BundleOptions) {
  const { file, minify, target, project } = options;
  const folder = dirname(resolve(file));
  return {
    entryPoints: [join(folder, modules[0].fileName)],
    outfile: resolve(file),
    bundle: true,
    write: false,
    allowOverwrite: true,
    ...formatFor(options),
    platform: target,
    target: "es2023",
    minify,
    sourcemap: true,
    sourcesContent: false,
    legalComments: "eof",
    logLevel: "silent",
    plugins: [compiledModules(modules, folder, project), ...(target === "node" ? [namesOnDemand] : [])],
  } satisfies BuildOptions;
}

/** One file, with a source map beside it. `inputs` are the bytes that each input has in it, by its path from there. */
export async function bundle(
  modules: CompiledModule[],
  options: BundleOptions,
): Promise<{ files: Map<string, Uint8Array>; inputs: Map<string, number> }> {
  const { build } = await import("esbuild");
  // esbuild names files relative to this folder, which must exist.
  const absWorkingDir = dirname(resolve(options.file));
  mkdirSync(absWorkingDir, { recursive: true });
  const settings = { ...esbuildOptions(modules, options), absWorkingDir };
  const { shrunk } = await import("./shrink.ts");
  const { code, map, metafile } = await shrunk(build, settings, options, formatFor(options) !== AS_COMMONJS);
  const { codeWithoutInstallPaths, mapWithoutInstallPaths } = await import("./install-paths.ts");
  const paths = new Set(Object.keys(metafile.inputs));
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.entries(output.inputs));
  return {
    files: new Map([
      [`${settings.outfile}.map`, Buffer.from(mapWithoutInstallPaths(map, absWorkingDir))],
      [settings.outfile, Buffer.from(options.minify ? code : codeWithoutInstallPaths(code, absWorkingDir, paths))],
    ]),
    inputs: new Map(inputs.map(([path, { bytesInOutput }]) => [path, bytesInOutput])),
  };
}

/**
 * A module that exports `run`. The script and its runtime stand inside that function, so each call starts afresh.
 * `imports` are the specifiers of what `use JS` names, which stay outside.
 */
export async function bundleFactory(
  modules: CompiledModule[],
  script: string,
  imports: string[],
): Promise<{ code: string; map: SourceMap }> {
  const { build } = await import("esbuild");
  const folder = dirname(script);
  const declared = imports.map(
    (specifier, index) => `import * as javaScript${index + 1} from ${JSON.stringify(specifier)};\n`,
  );
  const { outputFiles } = await build({
    ...esbuildOptions(modules, { file: `${script}.js`, minify: false, target: "browser", project: folder }),
    format: "iife",
    globalName: "script",
    sourcemap: "external",
    sourcesContent: true,
    banner: { js: `${declared.join("")}export default function run(options = {}) {` },
    footer: { js: "return script.default(options);\n}" },
  });
  const [map, code] = outputFiles.map(({ text }) => text);
  const parsed: SourceMap = JSON.parse(map);
  const sources = parsed.sources.map((source) =>
    source.startsWith("pl2js:") ? source : resolve(folder, decodeURIComponent(source)),
  );
  return { code, map: { ...parsed, sources } };
}
