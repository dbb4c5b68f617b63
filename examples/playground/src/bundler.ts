// A worker that bundles a program in the steps of `pl2js build --bundle --minify --target browser`, and weighs the result.

import runtime from "virtual:pl2js-runtime";
import { type BuildOptions, build, initialize, type Plugin } from "esbuild-wasm";
import wasmURL from "esbuild-wasm/esbuild.wasm?url";
import { renamingOf, squeezed } from "../../../src/api/squeeze.ts";
import { membersToRename, pruned, shaken } from "../../../src/shake/index.ts";
import type { Modules, Weight } from "./messages.ts";

const ready = initialize({ wasmURL, worker: false });

function served(modules: Map<string, string>): Plugin {
  return {
    name: "served",
    setup({ onResolve, onLoad }): void {
      onResolve({ filter: /./ }, ({ path, importer, namespace, kind }) => {
        const inRuntime = runtime.files[namespace === "runtime" ? importer : ""].imports[path];
        if (inRuntime) return { path: inRuntime, namespace: "runtime", sideEffects: false };
        const name = kind === "entry-point" ? path : decodeURIComponent(path.slice("./".length));
        if (modules.has(name)) return { path: name, namespace: "program" };
        return path.startsWith("pl2js/") ? { errors: [{ text: `${path} is not here` }] } : { path, external: true };
      });
      onLoad({ filter: /./ }, ({ path, namespace }) => ({
        contents: namespace === "runtime" ? runtime.files[path].text : modules.get(path),
        loader: path.endsWith(".json") ? "json" : "js",
      }));
    },
  };
}

async function bundled(modules: Modules): Promise<string> {
  await ready;
  const common = {
    bundle: true,
    write: false,
    format: "esm",
    target: "es2023",
    outfile: "app.js",
    legalComments: "eof",
    logLevel: "silent",
  } satisfies BuildOptions;
  const plugins = [served(new Map(modules))];
  const { outputFiles, metafile } = await build({ ...common, entryPoints: [modules[0][0]], plugins, metafile: true });
  const { imports } = metafile.inputs[`program:${modules[0][0]}`];
  const isWhole = !imports.some(({ original, external }) => external || original === "pl2js/compiler");
  const [{ text }] = outputFiles;
  const followed = isWhole ? shaken(text) : undefined;
  const contents = followed?.code ?? (isWhole ? pruned(text) : text);
  const renaming = followed && renamingOf(followed);
  const small = await build({
    ...common,
    ...renaming,
    stdin: { contents },
    external: ["*"],
    minify: true,
    sourcemap: true,
  });
  const [map, minified] = small.outputFiles.map((file) => file.text);
  const isOurs = !imports.some(({ external }) => external);
  const [code] = await squeezed(minified, map, true, isOurs && !followed ? membersToRename(minified) : []);
  return code;
}

async function weigh(modules: Modules): Promise<Weight> {
  const code = new Blob([await bundled(modules)]);
  const gzipped = await new Response(code.stream().pipeThrough(new CompressionStream("gzip"))).blob();
  return { minified: code.size, gzipped: gzipped.size };
}

addEventListener("message", async ({ data }: MessageEvent<Modules>) =>
  postMessage(await weigh(data).catch((error): Weight => ({ failure: String(error) }))),
);
