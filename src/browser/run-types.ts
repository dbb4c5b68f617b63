import type { ScriptOptions, ScriptResult } from "../../runtime/interop/script-types.ts";

export interface OutputChunk {
  stream: "stdout" | "stderr";
  text: string;
}

export interface RunOptions extends ScriptOptions {
  /** Is given both streams in order, without waiting for the end of a line. A flood comes in batches. */
  output?(chunks: OutputChunk[]): void;
  /** While this gives true, a program that has given JavaScript a sub does not end. */
  keepAlive?(): boolean;
}

export interface RunResult extends ScriptResult {
  /** The `die` that ended the main program, if one did. */
  died?: { file: string; line: number };
}
