// Compares perl, pl2js and pl2js --no-optimize on generated programs, and shrinks each that differs.
// node scripts/fuzz/differential.mjs [FIRST_SEED] [COUNT]
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { DESTRUCTOR, generate, HELPERS, PRELUDE } from "./generate.mjs";

const MAX_REPORTS = 5;
const cli = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));
const ENGINES = {
  perl: ["perl"],
  pl2js: [process.execPath, cli],
  unoptimised: [process.execPath, cli, "--no-optimize"],
};
const cwd = mkdtempSync(join(tmpdir(), "pl2js-differential-"));

// A main script prints a marker before each program and after the last. What is left to global destruction comes after
// that, in no fixed order, and is not compared.
const MARKER = 'print "\\0";';

function loadingEach(programs) {
  for (const [index, lines] of programs.entries()) {
    const imports = "*show = \\&main::show; *context = \\&main::context";
    writeFileSync(join(cwd, `${index}.pl`), `package P${index}; BEGIN { ${imports} } ${lines.join("\n")}\n1;\n`);
  }
  const loop = `for my $index (0 .. ${programs.length - 1}) { ${MARKER} do "./$index.pl"; print "error: $@" if $@ }`;
  return `${PRELUDE} ${DESTRUCTOR} ${HELPERS} ${loop} ${MARKER}`;
}

function holdingAll(programs) {
  const blocks = programs.map((lines, index) => `${MARKER} { package P${index}; ${HELPERS} ${lines.join("\n")}\n}\n`);
  return `${PRELUDE} ${blocks.join("")} ${MARKER}`;
}

/**
 * The ways to run many programs in one process, which takes hundreds to get the compiler warm. Every program runs as a
 * file. One in `every` also runs within a closed script, of which the optimiser knows more, and more yet without destructors.
 */
const FORMS = [
  { name: "as a file", script: loadingEach, every: 1, batch: 5000, engines: ["perl", "pl2js", "unoptimised"] },
  {
    name: "in a closed script",
    script: (programs) => `${DESTRUCTOR} ${holdingAll(programs)}`,
    every: 10,
    batch: 250,
    engines: ["perl", "pl2js"],
  },
  {
    name: "in a closed script without destructors",
    script: holdingAll,
    every: 11,
    batch: 250,
    engines: ["perl", "pl2js"],
  },
];

/** For each program, what each engine printed. */
async function outputs({ script, engines }, programs) {
  writeFileSync(join(cwd, "main.pl"), script(programs));
  const options = { cwd, env: { PATH: process.env.PATH, PL2JS_CACHE: "" }, encoding: "latin1", maxBuffer: 2 ** 28 };
  const run = ([command, ...words]) =>
    new Promise((done) =>
      execFile(command, [...words, "main.pl"], options, (_error, stdout) => done(stdout.split("\0").slice(1))),
    );
  const results = await Promise.all(engines.map((name) => run(ENGINES[name])));
  return programs.map((_, index) => results.map((result) => result[index]));
}

function differs([expected, ...others]) {
  return expected !== undefined && others.some((output) => output !== expected);
}

/** The program without each statement in turn, a block counting as one; and without the braces of each block. */
function reductions(lines) {
  return lines.flatMap((_, start) => {
    let [end, open] = [start, 0];
    do {
      open += lines[end].split("{").length - lines[end].split("}").length;
    } while (++end < lines.length && open > 0);
    if (start === 0 || open !== 0) return [];
    const without = lines.toSpliced(start, end - start);
    return end - start > 1 ? [without, lines.toSpliced(end - 1, 1).toSpliced(start, 1)] : [without];
  });
}

async function shrink(form, lines) {
  const candidates = reductions(lines).sort((left, right) => left.length - right.length);
  const results = await outputs(form, candidates);
  const failing = candidates.filter((_, index) => differs(results[index]) && !results[index][0].includes("error: "));
  if (failing.length === 0) return lines;
  // Most of what can go on its own can go together.
  const together = lines.filter(
    (line) => /[{}]/.test(line.replace(/\{[^{}]*\}/g, "")) || failing.every((candidate) => candidate.includes(line)),
  );
  const [result] = await outputs(form, [together]);
  return shrink(
    form,
    together.length < failing[0].length && differs(result) && !result[0].includes("error: ") ? together : failing[0],
  );
}

const [first = 1, count = 1000] = process.argv.slice(2).map(Number);
const different = new Map();

/** A batch that perl does not get through, as when it crashes, is halved until the program to blame is alone. */
async function compare(form, seeds) {
  const results = await outputs(form, [...seeds.map(generate), []]);
  if (results.pop()[0] === undefined) {
    if (seeds.length === 1) return console.log(`skipped seed ${seeds[0]} ${form.name}: perl does not finish it`);
    await compare(form, seeds.slice(0, seeds.length >> 1));
    return compare(form, seeds.slice(seeds.length >> 1));
  }
  for (const [index, result] of results.entries()) {
    if (result[0].includes("error: "))
      throw new Error(`perl does not run the program of seed ${seeds[index]} ${form.name}: ${result[0]}`);
    if (differs(result) && !different.has(seeds[index])) different.set(seeds[index], form);
  }
}

for (const form of FORMS) {
  const waiting = Array.from({ length: count }, (_, index) => first + index).filter((seed) => seed % form.every === 0);
  while (waiting.length > 0) await compare(form, waiting.splice(0, form.batch));
}
const listed = different.size > 0 ? `: seeds ${[...different.keys()].slice(0, 40).join(" ")}` : "";
console.log(`${count} programs, ${different.size} with a difference${listed}`);
for (const [seed, form] of [...different].slice(0, MAX_REPORTS)) {
  const lines = await shrink(form, generate(seed));
  const [result] = await outputs(form, [lines]);
  console.log(`\nseed ${seed}, ${form.name}\n${lines.slice(1).join("\n")}`);
  for (const [index, name] of form.engines.entries()) console.log(`  ${name}: ${JSON.stringify(result[index])}`);
}
rmSync(cwd, { recursive: true });
process.exitCode = different.size > 0 ? 1 : 0;
