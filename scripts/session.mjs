import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

/** Runs a shell script in an empty folder, with `interpreter` in $PERL and its errors among its output. */
export function runSession(file, interpreter) {
  const cwd = mkdtempSync(join(tmpdir(), "pl2js-session-"));
  const { PATH, HOME, PL2JS_CACHE } = process.env;
  const env = { PATH, HOME, PL2JS_CACHE, TZ: "UTC", LANG: "C", PERL: interpreter };
  try {
    return spawnSync("sh", ["-c", 'sh "$0" 2>&1 | cat', resolve(file)], { cwd, env, input: "" });
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
