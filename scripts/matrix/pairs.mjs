// Makes a Perl file of each place with each use. A file apiece keeps one pair from changing how another is compiled.
import { PLACES } from "./places.mjs";
import { SUBS } from "./subs.mjs";
import { USES } from "./uses.mjs";

const definitions = (names) => names.map((name) => `sub ${name} ${SUBS[name]}\n`).join("");

export const OTHER_FILE = `package Other;\n${definitions(Object.keys(SUBS))}1;\n`;

function sourceOf(home, [code, setup, state], use, own) {
  const body = `    ${setup}\n    my @seen;\n    ${use.replaceAll("PLACE", () => code)};\n    return [ [${state}], [@seen] ];`;
  const called = Object.keys(SUBS).filter((name) => own && body.includes(name));
  return `package ${home};
use feature qw(state refaliasing); no warnings;
${definitions(called)}sub run {
${body.replaceAll("HOME", own ? home : "Other")}
}
$main::started = 1;
run(my $first = 12, my $second = 34);
`;
}

/** Each has its `row` and `column`, which name it, and its `source`. */
export const PAIRS = [];
for (const place of PLACES) {
  const row = `${place[1]} ${place[0]}`.trim();
  for (const use of USES) {
    for (const own of `${row} ${use}`.includes("HOME") ? [true, false] : [undefined]) {
      const column = own === undefined ? use : `${use} (${own ? "same" : "other"} file)`;
      PAIRS.push({ row, column, source: sourceOf(`Pair${PAIRS.length}`, place, use, own) });
    }
  }
}
