// Compares perl with pl2js on generated programs, and shrinks some of those that differ.
// node scripts/fuzz/differential.mjs [FIRST_SEED] [COUNT] [--shrink HOW_MANY] [--jobs PROCESSES]
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { report } from "./report.mjs";
import { search } from "./search.mjs";
import { shrink } from "./shrink.mjs";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    shrink: { type: "string", default: "5" },
    jobs: { type: "string", default: `${availableParallelism()}` },
  },
});
const [first = 1, count = 1000] = positionals.map(Number);
const seeds = Array.from({ length: count }, (_, index) => first + index);
const findings = await search(seeds, { jobs: Number(values.jobs) });

const listed = findings.length > 0 ? `: seeds ${findings.map(({ program }) => program.seed).join(" ")}` : "";
console.log(`${count} programs, ${findings.length} with a difference${listed}`);
const shown = findings.slice(0, Number(values.shrink));
for (const finding of await Promise.all(shown.map((each) => (each.invalid ? each : shrink(each)))))
  console.log(`\n${report(finding)}`);
process.exitCode = findings.length > 0 ? 1 : 0;
