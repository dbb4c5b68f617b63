// Packs what has been built, and has publint and attw look at the archive.
// `.attw.json` accepts that there are only ES modules: every Node that the package supports can `require` those.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const folder = mkdtempSync(join(tmpdir(), "pl2js-package-"));
try {
  execFileSync("npm", ["pack", "--silent", "--ignore-scripts", "--pack-destination", folder]);
  const archive = join(folder, readdirSync(folder)[0]);
  const commands = [
    ["publint", "run", archive, "--strict", "--level", "warning"],
    ["attw", archive],
  ];
  for (const [program, ...words] of commands)
    if (spawnSync(program, words, { stdio: "inherit" }).status !== 0) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
