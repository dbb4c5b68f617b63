// A worker that bundles a program in the steps of `pl2js build --bundle --minify --target browser`, and weighs the result.

import runtime from "virtual:pl2js-runtime";
import { type BuildOptions, build, initialize, type Plugin } from "esbuild-wasm";
import wasmURL from "esbuild-wasm/esbuild.wasm?url";
import { type Contents, shrunk } from "../../../src/api/shrink.ts";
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
  const texts = modules.map(([, text]) => text).join("\n");
  const specifiers = Array.from(texts.matchAll(/^import .*"(.*)";$/gm), ([, specifier]) => specifier);
  const settings = {
    entryPoints: [modules[0][0]],
    bundle: true,
    write: false,
    format: "esm",
    platform: "browser",
    target: "es2023",
    outfile: "app.js",
    minify: true,
    sourcemap: true,
    legalComments: "eof",
    logLevel: "silent",
    plugins: [served(new Map(modules))],
  } satisfies BuildOptions;
  const contents = {
    isScript: true,
    isOurs: specifiers.every((specifier) => /^(?:pl2js|\.)\//.test(specifier)),
    hasCompiler: specifiers.includes("pl2js/compiler"),
    reachesHost: specifiers.includes("pl2js/runtime/modules/JS"),
    absentParts: ["tooling", "optimizer"],
  } satisfies Contents;
  return (await shrunk(build, settings, contents, true)).code;
}

async function weigh(modules: Modules): Promise<Weight> {
  const code = new Blob([await bundled(modules)]);
  const gzipped = await new Response(code.stream().pipeThrough(new CompressionStream("gzip"))).blob();
  return { minified: code.size, gzipped: gzipped.size };
}

addEventListener("message", async ({ data }: MessageEvent<Modules>) =>
  postMessage(await weigh(data).catch((error): Weight => ({ failure: String(error) }))),
);
