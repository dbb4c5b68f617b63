import type { Script } from "node:vm";
import type * as Engine from "../engine.ts";
import { cacheFolder, readChecked, writeChecked } from "../link/cache/files.ts";

const CORE = "engine";
/** What the core loads when it needs it: see `scripts/engine-parts.mjs`. */
const PARTS = ["engine-compiler", "engine-native-modules", "engine-perl-modules"];

/** A compiled form is replaced by one that is this much larger, and so holds more functions. */
const WORTH_REPLACING = 1.05;

interface Loaded {
  script: Script;
  source: Uint8Array;
  tuned: boolean;
  /** The size of the compiled form that V8 took, or 0. */
  size: number;
}

const loaded = new Map<string, Loaded>();

function sourceFile(name: string): URL {
  return new URL(`${name}.js`, import.meta.url);
}

/** V8 takes compiled code only under the settings that it was saved with, so a part has one for each. */
function cacheFile(name: string, tuned: boolean): URL {
  return new URL(`${name}${tuned ? ".tuned" : ""}.cache`, import.meta.url);
}

/** The package's compiled forms fit only the Node that built it, and lack the rarer functions. The user's cache has fuller ones. */
function userKey(name: string, tuned: boolean, source: Uint8Array): string {
  const options = process.execArgv.map((word) => word.split("=")[0]).join("").length;
  return `${name}-${source.length}-${process.versions.v8}-${options}${tuned ? "-tuned" : ""}`;
}

/** The source, and V8's compiled form of it: the package's, or after an empty one the user's. V8 ignores one that does not fit. */
export function readEngine(name = CORE, tuned = true): Uint8Array[] {
  const { existsSync, readFileSync } = process.getBuiltinModule("node:fs");
  const source = readFileSync(sourceFile(name));
  const users = readChecked(userKey(name, tuned, source), source);
  if (users) return [source, new Uint8Array(), users];
  return existsSync(cacheFile(name, tuned)) ? [source, readFileSync(cacheFile(name, tuned))] : [source];
}

function compileOnce(name: string, tuned = false, files?: Uint8Array[]): Script {
  const known = loaded.get(name);
  if (known) return known.script;
  const [source, packaged, users] = files ?? readEngine(name, tuned);
  const cachedData = users ?? packaged;
  const text = Buffer.from(source.buffer, source.byteOffset, source.length).toString("latin1");
  const script = new (process.getBuiltinModule("node:vm").Script)(text, {
    filename: sourceFile(name).href,
    cachedData,
  });
  loaded.set(name, { script, source, tuned, size: !cachedData || script.cachedDataRejected ? 0 : cachedData.length });
  return script;
}

/** Compiles all of the engine, for a caller that is about to change V8's settings. */
export function prepareEngine(): void {
  for (const name of [CORE, ...PARTS]) compileOnce(name);
}

/** A fresh compiler and runtime, which share nothing with earlier ones. `files` are from `readEngine`. */
export function loadEngine(tuned = false, files?: Uint8Array[]): typeof Engine {
  const require = (name: string): unknown =>
    process.getBuiltinModule("node:module").createRequire(import.meta.url)(name);
  const compilePart = (name: string, isTuned: boolean): unknown => compileOnce(name, isTuned).runInThisContext();
  return compileOnce(CORE, tuned, files).runInThisContext()(require, compilePart);
}

/** After a run, saves the compiled forms that hold more than those it started with. One with `newCode` may have called new functions. */
export function keepEngineCode(tuned: boolean, newCode: boolean): void {
  for (const [name, part] of loaded) {
    if (part.tuned !== tuned || (part.size > 0 && !newCode) || !cacheFolder()) continue;
    const compiled = part.script.createCachedData();
    if (compiled.length > part.size * WORTH_REPLACING)
      writeChecked(userKey(name, tuned, part.source), compiled, part.source);
  }
}

/** Gives the package the compiled form of all that has run so far. */
export function writeCodeCaches(tuned: boolean): void {
  for (const name of [CORE, ...PARTS])
    process.getBuiltinModule("node:fs").writeFileSync(cacheFile(name, tuned), compileOnce(name).createCachedData());
}
