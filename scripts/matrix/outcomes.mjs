// Runs pairs under perl or pl2js, and reads and writes the recording of perl's outcomes.
import { spawn } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { OTHER_FILE } from "./pairs.mjs";

const RECORDING = new URL("../../fixtures/matrix.txt", import.meta.url);
const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

/** How long one pair may take, in milliseconds. */
const PATIENCE = 30_000;

export const PERL = ["perl"];
export const pl2js = (...switches) => [process.execPath, CLI, "--no-system-lib", ...switches];

/** The lines that the driver prints. If it stops short, one more says why. */
function drive([command, ...switches], cwd, files) {
  const child = spawn(command, [...switches, "driver.pl"], { cwd, env: { PATH: process.env.PATH, PL2JS_CACHE: "" } });
  const timer = setTimeout(() => child.kill("SIGKILL"), PATIENCE);
  let [stdout, stderr] = ["", ""];
  child.stdout.setEncoding("latin1").on("data", (text) => {
    stdout += text;
    timer.refresh();
  });
  child.stderr.on("data", (text) => (stderr += text));
  child.stdin.on("error", () => {}).end(files.map((file) => `${file}\n`).join(""));
  return new Promise((resolve, reject) =>
    child.on("error", reject).on("close", (status, signal) => {
      clearTimeout(timer);
      const lines = stdout.split("\n").slice(0, -1);
      if (lines.length < files.length) lines.push(`stops (${status ?? signal}): ${stderr.split("\n")[0]}`);
      resolve(lines);
    }),
  );
}

/** One process runs them all, unless a pair ends it. */
export async function outcomesOf(pairs, interpreter) {
  const cwd = mkdtempSync(join(tmpdir(), "pl2js-matrix-"));
  try {
    copyFileSync(new URL("driver.pl", import.meta.url), join(cwd, "driver.pl"));
    writeFileSync(join(cwd, "Other.pm"), OTHER_FILE);
    const files = pairs.map((_, index) => `${index}.pl`);
    for (const [index, { source }] of pairs.entries()) writeFileSync(join(cwd, files[index]), source);
    const outcomes = [];
    while (outcomes.length < files.length)
      outcomes.push(...(await drive(interpreter, cwd, files.slice(outcomes.length))));
    return outcomes;
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

/** Each row is a line, and under it stands each column with its outcome, after tabs. */
export function writeRecording(pairs, outcomes) {
  const lines = pairs.map(
    ({ row, column }, index) => `${row === pairs[index - 1]?.row ? "" : `${row}\n`}\t${column}\t${outcomes[index]}\n`,
  );
  writeFileSync(RECORDING, lines.join(""), "latin1");
}

/** Perl's outcome for each of these pairs. */
export function recordedFor(pairs) {
  const recorded = new Map();
  let row;
  for (const line of readFileSync(RECORDING, "latin1").split("\n")) {
    const [heading, column, outcome] = line.split("\t");
    if (heading) row = heading;
    else recorded.set(`${row}\t${column}`, outcome);
  }
  return pairs.map(({ row, column }) => {
    const outcome = recorded.get(`${row}\t${column}`);
    if (outcome === undefined) throw new Error(`Not recorded: ${column} for ${row}. Run scripts/matrix/record.mjs.`);
    return outcome;
  });
}

export const isAccepted = (outcome) => !outcome.startsWith("refused:");

/** The pairs to which pl2js gives another outcome than perl. */
export async function differences(pairs, ...switches) {
  const expected = recordedFor(pairs);
  const actual = await outcomesOf(pairs, pl2js(...switches));
  return pairs
    .map((pair, index) => ({ ...pair, expected: expected[index], actual: actual[index] }))
    .filter(({ expected, actual }) => expected !== actual);
}
