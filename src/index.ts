export { type BuildOptions, type BuildResult, build } from "./api/build.ts";
export {
  type CompiledModule,
  type CompileOptions,
  type CompileResult,
  compile,
  type SearchOptions,
  type SourceMap,
} from "./api/compile.ts";
export { PerlCompileError } from "./api/errors.ts";
export { type RunOptions, type RunResult, run } from "./api/run.ts";
