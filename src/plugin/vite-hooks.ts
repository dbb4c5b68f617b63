// What Vite needs beyond loading: its workers, its pre-bundled dependencies and its dev server.

import { resolve } from "node:path";
import type { VitePlugin } from "unplugin";
import { esbuildPrebundling, rolldownPrebundling } from "./prebundling.ts";
import { WORKER_ENTRY } from "./worker/modules.ts";

/** What the dev server must watch for. */
export interface Watch {
  /** Where modules may appear, besides the root. */
  folders: string[];
  files: Set<string>;
  /** The modules whose last load failed. */
  failed: Set<string>;
}

/** `forWorker` makes the plugin anew, for the build of a worker. */
export function viteHooks({ folders, files, failed }: Watch, forWorker: () => VitePlugin): Partial<VitePlugin> {
  return {
    config() {
      // Before version 8, Vite pre-bundles with esbuild.
      const optimizeDeps = this?.meta?.rolldownVersion
        ? { rolldownOptions: { plugins: [rolldownPrebundling] } }
        : { esbuildOptions: { plugins: [esbuildPrebundling] } };
      return { worker: { plugins: () => [forWorker()] }, optimizeDeps };
    },
    resolveId: {
      filter: { id: WORKER_ENTRY },
      async handler(id, importer) {
        const [suffix] = WORKER_ENTRY.exec(id) as RegExpExecArray;
        const resolved = await this.resolve(id.slice(0, -suffix.length), importer);
        return resolved && resolved.id.replace(/\?.*/, "") + suffix;
      },
    },
    configureServer({ watcher, ws }) {
      watcher.add(folders);
      watcher.on("add", (file) => /\.p[lm]$/.test(file) && failed.size > 0 && ws.send({ type: "full-reload" }));
    },
    // Perl loads a module once, so a changed one needs a fresh runtime, whoever would accept a hot update.
    handleHotUpdate({ file, modules, server }) {
      if (!files.has(resolve(file))) return undefined;
      for (const module of modules) server.moduleGraph.invalidateModule(module);
      server.ws.send({ type: "full-reload" });
      return [];
    },
  };
}
