// Records what the installed perl does with each fixture: node scripts/record.mjs FILE...
// A FILE.sh is a session at the command line, run in an empty folder with the interpreter in $PERL.
import { spawnSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { runSession } from "./session.mjs";

for (const file of process.argv.slice(2)) {
  const run = file.endsWith(".sh")
    ? runSession(file, "perl")
    : spawnSync("perl", [basename(file)], {
        cwd: dirname(file),
        env: { ...process.env, TZ: "UTC" },
        input: "",
      });
  const stem = file.replace(/\.(pl|sh)$/, "");
  writeFileSync(`${stem}.out`, run.stdout);
  for (const [extension, content] of [
    ["err", run.stderr],
    ["status", run.status ? `${run.status}\n` : ""],
  ]) {
    if (content.length > 0) writeFileSync(`${stem}.${extension}`, content);
    else rmSync(`${stem}.${extension}`, { force: true });
  }
}
