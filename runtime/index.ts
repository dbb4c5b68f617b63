// What emitted code imports. Nothing here has an effect until it is used, so a bundler keeps only that.

export * from "./format-1/index.ts";
export * from "./interop/exports.ts";
export { linkJavaScript } from "./interop/imports.ts";
export { callableScript } from "./interop/run.ts";
export { linkPosixHost } from "./io/system/posix-link.ts";
export * from "./operations.ts";
export { defineEval } from "./program/built-evals.ts";
export { carryFiles } from "./program/carried-files.ts";
export { claimFiles } from "./program/claims.ts";
export { adviseOnMissing, announceFallbacks, leaveOut, linkSpentPragma, withoutCompiler } from "./program/left-out.ts";
export { defineProperty } from "./regex/sets/library-properties.ts";
