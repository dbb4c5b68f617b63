import module, { type LoadFnOutput } from "node:module";
import { pathToFileURL } from "node:url";
import { isPerl, sourceAtOnce } from "./node-loader.ts";
import { evaluateAsModule } from "./require.ts";

type Load = (url: string, context: object, next: (url: string, context: object) => LoadFnOutput) => LoadFnOutput;

const { registerHooks } = module as { registerHooks?(hooks: { load: Load }): void };

if (registerHooks)
  registerHooks({
    load: (url, context, next) =>
      isPerl(url) ? { format: "module", source: sourceAtOnce(url), shortCircuit: true } : next(url, context),
  });
else module.register("./hooks.js", import.meta.url);

// `require` passes by the older hooks, and in some releases so does what a required module imports.
const { extensions } = module.createRequire(import.meta.url);
for (const extension of [".pm", ".pl"])
  Object.defineProperty(extensions, extension, {
    // Were it enumerable, `require("./name")` would find name.pl.
    enumerable: false,
    writable: true,
    configurable: true,
    value: (required: module, path: string) =>
      evaluateAsModule(required, sourceAtOnce(pathToFileURL(path).href, true), path),
  });
