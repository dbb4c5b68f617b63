export type { ScriptOptions, ScriptResult } from "../runtime/interop/script-types.ts";
export { type BuildOptions, type BuildResult, build } from "./api/build.ts";
export { type CompileOptions, compile, type SearchOptions } from "./api/compile.ts";
export type { CompiledModule, CompileResult, SourceMap } from "./api/compiled.ts";
export { PerlCompileError } from "./api/errors.ts";
export { type RunOptions, type RunResult, run } from "./api/run.ts";
