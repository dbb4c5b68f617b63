import { decode } from "@jridgewell/sourcemap-codec";
import { compile, type OutputChunk, PerlCompileError, type RunResult, run } from "pl2js/browser";
import type { Modules, Problem, Reply, Request } from "./messages.ts";
import { contentsOf, type Program, wordsIn } from "./program.ts";
import { tailOf } from "./tail.ts";
import { watchTimers } from "./timers.ts";

const SCRIPT = "script.pl";
/** The status that perl gives a program that dies. */
const DIED = 255;

function reply(message: Reply): void {
  postMessage(message);
}

/** The line of the script that a message names, or 0. */
function lineIn(message: string): number {
  return Number(/ at script\.pl line (\d+)/.exec(message)?.[1] ?? 0);
}

/** Perl reports several errors at once, each ending in its place. */
function problemsIn(error: unknown): Problem[] {
  if (!(error instanceof PerlCompileError)) return [{ message: String(error), line: 1 }];
  const problems = error.message
    .split("\n")
    .filter((message) => !message.startsWith("BEGIN "))
    .map((message) => ({ message, line: lineIn(message) }))
    .filter(({ line }) => line > 0);
  return problems.length > 0 ? problems : [{ message: error.message, line: error.line || 1 }];
}

async function compileProgram({ source, files }: Program): Promise<void> {
  const start = performance.now();
  reply({ kind: "started" });
  try {
    const entry = await compile(source, { filename: SCRIPT, files: contentsOf(files) });
    const modules: Modules = [entry, ...entry.dependencies].map(({ fileName, code }) => [fileName, code]);
    const origins = decode(entry.map.mappings).map(([segment]) => (segment?.[2] ?? -1) + 1);
    reply({ kind: "compiled", modules, origins, milliseconds: performance.now() - start });
  } catch (error) {
    reply({ kind: "failed", problems: problemsIn(error) });
  }
}

/** A message knows best, since `croak` blames the caller, but one that ends in a newline names no line. */
function deathAt(place: RunResult["died"], message: string): Problem | undefined {
  const line = place && (lineIn(message) || (place.file === SCRIPT ? place.line : 0));
  return line ? { message, line } : undefined;
}

async function runProgram({ source, args, stdin, files }: Program): Promise<void> {
  const start = performance.now();
  let hasEnded = false;
  let errors = "";
  const output = (chunks: OutputChunk[]): void => {
    if (hasEnded) return;
    errors = chunks.findLast(({ stream }) => stream === "stderr")?.text ?? errors;
    reply({ kind: "output", ...tailOf(chunks) });
  };
  const end = (status: number, death?: Problem): void => {
    if (!hasEnded) reply({ kind: "exited", status, death, milliseconds: performance.now() - start });
    hasEnded = true;
  };
  // As under Node, a callback that dies ends the program.
  addEventListener("error", (event) => {
    const { error } = event;
    if (error?.name !== "PerlError") return;
    event.preventDefault();
    output([{ stream: "stderr", text: `${error.message}\n` }]);
    end(DIED, deathAt(error, error.message));
    close();
  });
  const world = { filename: SCRIPT, args: wordsIn(args), stdin, files: contentsOf(files) };
  const { status, died } = await run(source, { ...world, output, collect: false, keepAlive: watchTimers() });
  end(status, deathAt(died, errors.trimEnd().split("\n").at(-1) ?? ""));
}

addEventListener("message", ({ data: { action, program } }: MessageEvent<Request>) =>
  (action === "run" ? runProgram(program) : compileProgram(program)).catch(reportError),
);
addEventListener("unhandledrejection", ({ reason }) => reportError(reason));
