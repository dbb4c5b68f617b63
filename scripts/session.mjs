import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { runChild } from "./child.mjs";

/** Runs a shell script in an empty folder, with `interpreter` in $PERL and its errors among its output. */
export async function runSession(file, interpreter) {
  const cwd = mkdtempSync(join(tmpdir(), "pl2js-session-"));
  const { PATH, HOME, PL2JS_CACHE } = process.env;
  const env = { PATH, HOME, PL2JS_CACHE, TZ: "UTC", LANG: "C", PERL: interpreter };
  try {
    return await runChild("sh", ["-c", 'sh "$0" 2>&1 | cat', resolve(file)], { cwd, env, detached: true });
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
