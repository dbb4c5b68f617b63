// Feeds mutated fixtures to the parsers of Perl, patterns, pack and sprintf. Each input must end in a result or a
// diagnostic, never in an internal error or a hang. node scripts/fuzz/mutate.mjs [FIRST_SEED] [COUNT]
import { spawn } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { seeded } from "./random.mjs";

/** Fewer inputs than this are not worth another process. */
const LEAST_SHARE = 5000;
const HANG_SECONDS = 30;
const root = fileURLToPath(new URL("../..", import.meta.url));
const cases = join(root, "fixtures/cases");
const sources = readdirSync(cases, { recursive: true })
  .filter((file) => file.endsWith(".pl"))
  .sort()
  .map((file) => readFileSync(join(cases, file), "latin1"));
const found = (pattern) => [
  ...new Set(sources.flatMap((source) => [...source.matchAll(pattern)].map((match) => match[1]))),
];

/** For each parser, what its inputs start from, and what is put into them. */
const CORPUS = {
  // Nothing that runs while it is compiled, so that no mutant can do anything.
  perl: {
    samples: sources.flatMap((source) => source.split("\n")).filter((line) => line.length > 8 && line[0] !== "#"),
    pieces: [
      ..."(){}[]$@%&*\\/'\"<>=~!?:;,.-+#^|",
      ..."my ,local ,sub ,do ,return ,for ,if ,->,=>,..,<<A,s/,qw(,$#,last ,undef ,eval ,goto ,state ,\n,\0,\xff".split(
        ",",
      ),
    ],
  },
  pattern: {
    samples: found(/(?:=~ *m?|qr)\/((?:[^/\\\n]|\\.)+)\//g),
    pieces: [..."()[]{}*+?|^$\\.-,", ..."(? (?< (* \\p{ \\N{ \\g \\k< \\x{ (?( {2, [: (?R) \\K \\b{".split(" ")],
  },
  pack: { samples: found(/pack ?\(?['"]([^'"\n]+)['"]/g), pieces: [..."aAZbBhHcCWsSlLqQnNvVUwfdxX@./()[]*<>!%0129 "] },
  sprintf: { samples: found(/printf ?\(?['"]([^'"\n]+)['"]/g), pieces: [..."%$*v.-+ #0129lhqdsxXobeEgGfacn"] },
};

function mutant(seed) {
  const { below, pick, oneOf } = seeded(seed);
  const kind = pick(["perl", "perl", "pattern", "pack", "sprintf"]);
  const { samples, pieces } = CORPUS[kind];
  let text = pick(samples);
  for (let count = 1 + below(3); count > 0; count--) {
    const [at, span, other] = [below(text.length + 1), below(6), pick(samples)];
    text = oneOf(
      () => text.slice(0, at) + text.slice(at + span),
      () => text.slice(0, at) + pick(pieces) + text.slice(at),
      () => text.slice(0, at) + pick(pieces) + text.slice(at + span),
      () => text.slice(0, at) + other.slice(below(other.length)),
      () => text.slice(0, at + span) + text.slice(at),
    );
  }
  // A handler for attributes, too, would run while a later mutant is compiled.
  return [kind, text.replace(/\b(?:use|no|BEGIN|END|INIT|CHECK|UNITCHECK)\b|MODIFY_/g, "$&_")];
}

// `return` comes first, so the Perl is compiled, down to JavaScript, and never run.
const DRIVER = String.raw`
$| = 1;
$SIG{__WARN__} = sub { };
my %try = (
    perl    => sub { eval "package Mutant; use feature ':all'; return; $_[0]" },
    pattern => sub { eval { "abc aab 12\n" =~ $_[0] } },
    pack    => sub { eval { pack $_[0], 1, 'ab', 3 }; eval { my @items = unpack $_[0], "\3abc\0\1 12345" } },
    sprintf => sub { eval { sprintf $_[0], 2, '1.5', 'x' } },
);
while (<STDIN>) {
    my ($seed, $kind, $hex) = split;
    print "$seed ";
    $try{$kind}->(pack 'H*', $hex);
    print "ok\n";
}`;

const [first = 1, count = 10000] = process.argv.slice(2).map(Number);
const cwd = mkdtempSync(join(tmpdir(), "pl2js-mutants-"));
writeFileSync(join(cwd, "driver.pl"), DRIVER);
const faults = new Map();

/** Gives the driver's line for each seed that it reached. The last is unfinished if the driver hung or crashed. */
function outcomes(seeds) {
  const child = spawn(process.execPath, [join(root, "dist/cli.js"), "--no-system-lib", "driver.pl"], {
    cwd,
    env: { PL2JS_CACHE: "" },
    stdio: ["pipe", "pipe", "ignore"],
  });
  const watchdog = setTimeout(() => child.kill("SIGKILL"), HANG_SECONDS * 1000);
  let output = "";
  child.stdout.setEncoding("latin1").on("data", (text) => {
    output += text;
    watchdog.refresh();
  });
  const line = (seed, [kind, text]) => `${seed} ${kind} ${Buffer.from(text, "latin1").toString("hex")}\n`;
  child.stdin.on("error", () => {}).end(seeds.map((seed) => line(seed, mutant(seed))).join(""));
  return new Promise((done) =>
    child.on("close", () => {
      clearTimeout(watchdog);
      done(output.split("\n").filter(Boolean));
    }),
  );
}

async function search(seeds) {
  if (seeds.length === 0) return;
  const lines = await outcomes(seeds);
  if (lines.length === 0) throw new Error("The driver did not start");
  for (const [index, line] of lines.entries()) {
    const outcome = line.replace(/^\d+ /, "") || "hung, crashed or had an internal error";
    if (outcome !== "ok") faults.set(seeds[index], outcome);
  }
  await search(seeds.slice(lines.length));
}

const seeds = Array.from({ length: count }, (_, index) => first + index);
const shares = Math.min(availableParallelism(), Math.ceil(count / LEAST_SHARE));
await Promise.all(
  Array.from({ length: shares }, (_, share) => search(seeds.filter((seed) => seed % shares === share))),
);
rmSync(cwd, { recursive: true });
console.log(`${count} inputs, ${faults.size} with an internal error or a hang`);
for (const [seed, outcome] of [...faults].slice(0, 40))
  console.log(`seed ${seed}: ${outcome}\n  ${JSON.stringify(mutant(seed))}`);
process.exitCode = faults.size > 0 ? 1 : 0;
