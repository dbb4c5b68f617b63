// Scores pl2js on the tests in a clone of Perl, and prints a Markdown table. docs/compatibility.md has the method.
import { chmodSync, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { cutsOffNetwork, endAll, runIsolated } from "./isolation.mjs";
import { installedLibrary, layOut, SetupError, TAG } from "./tree.mjs";

const USAGE = `Usage: npm run score -- PERL_CHECKOUT [OPTION]...
  --list core|modules|FILE  the test files, each with the number of its tests that perl passes (core)
  --only PATTERN            only the paths that match
  --library FOLDER          perl 5.36's library, once for each folder (that of the installed perl)
  --seconds N               the time for one file (60)
  --jobs N                  how many files run at once (one for each core)
  --at-least PERCENT        fail under this score
  --record                  run the installed perl instead, and print the list anew`;

const own = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
/** npm runs a script in the package's folder, and says where it was called. */
const given = (path) => resolve(process.env.INIT_CWD ?? "", path);

const OPTIONS = {
  list: { type: "string", default: "core" },
  only: { type: "string", default: "" },
  library: { type: "string", multiple: true },
  seconds: { type: "string", default: "60" },
  jobs: { type: "string", default: String(availableParallelism()) },
  "at-least": { type: "string", default: "0" },
  record: { type: "boolean" },
};

function readOptions() {
  try {
    const { values, positionals } = parseArgs({ allowPositionals: true, options: OPTIONS });
    const [seconds, jobs, least] = [values.seconds, values.jobs, values["at-least"]].map(Number);
    if (positionals.length !== 1) throw new Error("Name one clone of Perl's repository");
    if (!(seconds > 0 && jobs >= 1 && least >= 0)) throw new Error("--seconds, --jobs and --at-least take a number");
    return { ...values, checkout: given(positionals[0]), only: new RegExp(values.only), seconds, jobs, least };
  } catch (error) {
    throw new SetupError(`${error.message}\n${USAGE}`);
  }
}

function readList(name, only) {
  const list = /^(core|modules)$/.test(name) ? own(`fixtures/score/${name}.tsv`) : given(name);
  if (!existsSync(list)) throw new SetupError(`There is no list ${list}`);
  const files = readFileSync(list, "utf8")
    .trimEnd()
    .split("\n")
    .map((line, index) => {
      const [, path, folder, count] = /^((\w+\/[\w-]+)\/[^\t]+)\t([1-9]\d*)$/.exec(line) ?? [];
      if (!path) throw new SetupError(`Expected a path, a tab and a count at ${list} line ${index + 1}`);
      return { path, folder, wanted: Number(count) };
    })
    .filter(({ path }) => only.test(path));
  if (files.length === 0) throw new SetupError(`No path in ${list} matches ${only}`);
  return files;
}

const countPassed = (output) => output.split("\n").filter((line) => /^ok\b(?!.*#\s*(skip|todo))/is.test(line)).length;
const firstLine = (text) => text.trim().split("\n")[0].slice(0, 140);

/** Gives each file the number of tests that passed, and how its run ended. */
async function runAll(files, scratch, { checkout, library, record, seconds, jobs }) {
  const tree = join(scratch, "perl");
  const engine = record ? ["perl"] : [process.execPath, own("dist/cli.cjs")];
  layOut(tree, checkout, library?.map(given) ?? installedLibrary(), engine);
  const missing = files.find(({ path }) => !existsSync(join(tree, path)));
  if (missing) throw new SetupError(`${TAG} in ${checkout} has no ${missing.path}`);
  const run = (args, cwd, limit) =>
    runIsolated([...engine, ...args], { cwd, env: { PERL5LIB: join(tree, "lib") }, seconds: limit, scratch });
  const trial = await run(["-e", "1"], tree, 60);
  if (trial.status !== 0) throw new SetupError(`Can't run ${engine.join(" ")} in isolation:\n${trial.stderr}`);

  const waiting = files.values();
  const work = async () => {
    for (const file of waiting) {
      const cwd = join(tree, file.path.startsWith("t/") ? "t" : file.folder);
      const { status, timedOut, stdout, stderr } = await run([relative(cwd, join(tree, file.path))], cwd, seconds);
      Object.assign(file, { passed: countPassed(stdout), status });
      if (file.passed < file.wanted && !record)
        console.error(
          `${file.path}: ${file.passed}/${file.wanted} ${timedOut ? "timed out" : firstLine(stderr)}`.trim(),
        );
    }
  };
  await Promise.all(Array.from({ length: jobs }, work));
}

const scoreOf = (files) =>
  (100 * files.reduce((sum, { passed, wanted }) => sum + Math.min(passed / wanted, 1), 0)) / files.length;

function printTable(files) {
  const row = (title, members) => {
    const whole = members.filter(({ passed, wanted }) => passed >= wanted).length;
    console.log(`| ${title} | ${scoreOf(members).toFixed(1)}% | ${whole} of ${members.length} |`);
  };
  console.log("| Folder | Score | Files whole |\n| --- | --: | --: |");
  for (const name of new Set(files.map(({ folder }) => folder).sort())) {
    const members = files.filter(({ folder }) => folder === name);
    row(`\`${name}\``, members);
  }
  row(`**All ${files.length} files**`, files);
}

async function main() {
  const options = readOptions();
  const files = readList(options.list, options.only);
  if (!cutsOffNetwork) console.error("`unshare` does not work here, so the tests can reach the network.");
  const scratch = mkdtempSync(join(tmpdir(), "pl2js-score-"));
  chmodSync(scratch, 0o755);
  process.on("exit", () => {
    endAll();
    rmSync(scratch, { recursive: true, force: true });
  });
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));
  await runAll(files, scratch, options);
  if (options.record) {
    for (const { path, passed, status } of files) if (status === 0 && passed > 0) console.log(`${path}\t${passed}`);
  } else {
    printTable(files);
    if (scoreOf(files) < options.least) process.exitCode = 1;
  }
}

await main().catch((error) => {
  if (!(error instanceof SetupError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
});
