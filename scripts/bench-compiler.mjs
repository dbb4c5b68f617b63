// Measures the compiler and start-up, and prints Markdown tables. Needs perl, and Debian's libimage-exiftool-perl and cloc.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { writeSamples } from "./real-programs/samples.mjs";

const USAGE =
  "Usage: node scripts/bench-compiler.mjs [--runs N] [--node PATH] [commands | throughput | growth | start-up]...";
const LIBRARY = "/usr/share/perl5";

const root = fileURLToPath(new URL("..", import.meta.url));
const cwd = mkdtempSync(join(tmpdir(), "pl2js-bench-"));
process.on("exit", () => rmSync(cwd, { recursive: true, force: true }));

function stop(message) {
  console.error(message);
  process.exit(1);
}

const { values: options, positionals: wanted } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "3" }, node: { type: "string", default: process.execPath } },
});
if (!/^[1-9]\d*$/.test(options.runs)) stop(USAGE);

const { node } = options;
const pl2js = [node, join(root, "dist/cli.cjs")];
// Node would read these certificates at each start, which takes longer than the rest of it.
delete process.env.NODE_EXTRA_CA_CERTS;

function run([program, ...words], cache = join(cwd, "warm")) {
  const env = { ...process.env, PL2JS_CACHE: cache };
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(program, words, { cwd, env, encoding: "latin1" });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) stop(`${program} ${words.join(" ")} failed:\n${error?.message ?? stderr}`);
  return { stdout, seconds };
}

/** The median seconds of each command, over rounds in which they take turns. */
function medians(commands, rounds, cacheFor = () => undefined) {
  const times = Array.from({ length: rounds }, () => commands.map((command) => run(command, cacheFor()).seconds));
  return commands.map((_, index) => times.map((round) => round[index]).sort((a, b) => a - b)[rounds >> 1]);
}

function coldMedians(commands) {
  return medians(commands, Number(options.runs), () => mkdtempSync(join(cwd, "cold-")));
}

function printTable(head, rows) {
  const lines = [head, head.map((_, column) => (column === 0 ? "---" : "--:")), ...rows];
  console.log(`\n${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`);
}

function countLines(text) {
  return text.split("\n").length - 1;
}

function printRates(title, cases) {
  const seconds = coldMedians(cases.map(({ command }) => command));
  const row = ({ label, lines }, index) => [
    label,
    lines,
    seconds[index].toFixed(2),
    Math.round(lines / seconds[index]),
  ];
  printTable([title, "Lines", "Seconds", "Lines a second"], cases.map(row));
}

/** One process loads every file, so each is parsed, and all but its subs translated, run and cached. */
function throughput() {
  const under = readdirSync(join(LIBRARY, "Image/ExifTool"), { recursive: true }).filter((name) =>
    /\.p[lm]$/.test(name),
  );
  const files = ["Image/ExifTool.pm", ...under.sort().map((name) => `Image/ExifTool/${name}`)];
  writeFileSync(join(cwd, "all.pl"), files.map((file) => `require "${file}";\n`).join(""));
  const lines = files.reduce((sum, file) => sum + countLines(readFileSync(join(LIBRARY, file), "latin1")), 0);
  printRates("Cold cache", [{ label: `ExifTool's ${files.length} files`, lines, command: [...pl2js, "all.pl"] }]);
}

/** A table and a sub, repeated in one file. */
function growth() {
  const section = (number) => `my %table${number} = (
${Array.from({ length: 40 }, (_, key) => `    ${key} => { Name => 'Tag${number}_${key}', Values => [ ${key}, 2 ] },`).join("\n")}
);
sub lookup${number} {
    my ($key, @rest) = @_;
    my $entry = $table${number}{$key} or return;
    for my $value (@{ $entry->{Values} }) {
        push @rest, "$entry->{Name}: $value" if $value =~ /^[1-9]/;
    }
    return wantarray ? @rest : join ", ", @rest;
}
`;
  const cases = [500, 1000, 2000, 4000].map((count) => {
    const text = Array.from({ length: count }, (_, number) => section(number)).join("");
    writeFileSync(join(cwd, `${count}.pl`), text);
    return { label: `${count} sections`, lines: countLines(text), command: [...pl2js, "-c", `${count}.pl`] };
  });
  printRates("One file, cold cache", cases);
}

/** Short commands as people run them. The warm cache is that of one earlier run. */
function shortCommands() {
  writeSamples(cwd);
  const module = run(["perl", "-MPod::Man", "-e", 'print $INC{"Pod/Man.pm"}']).stdout;
  const lines = {
    "`exiftool -j` on a JPEG": ["/usr/bin/exiftool", "-j", "--FileAccessDate", "a.jpg"],
    "`cloc` on a small folder": ["/usr/bin/cloc", "--quiet", "--hide-rate", join(root, "src/link")],
    "`pod2man` on Pod::Man": ["/usr/bin/pod2man", module],
  };
  const rows = Object.entries(lines).map(([label, words]) => {
    const pair = [["perl"], pl2js].map((command) => [...command, ...words]);
    if (run(pair[0]).stdout !== run(pair[1]).stdout) stop(`${words[0]} prints something else under pl2js`);
    const cells = [medians(pair, 3 * options.runs), coldMedians(pair)].map(([theirs, ours]) => [
      theirs.toFixed(2),
      ours.toFixed(2),
      `${(ours / theirs).toFixed(1)}×`,
    ]);
    return [label, ...cells[0], ...cells[1].slice(1)];
  });
  printTable(["Command", "perl, s", "Warm, s", "Time", "Cold, s", "Time"], rows);
}

function startUp() {
  writeFileSync(join(cwd, "empty.mjs"), "");
  writeFileSync(join(cwd, "hello.pl"), 'print "Hello, world\\n";\n');
  writeFileSync(
    join(cwd, "subs.pl"),
    "use strict; use warnings; sub one { 1 } sub two { one() + one() } print two();\n",
  );
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(root, join(cwd, "node_modules/pl2js"));
  for (const output of [
    ["--bundle", "-o", "hello.cjs"],
    ["--bundle", "-o", "hello.mjs"],
    ["-o", "built"],
  ])
    run([...pl2js, "build", "hello.pl", ...output]);
  const commands = {
    "`node -e 0`": [node, "-e", "0"],
    "An empty ES module": [node, "empty.mjs"],
    "Hello world, bundled as `.cjs`": [node, "hello.cjs"],
    "Hello world, bundled as `.mjs`": [node, "hello.mjs"],
    "Hello world, importing `pl2js/runtime`": [node, "built/hello.mjs"],
    "`pl2js -e 1`": [...pl2js, "-e", "1"],
    "`pl2js` on a script with subs": [...pl2js, "subs.pl"],
  };
  const seconds = medians(Object.values(commands), 10 * options.runs);
  const row = (label, index) => [
    label,
    (1000 * seconds[index]).toFixed(0),
    `${(seconds[index] / seconds[0]).toFixed(2)}×`,
  ];
  printTable(["Start-up", "ms", "Time"], Object.keys(commands).map(row));
}

const PARTS = { commands: shortCommands, throughput, growth, "start-up": startUp };
if (!wanted.every((name) => Object.hasOwn(PARTS, name))) stop(USAGE);
const version = run([node, "--version"]).stdout.trim();
console.log(`Node ${version} on ${cpus().length} cores of ${cpus()[0].model}; runs: ${options.runs}.`);
for (const name of wanted.length > 0 ? wanted : Object.keys(PARTS)) PARTS[name]();
