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
const UNLOADABLE = "stopped by a module that cannot be loaded";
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

async function outcomeOf(path) {
  const { failed, messages } = await compile(process.execPath, [CLI], path);
  if (!failed) return [OK];
  const summary = messages.trim().split("\n")[0].slice(0, 200);
  if (/Can't (?:locate|load) (?!object method)|loadable object|\bXS\b|by the B module/.test(messages))
    return [UNLOADABLE, summary];
  // A few modules compile only after another has been loaded.
  if ((await compile("perl", [], path)).failed) return [REFUSED];
  return [/, near "|, at EOF|, within |anywhere before EOF|not terminated/.test(messages) ? SYNTAX : OTHER, summary];
}

const counts = new Map([OK, UNLOADABLE, REFUSED, SYNTAX, OTHER].map((outcome) => [outcome, 0]));

async function work() {
  for (let path = modules.shift(); path; path = modules.shift()) {
    const [outcome, summary] = await outcomeOf(path);
    counts.set(outcome, counts.get(outcome) + 1);
    if (summary) console.log(`${path}: ${outcome}: ${summary}`);
  }
}

await Promise.all(Array.from({ length: JOBS }, work));
for (const [outcome, count] of counts) console.log(`${String(count).padStart(5)} ${outcome}`);
process.exitCode = counts.get(SYNTAX) > 0 ? 1 : 0;
