// Runs unmodified Debian programs under perl, under pl2js and as bundles, and compares what they print and write.
// Needs: apt-get install markdown libimage-exiftool-perl cloc libmoo-perl libtemplate-perl libtext-csv-perl help2man lcov
// Arguments, if any, pick programs by name.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeSamples } from "./real-programs/samples.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
const cli = join(root, "dist/cli.js");
const cwd = mkdtempSync(join(tmpdir(), "pl2js-real-"));

const own = (name) => join(root, "scripts/real-programs", name);
const PROGRAMS = {
  markdown: { script: "/usr/bin/markdown", runs: [[join(root, "README.md")]] },
  exiftool: {
    script: "/usr/bin/exiftool",
    include: ["Image::ExifTool::*"],
    runs: [
      ["-j", "--FileAccessDate", "a.jpg", "a.png", "a.pdf", "a.elf"],
      ["-Artist=Someone", "-XMP:Rating=4", "-o", "written.jpg", "a.jpg"],
    ],
  },
  cloc: {
    script: "/usr/bin/cloc",
    runs: [["--quiet", "--hide-rate", "--timeout=0", join(root, "src"), join(root, "fixtures/bench")]],
  },
  help2man: { script: "/usr/bin/help2man", runs: [["ls"]] },
  genhtml: { script: "/usr/bin/genhtml", runs: [["--legend", "-o", "html", "coverage.info"]] },
  pod2html: { script: "/usr/bin/pod2html", runs: [["--title=Perl", "/usr/bin/pod2html"]] },
  moo: { script: own("moo.pl"), runs: [[]] },
  template: { script: own("template.pl"), runs: [[]] },
  csv: { script: own("csv.pl"), runs: [[]] },
};

function outcome([command, ...words]) {
  const written = join(cwd, "written.jpg");
  const { stdout, stderr, status } = spawnSync(command, words, { cwd, encoding: "latin1" });
  const pages = existsSync(join(cwd, "html")) ? readdirSync(join(cwd, "html"), { recursive: true }).sort() : [];
  const paths = [written, ...pages.map((page) => join(cwd, "html", page))];
  const file = paths.filter((path) => /\.\w+$/.test(path) && existsSync(path)).map((path) => readFileSync(path, "hex"));
  for (const path of [written, join(cwd, "html")]) rmSync(path, { recursive: true, force: true });
  return `${stdout}\nstderr:\n${stderr}\nstatus ${status}\n${file}`.split("\n");
}

function report(label, expected, actual) {
  const line = [...expected, undefined].findIndex((text, index) => text !== actual[index]);
  console.log(`${line < 0 ? "same" : "DIFFERENT"}: ${label}`);
  if (line < 0) return;
  const ours = actual.slice(line, line + 5).join("\n");
  console.log(`  perl:  ${expected[line]?.slice(0, 200)}\n  pl2js: ${ours.slice(0, 600)}`);
  process.exitCode = 1;
}

writeSamples(cwd);
writeFileSync(
  join(cwd, "coverage.info"),
  `SF:${own("moo.pl")}\nFN:5,first\nFNDA:2,first\nDA:5,2\nDA:6,0\nend_of_record\n`,
);
process.env.SOURCE_DATE_EPOCH = "1700000000";
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PROGRAMS)) {
  const { script, runs, include = [] } = PROGRAMS[name];
  const bundle = join(cwd, `${name}.mjs`);
  const includes = include.flatMap((module) => ["--include", module]);
  spawnSync(process.execPath, [cli, "build", script, ...includes, "--bundle", "-o", bundle], { stdio: "inherit" });
  for (const words of runs) {
    const expected = outcome(["perl", script, ...words]);
    if (!expected.includes("status 0")) throw new Error(`${name} fails under perl:\n${expected.join("\n")}`);
    report(`${name} ${words[0] ?? ""}, run directly`, expected, outcome([process.execPath, cli, script, ...words]));
    report(`${name} ${words[0] ?? ""}, bundled`, expected, outcome([process.execPath, bundle, ...words]));
  }
}
rmSync(cwd, { recursive: true });
