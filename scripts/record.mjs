// Records what the installed perl does with each fixture: node scripts/record.mjs FILE...
// A FILE.sh is a session at the command line, run in an empty folder with the interpreter in $PERL.
import { rmSync, writeFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { runChild } from "./child.mjs";
import { runSession } from "./session.mjs";

for (const file of process.argv.slice(2)) {
  const run = file.endsWith(".sh")
    ? await runSession(file, "perl")
    : await runChild("perl", [basename(file)], {
        cwd: dirname(file),
        env: { ...process.env, TZ: "UTC" },
      });
  const stem = file.replace(/\.(pl|sh)$/, "");
  writeFileSync(`${stem}.out`, run.stdout, "latin1");
  for (const [extension, content] of [
    ["err", run.stderr],
    ["status", run.status > 0 ? `${run.status}\n` : ""],
  ]) {
    if (content.length > 0) writeFileSync(`${stem}.${extension}`, content, "latin1");
    else rmSync(`${stem}.${extension}`, { force: true });
  }
}
