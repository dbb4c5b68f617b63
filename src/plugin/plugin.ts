import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { createUnplugin, type UnpluginInstance, type WebpackCompiler } from "unplugin";
import { PerlCompileError } from "../api/errors.ts";
import { faultOf } from "./faults.ts";
import { ownFile, PERL_MODULE, PerlLoader, type PluginOptions, UNIT } from "./loader.ts";
import { viteHooks, type Watch } from "./vite-hooks.ts";
import { IN_WORKER, WORKER_ENTRY } from "./worker/modules.ts";

/** webpack cannot see that what it has stored depends on the compiler, on where that is, and on its options. */
function versionCache({ options: { cache } }: WebpackCompiler, options: PluginOptions): void {
  if (typeof cache !== "object" || cache.type !== "filesystem") return;
  const engine = ownFile("engine.js");
  const digest = createHash("sha256")
    .update(readFileSync(engine))
    .update(JSON.stringify([engine, options]));
  cache.version = `${cache.version ?? ""}|pl2js-${digest.digest("hex")}`;
}

/** Whether Vite loads a module to run it under Node, as it does for tests. */
function isForServer(context: object): boolean {
  return (context as { environment?: { config: { consumer: string } } }).environment?.config.consumer === "server";
}

export const plugin: UnpluginInstance<PluginOptions | undefined, false> = createUnplugin<
  PluginOptions | undefined,
  false
>((options = {}, { framework }) => {
  const loader = new PerlLoader(options, "browser", (path) => path.replaceAll("\\", "/"));
  const showsFrames = framework === "vite" || framework === "rollup";
  const watched: Watch = {
    folders: (options.lib ?? []).map((folder) => resolve(folder)),
    files: new Set(),
    failed: new Set(),
  };
  const resolveUnit = (id: string): string | undefined => (UNIT.test(id) ? id : undefined);
  return {
    name: "pl2js",
    enforce: "pre",
    load: {
      filter: { id: [PERL_MODULE, WORKER_ENTRY] },
      async handler(id) {
        const watch = (file: string): void => {
          watched.files.add(file);
          this.addWatchFile(file);
        };
        if (IN_WORKER.test(id) && framework !== "vite") throw new Error(`${id}: ?worker needs Vite or pl2js/register`);
        try {
          watched.failed.delete(id);
          const { code, map, files, warnings } = await loader.load(id, isForServer(this));
          files.forEach(watch);
          for (const warning of warnings) this.warn(warning);
          return { code, map };
        } catch (error) {
          if (!(error instanceof PerlCompileError)) throw error;
          const { message, loc, frame, files, missing } = faultOf(error);
          watched.failed.add(id);
          files.forEach(watch);
          const native = this.getNativeBuildContext?.();
          for (const file of missing)
            if (native?.framework === "webpack") native.loaderContext?.addMissingDependency(file);
            else watch(file);
          const framed = { message, id: loc?.file, loc, frame };
          this.error(showsFrames || !frame ? framed : { message: `${message}\n${frame}`, loc });
          // esbuild and webpack collect errors and go on, and need some code to attach them to.
          return "module.exports = {};";
        }
      },
    },
    esbuild: { loader: "js", onLoadFilter: /\.p[lm]$/ },
    rollup: { resolveId: resolveUnit },
    vite: viteHooks(watched, () => plugin.vite(options)),
    webpack: (compiler) => versionCache(compiler, options),
  };
});
