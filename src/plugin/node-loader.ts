// Perl files as Node's hooks give them.

import { execFileSync } from "node:child_process";
import { fileURLToPath, pathToFileURL } from "node:url";
import { withInlineMap } from "../api/compiled.ts";
import { PerlCompileError } from "../api/errors.ts";
import { faultOf } from "./faults.ts";
import { type Loaded, PERL_MODULE, PerlLoader } from "./loader.ts";

const loader = new PerlLoader({}, "node", (path) => pathToFileURL(path).href);

export function isPerl(url: string): boolean {
  return url.startsWith("file:") && PERL_MODULE.test(url);
}

function idOf(url: string): string {
  return fileURLToPath(url) + new URL(url).search;
}

function sourceOf({ code, map }: Loaded): string {
  return map ? withInlineMap(code, map) : code;
}

function rethrow(error: unknown): never {
  if (!(error instanceof PerlCompileError)) throw error;
  const { message, frame = "" } = faultOf(error);
  throw Object.assign(error, { stack: `${error.name}: ${message}\n${frame}` });
}

export function sourceAt(url: string): Promise<string> {
  return loader.load(idOf(url)).then(sourceOf, rethrow);
}

/** A script is bundled, which esbuild does only asynchronously, so another process does that. */
function scriptAt(url: string): string {
  const helper = fileURLToPath(new URL("script-source.js", import.meta.url));
  const options = { encoding: "utf8", maxBuffer: Infinity, env: { ...process.env, NODE_OPTIONS: "" } } as const;
  const { source, fault } = JSON.parse(execFileSync(process.execPath, [helper, url], options));
  if (fault) throw new PerlCompileError(fault.message, fault.file, fault.line);
  return source;
}

/** With `alone`, it imports nothing that needs a hook. */
export function sourceAtOnce(url: string, alone = false): string {
  try {
    const loaded = loader.loadAtOnce(idOf(url), alone);
    return loaded ? sourceOf(loaded) : scriptAt(url);
  } catch (error) {
    rethrow(error);
  }
}
