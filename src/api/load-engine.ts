import type * as Engine from "../engine.ts";

let script: import("node:vm").Script | undefined;

const SOURCE = new URL("engine.js", import.meta.url);

/** The engine's source, and V8's compiled form of it if the package has one. V8 ignores one that does not fit. */
export function readEngine(): Uint8Array[] {
  const { readFileSync } = process.getBuiltinModule("node:fs");
  const source = readFileSync(SOURCE);
  try {
    return [source, readFileSync(new URL("engine.cache", SOURCE))];
  } catch {
    return [source];
  }
}

/** Compiles the engine, once. `files` are from `readEngine`. */
export function prepareEngine(files?: Uint8Array[]): import("node:vm").Script {
  if (script) return script;
  const [source, cachedData] = files ?? readEngine();
  const text = Buffer.from(source.buffer, source.byteOffset, source.length).toString("latin1");
  script = new (process.getBuiltinModule("node:vm").Script)(text, { filename: SOURCE.href, cachedData });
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
