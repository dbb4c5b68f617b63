// Compares the version, exports, subs and prototypes of each of our modules with those of the installed perl's.
// Usage: node scripts/compare-interfaces.mjs [PATTERN]. The status is 1 if there is a gap that fixtures/interface-gaps.txt
// does not list. With --record, that file is written instead.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const pathOf = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));
const KNOWN_GAPS = pathOf("fixtures/interface-gaps.txt");

/** Packages that exist without a file. */
const PREDEFINED = ["Internals", "Regexp", "Tie::StdArray", "Tie::StdHash", "Tie::StdScalar"];

const { values, positionals } = parseArgs({ options: { record: { type: "boolean" } }, allowPositionals: true });
const only = new RegExp(positionals[0] ?? "");

const modules = readdirSync(pathOf("runtime/modules"), { recursive: true })
  .filter((file) => /\.(?:pm|ts)$/.test(file) && !file.startsWith("auto/"))
  .map((file) => file.slice(0, -3).replaceAll("/", "::"))
  // Nearly all of its subs stand for ops.
  .filter((module) => module !== "B::Deparse")
  .concat(PREDEFINED)
  .filter((module) => only.test(module))
  .sort();

/** Runs the describer, which answers with a line for each fact, such as `Carp export croak`. */
function ask(command, switches, input) {
  const words = [...switches, pathOf("scripts/describe-interfaces.pl"), command === "perl" ? "list" : "check"];
  return execFileSync(command, words, { input: input.join("\n"), encoding: "utf8", maxBuffer: Infinity })
    .split("\n")
    .filter(Boolean);
}

const facts = ask("perl", [], modules);
const gaps = ask(process.execPath, [pathOf("dist/cli.cjs"), "--no-system-lib"], facts);

/** A line for each module and kind of fact. */
function grouped(lines) {
  const groups = new Map();
  for (const [module, kind, name] of lines.map((line) => line.split(" ")))
    groups.set(`${module} ${kind}`, [...(groups.get(`${module} ${kind}`) ?? []), name]);
  return [...groups].map(([heading, names]) => `${heading} ${names.join(" ")}\n`).join("");
}

if (values.record) writeFileSync(KNOWN_GAPS, grouped(gaps));
const known = readFileSync(KNOWN_GAPS, "utf8")
  .split("\n")
  .map((line) => line.split(" "))
  .flatMap(([module, kind, ...names]) => (only.test(module) ? names.map((name) => `${module} ${kind} ${name}`) : []));
const without = (lines, others) => lines.filter((line) => !others.includes(line));
const [opened, closed] = [without(gaps, known), without(known, gaps)];
if (opened.length > 0) console.log(`Missing or different:\n${grouped(opened)}`);
if (closed.length > 0) console.log(`No longer gaps:\n${grouped(closed)}`);
console.log(
  `${facts.length - gaps.length} of ${facts.length} facts about ${new Set(facts.map((fact) => fact.split(" ")[0])).size} packages hold`,
);
process.exitCode = opened.length > 0 ? 1 : 0;
