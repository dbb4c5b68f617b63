import type * as Engine from "../engine.ts";

let script: import("node:vm").Script | undefined;

/** V8's compiled form of the engine, made when the package is built. V8 ignores one that does not fit. */
function codeCache(): Buffer | undefined {
  try {
    return process.getBuiltinModule("node:fs").readFileSync(new URL("engine.cache", import.meta.url));
  } catch {
    return undefined;
  }
}

/** Reads the engine, once. */
export function prepareEngine(): import("node:vm").Script {
  const url = new URL("engine.js", import.meta.url);
  script ??= new (process.getBuiltinModule("node:vm").Script)(
    process.getBuiltinModule("node:fs").readFileSync(url, "latin1"),
    { filename: url.href, cachedData: codeCache() },
  );
  return script;
}

/** A fresh compiler and runtime, which share nothing with earlier ones. */
export function loadEngine(): typeof Engine {
  const require = (name: string): unknown =>
    process.getBuiltinModule("node:module").createRequire(import.meta.url)(name);
  return prepareEngine().runInThisContext()(require);
}

/** The cache for all that has run so far. */
export function createCodeCache(): Buffer | undefined {
  return script?.createCachedData();
}
