import { createUnplugin, type UnpluginInstance } from "unplugin";
import { PerlCompileError } from "../api/errors.ts";
import { faultOf } from "./faults.ts";
import { PERL_MODULE, PerlLoader, type PluginOptions, UNIT } from "./loader.ts";

export const plugin: UnpluginInstance<PluginOptions | undefined, false> = createUnplugin<
  PluginOptions | undefined,
  false
>((options = {}, { framework }) => {
  const loader = new PerlLoader(options, "browser", (path) => path.replaceAll("\\", "/"));
  const showsFrames = framework === "vite" || framework === "rollup";
  const watched = new Set<string>();
  const resolveUnit = (id: string): string | undefined => (UNIT.test(id) ? id : undefined);
  return {
    name: "pl2js",
    enforce: "pre",
    load: {
      filter: { id: PERL_MODULE },
      async handler(id) {
        const watch = (file: string): void => {
          watched.add(file);
          this.addWatchFile(file);
        };
        try {
          const { code, map, files, warnings } = await loader.load(id);
          files.forEach(watch);
          for (const warning of warnings) this.warn(warning);
          return { code, map };
        } catch (error) {
          if (!(error instanceof PerlCompileError)) throw error;
          const { message, loc, frame, files } = faultOf(error);
          files.forEach(watch);
          const framed = { message, id: loc?.file, loc, frame };
          this.error(showsFrames || !frame ? framed : { message: `${message}\n${frame}`, loc });
          // esbuild and webpack collect errors and go on, and need some code to attach them to.
          return "module.exports = {};";
        }
      },
    },
    esbuild: { loader: "js", onLoadFilter: /\.p[lm]$/ },
    rollup: { resolveId: resolveUnit },
    vite: {
      // Perl loads a module once, so a changed one needs a fresh runtime, whoever would accept a hot update.
      handleHotUpdate({ file, modules, server }) {
        if (!watched.has(file)) return undefined;
        for (const module of modules) server.moduleGraph.invalidateModule(module);
        server.ws.send({ type: "full-reload" });
        return [];
      },
    },
  };
});
