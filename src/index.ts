export type { ScriptOptions, ScriptResult } from "../runtime/interop/script-types.ts";
export { type BuildOptions, type BuildResult, build } from "./api/build.ts";
export { type CompileOptions, compile } from "./api/compile.ts";
export { PerlCompileError } from "./api/errors.ts";
export type { SearchOptions } from "./api/options.ts";
export type { CompiledModule, CompileResult, SourceMap } from "./api/results.ts";
export { type RunOptions, type RunResult, run } from "./api/run.ts";
export type { InWorker } from "./api/worker-types.ts";
