// The compiler and a runtime with the browser's host. It is bundled as one function, so each use gets a fresh instance.

import { decodeUtf8 } from "../../runtime/encodings/utf8.ts";
import { eventLoop } from "../../runtime/host/platform.ts";
import { createFiles, runEnclosed } from "../../runtime/interop/run.ts";
import type { ScriptOptions } from "../../runtime/interop/script-types.ts";
import { runProgram } from "../../runtime/program/main.ts";
import { PerlException } from "../../runtime/values/errors.ts";
import { Session } from "../link/compile-time/session.ts";
import { shebangWrapping } from "../link/graph/perl-file.ts";
import { type Linked, type LinkFailure, linkProgram } from "../link/link.ts";
import { installCompiler, programLoader } from "../link/loading/compiler.ts";
import { installLibrary } from "../link/loading/library.ts";
import { streamOutput } from "./live-output.ts";
import type { RunOptions, RunResult } from "./run-types.ts";

const KEEP_ALIVE_MS = 20;
const LIBRARY = { lib: ["lib"], systemLib: false, start: false as const };

export function link(path: string, source: string, files: ScriptOptions["files"]): Linked | LinkFailure {
  createFiles(files);
  installLibrary(LIBRARY);
  return linkProgram(new Session(), { path, source, main: !path.endsWith(".pm"), selfContained: true });
}

/** Puts off the end of a program that has given JavaScript a sub, for as long as `isNeeded` says. */
function endWhenNoLonger(isNeeded: () => boolean): void {
  const { whenIdle } = eventLoop;
  let timer: ReturnType<typeof setTimeout> | undefined;
  eventLoop.whenIdle = (end): void => {
    const check = (): void =>
      whenIdle(() => {
        clearTimeout(timer);
        if (isNeeded()) timer = setTimeout(check, KEEP_ALIVE_MS);
        else end();
      });
    timer = setTimeout(check);
  };
}

export async function run(path: string, source: string, options: RunOptions): Promise<RunResult> {
  let death: Pick<RunResult, "died"> = {};
  let finishOutput: (() => void) | undefined;
  const result = await runEnclosed(path, options, () => {
    if (options.output) finishOutput = streamOutput(options.output);
    if (options.keepAlive) endWhenNoLonger(options.keepAlive);
    const session = new Session();
    installCompiler(session);
    installLibrary(LIBRARY);
    const aborted = `Execution of ${path} aborted due to compilation errors.\n`;
    return runProgram(path, () => {
      const body = programLoader(session, source, shebangWrapping(source, path), aborted)();
      return (args, context) => {
        try {
          return body(args, context);
        } catch (thrown) {
          if (thrown instanceof PerlException)
            death = { died: { file: decodeUtf8(thrown.file) ?? thrown.file, line: thrown.line } };
          throw thrown;
        }
      };
    });
  });
  finishOutput?.();
  return { ...result, ...death };
}
