// Runs a batch of programs under perl or pl2js, and tells apart what each printed.
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { MARKER, nameAt } from "./forms.mjs";

const CLI = process.env.PL2JS_CLI ?? fileURLToPath(new URL("../../dist/cli.js", import.meta.url));
const node = process.execPath;

/** The commands of each engine. The output of the last is what counts. */
const ENGINES = {
  perl: [["perl", "main.pl"]],
  pl2js: [[node, CLI, "main.pl"]],
  unoptimised: [[node, CLI, "--no-optimize", "main.pl"]],
  bundle: [
    [node, CLI, "build", "main.pl", "--bundle", "-o", "main.mjs"],
    [node, "main.mjs"],
  ],
};

async function run(engine, files, timeout) {
  const cwd = mkdtempSync(join(tmpdir(), "pl2js-differential-"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const env = { PATH: process.env.PATH, PL2JS_CACHE: "" };
  const options = { cwd, env, timeout, killSignal: "SIGKILL", encoding: "latin1", maxBuffer: 2 ** 28 };
  let result;
  for (const [command, ...words] of ENGINES[engine]) {
    result = await new Promise((done) =>
      execFile(command, words, options, (error, stdout, stderr) => done({ error, stdout, stderr })),
    );
    if (result.error) break;
  }
  rmSync(cwd, { recursive: true });
  return result;
}

/** For each program, `{ stdout, stderr }`, with `stopped` if the process ended in it. The others are then run anew. */
export async function outcomes(engine, form, programs) {
  if (programs.length === 0) return [];
  const { stdout, stderr } = await run(engine, form.layOut(programs), 120_000 + 1000 * programs.length);
  const [[, ...printed], [early, ...warned]] = [stdout.split(MARKER), stderr.split(MARKER)];
  if (printed.length === 0) {
    if (programs.length === 1) return [{ stdout, stderr, stopped: true }];
    const half = programs.length >> 1;
    return [
      ...(await outcomes(engine, form, programs.slice(0, half))),
      ...(await outcomes(engine, form, programs.slice(half))),
    ];
  }
  // The warnings from compiling a script that holds many programs come before any of them runs.
  const compiling = early.split(/(?<= line \d+\.\n)/);
  const reached = printed.slice(0, programs.length).map((text, index) => {
    const name = nameAt(index);
    const warnings = compiling.filter((warning) => warning.includes(name)).join("") + (warned[index] ?? "");
    return {
      stdout: text.replaceAll(name, "Prog"),
      stderr: warnings.replaceAll(name, "Prog"),
      stopped: index === printed.length - 1,
    };
  });
  return [...reached, ...(await outcomes(engine, form, programs.slice(reached.length)))];
}

const waiting = new Map();

async function serve() {
  for (const [key, requests] of waiting) {
    waiting.delete(key);
    const { engine, form } = requests[0];
    const [programs, results] = [requests.flatMap((request) => request.programs), []];
    while (programs.length > 0) results.push(...(await outcomes(engine, form, programs.splice(0, form.batch))));
    for (const request of requests) request.done(results.splice(0, request.programs.length));
    await setImmediate();
  }
}

let serving = Promise.resolve();

/** Like `outcomes`, but those who ask at about the same time share a process. */
export function pooledOutcomes(engine, form, programs) {
  if (programs.length === 0) return [];
  const key = `${engine} ${form.name} ${form.kind?.(programs[0])}`;
  return new Promise((done) => {
    waiting.set(key, [...(waiting.get(key) ?? []), { engine, form, programs, done }]);
    serving = serving.then(setImmediate).then(serve);
  });
}

export function agree(one, other) {
  return one.stdout === other.stdout && one.stderr === other.stderr && one.stopped === other.stopped;
}
