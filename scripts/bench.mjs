// Runs each benchmark under perl and under pl2js in turn, checks that their outputs agree, and prints a Markdown table.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const USAGE =
  "Usage: npm run bench -- [--runs N] [--scale N] [--node PATH] [--cold] [--brief] [--no-optimize] [SUITE or PROGRAM]...";
/** The folders under fixtures/, each with the argument that its programs get. */
const SUITES = { "bench-real": 3, bench: 3, "bench-classic": 3, "bench-growth": 5, "bench-eval": 3 };

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

function stop(message) {
  console.error(message);
  process.exit(1);
}

const { values: options, positionals: wanted } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: "string", default: "3" },
    scale: { type: "string" },
    node: { type: "string", default: process.execPath },
    cold: { type: "boolean" },
    brief: { type: "boolean" },
    "no-optimize": { type: "boolean" },
  },
});
if (![options.runs, options.scale ?? "1"].every((count) => /^[1-9]\d*$/.test(count))) stop(USAGE);

/** GNU time reports a process's peak memory and processor time. Without it those columns stay empty. */
const WITH_USAGE = ["time", "-f", "%M %U %S"];
const hasGnuTime = spawnSync(WITH_USAGE[0], [...WITH_USAGE.slice(1), "true"]).status === 0;

const caches = mkdtempSync(join(tmpdir(), "pl2js-bench-"));
process.on("exit", () => rmSync(caches, { recursive: true, force: true }));
// Node would read these certificates at each start, which takes longer than the rest of it.
delete process.env.NODE_EXTRA_CA_CERTS;

function measure(command) {
  const [program, ...words] = hasGnuTime ? [...WITH_USAGE, ...command] : command;
  const env = { ...process.env, PL2JS_CACHE: options.cold ? mkdtempSync(join(caches, "cold-")) : caches };
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(program, words, { env, encoding: "latin1" });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) stop(`${command.join(" ")} failed:\n${error?.message ?? stderr}`);
  const [kilobytes, user, system] = hasGnuTime ? stderr.trim().split("\n").at(-1).split(" ").map(Number) : [];
  return { stdout, seconds, processor: user + system, megabytes: kilobytes / 1024 };
}

function median(numbers) {
  const sorted = numbers.toSorted((left, right) => left - right);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function compare(path, scale) {
  const cli = ["dist/cli.js", ...(options["no-optimize"] ? ["--no-optimize"] : [])];
  const ours = [options.node, ...cli];
  if (!options.cold) measure([...ours, path, "1"]);
  const pairs = Array.from({ length: Number(options.runs) }, () => {
    const pair = [["perl"], ours].map((command) => measure([...command, path, `${scale}`]));
    if (pair[0].stdout !== pair[1].stdout) stop(`${path} prints something else under pl2js:\n${pair[1].stdout}`);
    return pair;
  });
  const fastest = (side) => Math.min(...pairs.map((pair) => pair[side].seconds));
  return {
    seconds: [0, 1].map((side) => median(pairs.map((pair) => pair[side].seconds))),
    processor: median(pairs.map(([, pl2js]) => pl2js.processor)),
    unoptimised: options.brief
      ? Number.NaN
      : measure([options.node, "--no-opt", "--no-maglev", ...cli, path, `${scale}`]).seconds,
    megabytes: [0, 1].map((side) => Math.max(...pairs.map((pair) => pair[side].megabytes))),
    speeds: [median(pairs.map(([perl, pl2js]) => perl.seconds / pl2js.seconds)), fastest(0) / fastest(1)],
  };
}

function figure(number, digits) {
  return Number.isNaN(number) ? "" : number.toFixed(digits);
}

function printRow(...cells) {
  console.log(`| ${cells.map((cell, column) => (column === 0 ? cell.padEnd(18) : cell.padStart(10))).join(" | ")} |`);
}

function printSuite(suite, names) {
  const scale = options.scale ?? SUITES[suite];
  console.log(`\n\`fixtures/${suite}\`, with argument ${scale}:\n`);
  printRow("Program", "perl, s", "pl2js, s", "Speed", "Best runs", "CPU, s", "No opt, s", "perl, MB", "pl2js, MB");
  printRow("-".repeat(18), ...Array(8).fill(`${"-".repeat(9)}:`));
  const logarithms = [0, 0];
  for (const name of names) {
    const { seconds, processor, unoptimised, megabytes, speeds } = compare(`fixtures/${suite}/${name}.pl`, scale);
    printRow(
      name,
      ...seconds.map((time) => time.toFixed(2)),
      ...speeds.map((speed) => `${speed.toFixed(2)}×`),
      ...[processor, unoptimised].map((time) => figure(time, 2)),
      ...megabytes.map((size) => figure(size, 0)),
    );
    for (const [column, speed] of speeds.entries()) logarithms[column] += Math.log(speed);
  }
  const means = logarithms.map((sum) => `**${Math.exp(sum / names.length).toFixed(2)}×**`);
  printRow("**Geometric mean**", "", "", ...means, "", "", "", "");
}

const chosen = Object.keys(SUITES).map((suite) => {
  const names = readdirSync(`fixtures/${suite}`).flatMap((file) => (file.endsWith(".pl") ? file.slice(0, -3) : []));
  return [suite, names.filter((name) => wanted.length === 0 || wanted.includes(suite) || wanted.includes(name))];
});
const unknown = wanted.find((word) => !chosen.flat(2).includes(word));
if (unknown) stop(`There is no benchmark named ${unknown}.\n${USAGE}`);

const perl = measure(["perl", "-e", "print $^V"]).stdout;
const node = measure([options.node, "--version"]).stdout.trim();
const machine = `${cpus().length} cores of ${cpus()[0].model}`;
console.log(
  `perl ${perl} and Node ${node} on ${machine}; ${options.cold ? "cold" : "warm"} cache; runs: ${options.runs}.`,
);
for (const [suite, names] of chosen) if (names.length > 0) printSuite(suite, names);
