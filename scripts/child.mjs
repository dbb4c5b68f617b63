import { spawn } from "node:child_process";

/** Far more than any test needs on a busy machine, and less than vitest gives a test. */
export const PATIENCE_MS = 200_000;

/**
 * Runs a program to its end, and gives its output as bytes. One that hangs is killed, with all that it has started if it is
 * `detached`. `onOutput` gets its first output.
 */
export function runChild(program, words, { input = "", onOutput = undefined, ...options } = {}) {
  const child = spawn(program, words, options);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("latin1").on("data", (text) => (output[name] += text));
  if (onOutput) child.stdout.once("data", onOutput);
  child.stdin.on("error", () => {}).end(input);
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      reject(new Error(`${[program, ...words].join(" ")} did not end. It wrote:\n${output.stdout}${output.stderr}`));
      if (options.detached) process.kill(-child.pid, "SIGKILL");
      else child.kill("SIGKILL");
    }, PATIENCE_MS);
    child.on("error", reject).on("close", (status, signal) => {
      clearTimeout(timer);
      resolve({ ...output, status: status ?? signal });
    });
  });
}
