// `pl2js/browser`: the compiler for a page or a worker. It needs nothing of Node.

import createEngine from "pl2js:browser-engine";
import type { ScriptOptions, ScriptResult } from "../../runtime/interop/script-types.ts";
import { toBytes } from "../api/bytes.ts";
import { compileResult, succeeded } from "../api/compiled.ts";
import type { CompileResult } from "../api/results.ts";
import type { OutputChunk, RunOptions, RunResult } from "./run-types.ts";

export { PerlCompileError } from "../api/errors.ts";
export type { CompileResult, OutputChunk, RunOptions, RunResult, ScriptOptions, ScriptResult };

export interface SourceOptions extends Pick<ScriptOptions, "files"> {
  /** The name in messages and source maps. */
  filename?: string;
}

/** The names of the Unicode characters take megabytes, so they are fetched only for Perl that seems to want them. */
async function engineFor(source: string, { files = {} }: SourceOptions): Promise<ReturnType<typeof createEngine>> {
  const texts = [source, ...Object.values(files).map(toBytes)];
  const names = texts.some((text) => /\\N\{(?!U\+)|charnames/.test(text)) ? await import("unicode-name") : undefined;
  return createEngine(() => {
    if (!names) throw new Error('Unicode names are loaded only for a program that mentions "charnames"');
    return names;
  });
}

/** Compiles Perl source to an ES module that imports `pl2js/runtime`. */
export async function compile(source: string | Uint8Array, options: SourceOptions = {}): Promise<CompileResult> {
  const bytes = toBytes(source);
  const engine = await engineFor(bytes, options);
  return compileResult(succeeded(engine.link(toBytes(options.filename ?? "script.pl"), bytes, options.files)));
}

/** Compiles and runs Perl source, from a clean state. */
export async function run(source: string | Uint8Array, options: SourceOptions & RunOptions = {}): Promise<RunResult> {
  const bytes = toBytes(source);
  const engine = await engineFor(bytes, options);
  return engine.run(toBytes(options.filename ?? "script.pl"), bytes, options);
}
