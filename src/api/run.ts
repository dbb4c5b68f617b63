import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { projectFolders } from "../link/loading/project.ts";
import { fromBytes, toBytes } from "./bytes.ts";

export interface RunOptions {
  /** `@ARGV` */
  args?: string[];
  stdin?: string | Uint8Array;
  /** Added to this process's environment. */
  env?: Record<string, string>;
  cwd?: string;
  /** Folders to search for modules first, as with `-I`. */
  lib?: string[];
  /** False leaves out the library of an installed perl. */
  systemLib?: boolean;
  /** False turns the optimiser off. */
  optimize?: boolean;
}

export interface RunResult {
  /** 128 plus the signal's number if one killed the program. */
  status: number;
  /** Decoded as UTF-8. */
  stdout: string;
  stderr: string;
}

function runFile(
  script: string,
  { args = [], stdin = "", env, cwd, lib = [], systemLib = true, optimize = true }: RunOptions,
): Promise<RunResult> {
  const switches = [
    ...(systemLib ? [] : ["--no-system-lib"]),
    ...(optimize ? [] : ["--no-optimize"]),
    ...lib.map((folder) => `-I${folder}`),
    "--",
  ];
  const child = spawn(
    process.execPath,
    [fileURLToPath(new URL("cli.cjs", import.meta.url)), ...switches, script, ...args],
    { cwd, env: { ...process.env, ...env } },
  );
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const)
    child[name].setEncoding("utf8").on("data", (text: string) => (output[name] += text));
  // A program need not read its input.
  child.stdin.on("error", () => {}).end(stdin);
  return new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (status, signal) =>
      resolve({ status: signal ? 128 + constants.signals[signal] : (status ?? 0), ...output }),
    );
  });
}

/** Runs a Perl script, or source given as `{ source }`, in a process of its own, and collects its output. */
export async function run(
  script: string | { source: string | Uint8Array },
  options: RunOptions = {},
): Promise<RunResult> {
  if (typeof script === "string") return runFile(script, options);
  const folder = mkdtempSync(join(tmpdir(), "pl2js-"));
  try {
    writeFileSync(join(folder, "script.pl"), script.source);
    // The file is in no project, so it is given that of the current folder, as `-e` is.
    const lib = [...(options.lib ?? []), ...projectFolders(toBytes(options.cwd ?? ".")).map(fromBytes)];
    return await runFile(join(folder, "script.pl"), { ...options, lib });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
