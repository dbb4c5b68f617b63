// The compiler and a runtime with the browser's host. It is bundled as one function, so each use gets a fresh instance.

import { createFiles, runEnclosed } from "../../runtime/interop/run.ts";
import type { ScriptOptions, ScriptResult } from "../../runtime/interop/script-types.ts";
import { runProgram } from "../../runtime/program/main.ts";
import { Session } from "../link/compile-time/session.ts";
import { shebangWrapping } from "../link/graph/perl-file.ts";
import { type Linked, type LinkFailure, linkProgram } from "../link/link.ts";
import { installCompiler, programLoader } from "../link/loading/compiler.ts";
import { installLibrary } from "../link/loading/library.ts";

const LIBRARY = { lib: ["lib"], systemLib: false, start: false as const };

export function link(path: string, source: string, files: ScriptOptions["files"]): Linked | LinkFailure {
  createFiles(files);
  installLibrary(LIBRARY);
  return linkProgram(new Session(), { path, source, main: !path.endsWith(".pm"), selfContained: true });
}

export function run(path: string, source: string, options: ScriptOptions): Promise<ScriptResult> {
  return runEnclosed(path, options, () => {
    const session = new Session();
    installCompiler(session);
    installLibrary(LIBRARY);
    const aborted = `Execution of ${path} aborted due to compilation errors.\n`;
    return runProgram(path, () => programLoader(session, source, shebangWrapping(source, path), aborted)());
  });
}
