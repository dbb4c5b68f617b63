import type { Module } from "node:module";

/** Runs an ES module as `require` would if the file held it. No hook sees what it imports. */
export function evaluateAsModule(module: Module, code: string, path: string): void {
  (module as Module & { _compile(code: string, path: string, format: string): void })._compile(code, path, "module");
}
