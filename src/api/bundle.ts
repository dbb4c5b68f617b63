import { dirname, join, posix, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Plugin } from "esbuild";
import { type CompiledModule, withMapComment } from "./compile.ts";

export interface BundleOptions {
  /** Where the bundle will be written, which its source map is relative to. */
  file: string;
  minify: boolean;
  target: "node" | "browser";
}

/** Serves the compiled modules from memory, and `pl2js/...` from this very package. */
function compiledModules(modules: CompiledModule[], folder: string): Plugin {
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
        const map = module && Buffer.from(JSON.stringify(module.map)).toString("base64");
        return (
          module && {
            contents: withMapComment(module.code, `data:application/json;base64,${map}`),
            resolveDir: folder,
          }
        );
      });
    },
  };
}

/** One file, with a source map beside it. The modules' maps must be relative to where they would stand in its folder. */
export async function bundle(
  modules: CompiledModule[],
  { file, minify, target }: BundleOptions,
): Promise<Map<string, Uint8Array>> {
  const { build } = await import("esbuild");
  const folder = dirname(resolve(file));
  const { outputFiles } = await build({
    entryPoints: [join(folder, modules[0].fileName)],
    outfile: resolve(file),
    bundle: true,
    write: false,
    allowOverwrite: true,
    format: "esm",
    platform: target,
    target: "es2023",
    minify,
    sourcemap: true,
    sourcesContent: false,
    legalComments: "eof",
    logLevel: "silent",
    plugins: [compiledModules(modules, folder)],
  });
  return new Map(outputFiles.map(({ path, contents }) => [path, contents]));
}
