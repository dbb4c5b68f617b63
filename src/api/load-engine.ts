import type { Script } from "node:vm";
import type * as Engine from "../engine.ts";

const CORE = "engine";
/** What the core loads when it needs it: see `scripts/engine-parts.mjs`. */
const PARTS = ["engine-compiler", "engine-native-modules", "engine-perl-modules"];

const scripts = new Map<string, Script>();

function sourceFile(name: string): URL {
  return new URL(`${name}.js`, import.meta.url);
}

/** V8 takes compiled code only under the settings that it was saved with, so a part has one for each. */
function cacheFile(name: string, tuned: boolean): URL {
  return new URL(`${name}${tuned ? ".tuned" : ""}.cache`, import.meta.url);
}

/** The source, and V8's compiled form of it if the package has one. V8 ignores one that does not fit. */
export function readEngine(name = CORE, tuned = false): Uint8Array[] {
  const { readFileSync } = process.getBuiltinModule("node:fs");
  const source = readFileSync(sourceFile(name));
  try {
    return [source, readFileSync(cacheFile(name, tuned))];
  } catch {
    return [source];
  }
}

function compileOnce(name: string, tuned = false, files?: Uint8Array[]): Script {
  let script = scripts.get(name);
  if (script) return script;
  const [source, cachedData] = files ?? readEngine(name, tuned);
  const text = Buffer.from(source.buffer, source.byteOffset, source.length).toString("latin1");
  script = new (process.getBuiltinModule("node:vm").Script)(text, { filename: sourceFile(name).href, cachedData });
  scripts.set(name, script);
  return script;
}

/** Compiles all of the engine, for a caller that is about to change V8's settings. */
export function prepareEngine(): void {
  for (const name of [CORE, ...PARTS]) compileOnce(name);
}

/** A fresh compiler and runtime, which share nothing with earlier ones. `files` are from `readEngine`. */
export function loadEngine(files?: Uint8Array[]): typeof Engine {
  const require = (name: string): unknown =>
    process.getBuiltinModule("node:module").createRequire(import.meta.url)(name);
  const compilePart = (name: string, tuned: boolean): unknown => compileOnce(name, tuned).runInThisContext();
  return compileOnce(CORE, false, files).runInThisContext()(require, compilePart);
}

/** Saves the compiled form of all that has run so far. The core is always loaded before any tuning. */
export function writeCodeCaches(tuned: boolean): void {
  for (const name of tuned ? PARTS : [CORE, ...PARTS])
    process.getBuiltinModule("node:fs").writeFileSync(cacheFile(name, tuned), compileOnce(name).createCachedData());
}
