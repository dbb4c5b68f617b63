// Compiles every module of the installed perl's own library with `pl2js -c`, and counts how each ends.
// Usage: node scripts/check-library.mjs [PATTERN]. It needs perl, to find the library and to compare.
import { execFile, execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const CLI = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
const JOBS = 2;
const SECONDS = 60;

const OK = "ok";
const NEEDS_XS = "stopped by a module that needs XS, or by a part of B or Socket that is not ours";
const NEEDS_THREADS = "stopped by the lack of threads";
const REFUSED = "refused by perl too";
const SYNTAX = "syntax error";
const OTHER = "other failure";

const folders = execFileSync("perl", ["-MConfig", "-le", "print for @Config{qw(privlibexp archlibexp)}"], {
  encoding: "utf8",
})
  .trim()
  .split("\n");
const only = new RegExp(process.argv[2] ?? "");
const modules = folders
  .flatMap((folder) => readdirSync(`${folder}/`, { recursive: true }).map((name) => join(folder, name)))
  .filter((path) => path.endsWith(".pm") && only.test(path))
  .sort();

function compile(command, switches, path) {
  return new Promise((resolve) => {
    const child = execFile(command, [...switches, "-c", path], { timeout: SECONDS * 1000 }, (error, _, messages) =>
      resolve({ failed: error !== null, messages: error?.killed ? `no end after ${SECONDS} s` : messages }),
    );
    child.stdin.end();
  });
}

/** How many files each XS module stops. */
const stoppers = new Map();

async function outcomeOf(path) {
  const { failed, messages } = await compile(process.execPath, [CLI], path);
  if (!failed) return [OK];
  const summary = messages.trim().split("\n")[0].slice(0, 200);
  const [, needed] = /the (\S+) module needs XS/.exec(messages) ?? /by the (B|Socket) module/.exec(messages) ?? [];
  if (needed) {
    stoppers.set(needed, (stoppers.get(needed) ?? 0) + 1);
    return [NEEDS_XS];
  }
  if (/not built to support threads/.test(messages)) return [NEEDS_THREADS];
  // A few modules compile only after another has been loaded.
  if ((await compile("perl", [], path)).failed) return [REFUSED];
  return [/, near "|, at EOF|, within |anywhere before EOF|not terminated/.test(messages) ? SYNTAX : OTHER, summary];
}

const counts = new Map([OK, NEEDS_XS, NEEDS_THREADS, REFUSED, SYNTAX, OTHER].map((outcome) => [outcome, 0]));

async function work() {
  for (let path = modules.shift(); path; path = modules.shift()) {
    const [outcome, summary] = await outcomeOf(path);
    counts.set(outcome, counts.get(outcome) + 1);
    if (summary) console.log(`${path}: ${outcome}: ${summary}`);
  }
}

await Promise.all(Array.from({ length: JOBS }, work));
for (const [outcome, count] of counts) console.log(`${String(count).padStart(5)} ${outcome}`);
const byModule = [...stoppers.keys()].sort().map((name) => `${name} (${stoppers.get(name)})`);
console.log(`XS: ${byModule.join(", ")}`);
process.exitCode = counts.get(SYNTAX) + counts.get(OTHER) > 0 ? 1 : 0;
