// Compares perl, pl2js and pl2js --no-optimize on generated programs, and shrinks each that differs.
// node scripts/fuzz/differential.mjs [FIRST_SEED] [COUNT]
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { generate, PRELUDE } from "./generate.mjs";

/** A process takes hundreds of programs to get the compiler warm. */
const BATCH = 5000;
const MAX_REPORTS = 5;
const cli = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));
const ENGINES = {
  perl: ["perl"],
  pl2js: [process.execPath, cli],
  unoptimised: [process.execPath, cli, "--no-optimize"],
};
const cwd = mkdtempSync(join(tmpdir(), "pl2js-differential-"));

// What a program leaves to global destruction comes after the last marker, in no fixed order, and is not compared.
const DRIVER = `${PRELUDE} $| = 1; for my $file (@ARGV) { print "\\0"; do "./$file"; print "error: $@" if $@ } print "\\0";`;
writeFileSync(join(cwd, "driver.pl"), DRIVER);

/** For each program, what each engine printed. */
async function outputs(programs) {
  for (const [index, lines] of programs.entries()) {
    // Variants of one program must not share a package.
    writeFileSync(join(cwd, `${index}.pl`), `${lines.join("\n").replace(/^package \w+/, `$&_${index}`)}\n1;\n`);
  }
  const files = programs.map((_, index) => `${index}.pl`);
  const env = { PATH: process.env.PATH, PL2JS_CACHE: "" };
  const options = { cwd, env, encoding: "latin1", maxBuffer: 2 ** 28 };
  const run = ([command, ...words]) =>
    new Promise((done) =>
      execFile(command, [...words, "driver.pl", ...files], options, (_error, stdout) =>
        done(stdout.split("\0").slice(1)),
      ),
    );
  const results = await Promise.all(Object.values(ENGINES).map(run));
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

async function shrink(lines) {
  const candidates = reductions(lines).sort((left, right) => left.length - right.length);
  const results = await outputs(candidates);
  const failing = candidates.filter((_, index) => differs(results[index]) && !results[index][0].includes("error: "));
  if (failing.length === 0) return lines;
  // Most of what can go on its own can go together.
  const together = lines.filter(
    (line) => /[{}]/.test(line.replace(/\{[^{}]*\}/g, "")) || failing.every((candidate) => candidate.includes(line)),
  );
  const [result] = await outputs([together]);
  return shrink(
    together.length < failing[0].length && differs(result) && !result[0].includes("error: ") ? together : failing[0],
  );
}

const [first = 1, count = 1000] = process.argv.slice(2).map(Number);
const different = [];
for (let seed = first; seed < first + count; seed += BATCH) {
  const seeds = Array.from({ length: Math.min(BATCH, first + count - seed) }, (_, index) => seed + index);
  const results = await outputs(seeds.map(generate));
  const broken = results.findIndex(
    ([expected]) => expected === undefined || /error: .* at \.\/\d+\.pl line \d+, near/.test(expected),
  );
  if (broken >= 0) throw new Error(`perl does not run the program of seed ${seeds[broken]}: ${results[broken][0]}`);
  different.push(...seeds.filter((_, index) => differs(results[index])));
}
console.log(
  `${count} programs, ${different.length} with a difference${different.length > 0 ? `: seeds ${different.slice(0, 40).join(" ")}` : ""}`,
);
for (const seed of different.slice(0, MAX_REPORTS)) {
  const lines = await shrink(generate(seed));
  const [result] = await outputs([lines]);
  console.log(`\nseed ${seed}\n${lines.slice(1).join("\n")}`);
  for (const [index, name] of Object.keys(ENGINES).entries())
    console.log(`  ${name}: ${JSON.stringify(result[index])}`);
}
rmSync(cwd, { recursive: true });
process.exitCode = different.length > 0 ? 1 : 0;
