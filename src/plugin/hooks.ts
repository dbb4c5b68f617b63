// Node's module hooks, which `pl2js/register` installs.

import type { LoadHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { withInlineMap } from "../api/compiled.ts";
import { PerlCompileError } from "../api/errors.ts";
import { faultOf } from "./faults.ts";
import { PERL_MODULE, PerlLoader } from "./loader.ts";

const loader = new PerlLoader({}, "node", (path) => pathToFileURL(path).href);

export const load: LoadHook = async (url, context, next) => {
  if (!url.startsWith("file:") || !PERL_MODULE.test(url)) return next(url, context);
  try {
    const { code, map } = await loader.load(fileURLToPath(url) + new URL(url).search);
    const source = withInlineMap(code, map);
    return { format: "module", source, shortCircuit: true };
  } catch (error) {
    if (!(error instanceof PerlCompileError)) throw error;
    const { message, frame = "" } = faultOf(error);
    throw Object.assign(error, { stack: `${error.name}: ${message}\n${frame}` });
  }
};
