// Records the installed perl's outcome for every pair of the matrix: node scripts/matrix/record.mjs
import { isAccepted, outcomesOf, PERL, writeRecording } from "./outcomes.mjs";
import { PAIRS } from "./pairs.mjs";

const outcomes = await outcomesOf(PAIRS, PERL);
// Backwards, and with another hash seed, an outcome that depends on more than its own pair shows.
const again = (await outcomesOf(PAIRS.toReversed(), PERL)).reverse();
const unsteady = PAIRS.filter((_, index) => outcomes[index] !== again[index] || outcomes[index].startsWith("stops"));
for (const { row, column } of unsteady) console.error(`Perl has no one outcome of ${column} for ${row}`);
if (unsteady.length > 0) process.exit(1);
writeRecording(PAIRS, outcomes);
console.log(`${PAIRS.length} pairs, of which perl accepts ${outcomes.filter(isAccepted).length}`);
