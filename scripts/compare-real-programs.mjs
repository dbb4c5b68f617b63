// Runs unmodified Debian programs under perl, under pl2js and as bundles, and compares what they print and write.
// Needs: apt-get install markdown libimage-exiftool-perl cloc libmoo-perl libtemplate-perl libtext-csv-perl
// Arguments, if any, pick programs by name.
import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { crc32, deflateSync } from "node:zlib";

const root = fileURLToPath(new URL("..", import.meta.url));
const cli = join(root, "dist/cli.js");
const cwd = mkdtempSync(join(tmpdir(), "pl2js-real-"));

function pngChunk(type, data) {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

function pdf(objects) {
  let text = "%PDF-1.4\n";
  let table = "";
  for (const [index, object] of objects.entries()) {
    table += `${String(text.length).padStart(10, "0")} 00000 n \n`;
    text += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const size = objects.length + 1;
  return `${text}xref\n0 ${size}\n0000000000 65535 f \n${table}trailer\n<< /Size ${size} /Root 1 0 R /Info 4 0 R >>\nstartxref\n${text.length}\n%%EOF\n`;
}

/** One grey pixel in each format, with tags that perl's ExifTool adds. */
function writeSamples() {
  const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
  const huffman = (kind) => `ffc4 0014 ${kind} 01${"00".repeat(16)}`;
  writeFileSync(
    join(cwd, "a.jpg"),
    hex(
      `ffd8 ffdb 0043 00${"01".repeat(64)} ffc0 000b 08 0001 0001 01 011100 ${huffman("00")} ${huffman("10")} ffda 0008 01 0100 003f00 3f ffd9`,
    ),
  );
  const chunks = [
    pngChunk("IHDR", hex("00000001 00000001 08 00 000000")),
    pngChunk("IDAT", deflateSync(hex("0080"))),
    pngChunk("IEND", hex("")),
  ];
  writeFileSync(join(cwd, "a.png"), Buffer.concat([hex("89504e470d0a1a0a"), ...chunks]));
  const pages = [
    "<< /Type /Catalog /Pages 2 0 R >>",
    "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
    "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 9 9] >>",
  ];
  writeFileSync(join(cwd, "a.pdf"), pdf([...pages, "<< /Title (One page) /CreationDate (D:20010203040506Z) >>"]));
  copyFileSync("/usr/bin/true", join(cwd, "a.elf"));
  const tags = [
    "-Make=Acme",
    "-ExposureTime=1/250",
    "-GPSLatitude=51.5",
    "-GPSLatitudeRef=N",
    "-XMP:Title=Grün",
    "-Keywords=one",
  ];
  spawnSync("perl", ["/usr/bin/exiftool", "-overwrite_original", ...tags, "a.jpg", "a.png"], { cwd });
}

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
  moo: { script: own("moo.pl"), runs: [[]] },
  template: { script: own("template.pl"), runs: [[]] },
  csv: { script: own("csv.pl"), runs: [[]] },
};

function outcome([command, ...words]) {
  const written = join(cwd, "written.jpg");
  const { stdout, stderr, status } = spawnSync(command, words, { cwd, encoding: "latin1" });
  const file = existsSync(written) ? readFileSync(written, "hex") : "";
  rmSync(written, { force: true });
  return `${stdout}\nstderr:\n${stderr}\nstatus ${status}\n${file}`.split("\n");
}

function report(label, expected, actual) {
  const line = [...expected, undefined].findIndex((text, index) => text !== actual[index]);
  console.log(`${line < 0 ? "same" : "DIFFERENT"}: ${label}`);
  if (line < 0) return;
  console.log(
    `  perl:  ${expected[line]?.slice(0, 200)}\n  pl2js: ${actual
      .slice(line, line + 5)
      .join("\n")
      .slice(0, 600)}`,
  );
  process.exitCode = 1;
}

writeSamples();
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
