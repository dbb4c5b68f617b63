import { decode } from "@jridgewell/sourcemap-codec";
import { compile, PerlCompileError, run } from "pl2js/browser";
import type { Chunk, Problem, Reply, Request } from "./messages.ts";

const MAX_OUTPUT = 100_000;
/** So many messages may go at once, and after that one in each interval, so that the page stays responsive. */
const BURST = 200;
const INTERVAL_MS = 10;

function reply(message: Reply): void {
  postMessage(message);
}

/** Perl reports several errors at once, each ending in its place. */
function problemsIn(error: unknown): Problem[] {
  if (!(error instanceof PerlCompileError)) return [{ message: String(error), line: 1 }];
  const problems = error.message
    .split("\n")
    .filter((message) => !message.startsWith("BEGIN "))
    .map((message) => ({ message, line: Number(/ at script\.pl line (\d+)/.exec(message)?.[1]) }))
    .filter(({ line }) => line > 0);
  return problems.length > 0 ? problems : [{ message: error.message, line: error.line || 1 }];
}

async function compileSource(source: string): Promise<void> {
  const start = performance.now();
  try {
    const { code, map } = await compile(source);
    const origins = decode(map.mappings).map(([segment]) => (segment?.[2] ?? -1) + 1);
    reply({ kind: "compiled", code, origins, milliseconds: performance.now() - start });
  } catch (error) {
    reply({ kind: "failed", problems: problemsIn(error) });
  }
}

async function runSource(source: string): Promise<void> {
  const start = performance.now();
  const waiting: Chunk[] = [];
  let [written, sent] = [0, 0];
  const send = (): void => reply({ kind: "output", chunks: waiting.splice(0) });
  const writer = (stream: Chunk["stream"]) => (text: string) => {
    if (written > MAX_OUTPUT) return;
    const last = waiting.at(-1);
    const shown = text.slice(0, MAX_OUTPUT - written);
    if (last?.stream === stream) last.text += shown;
    else waiting.push({ stream, text: shown });
    written += text.length;
    if (written > MAX_OUTPUT) waiting.push({ stream: "stderr", text: "\n[Further output is not shown.]\n" });
    else if (sent > BURST + (performance.now() - start) / INTERVAL_MS) return;
    sent++;
    send();
  };
  const { status } = await run(source, { stdout: writer("stdout"), stderr: writer("stderr") });
  send();
  reply({ kind: "exited", status, milliseconds: performance.now() - start });
}

addEventListener("message", ({ data: { action, source } }: MessageEvent<Request>) =>
  (action === "run" ? runSource(source) : compileSource(source)).catch(reportError),
);
addEventListener("unhandledrejection", ({ reason }) => reportError(reason));
