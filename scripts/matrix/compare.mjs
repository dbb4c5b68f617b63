// Prints the pairs of the matrix in which pl2js differs from perl's recording:
//   node scripts/matrix/compare.mjs [--place TEXT] [--use TEXT] [--no-optimize] [--source] [--summary]
// `--place` and `--use` keep the pairs that have that text, `--source` prints each one's file, and `--summary` only counts.
import { parseArgs } from "node:util";
import { differences, isAccepted } from "./outcomes.mjs";
import { PAIRS } from "./pairs.mjs";

const [text, flag] = [{ type: "string", default: "" }, { type: "boolean" }];
const { values } = parseArgs({ options: { place: text, use: text, "no-optimize": flag, source: flag, summary: flag } });

function printCounts(found, key) {
  const counts = new Map();
  for (const pair of found) counts.set(pair[key], (counts.get(pair[key]) ?? 0) + 1);
  for (const [name, count] of [...counts].sort((a, b) => b[1] - a[1])) console.log(`${count}\t${name}`);
  console.log();
}

const pairs = PAIRS.filter(({ row, column }) => row.includes(values.place) && column.includes(values.use));
const found = await differences(pairs, ...(values["no-optimize"] ? ["--no-optimize"] : []));
if (values.summary) for (const key of ["row", "column"]) printCounts(found, key);
else
  for (const { row, column, source, expected, actual } of found)
    console.log(
      `${row}\n  ${column}\n    perl:  ${expected}\n    pl2js: ${actual}${values.source ? `\n${source}` : ""}`,
    );
const accepted = found.filter(({ expected }) => isAccepted(expected)).length;
console.log(`${pairs.length} pairs, ${found.length} with a difference, of which perl accepts ${accepted}`);
process.exitCode = found.length > 0 ? 1 : 0;
