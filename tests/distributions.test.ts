import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { hasModulesFor } from "./harness/distributions.ts";
import { pl2js, ROOT } from "./harness/processes.ts";

// Programs that need the Perl half of a distribution as well as our stand-in. `.ci/run` lists the Debian packages.

const cwd = join(ROOT, "fixtures/distributions");

for (const script of readdirSync(cwd).filter((file) => file.endsWith(".pl"))) {
  test.runIf(hasModulesFor(join(cwd, script)))(`${script} prints what it does under perl`, async ({ expect }) => {
    const stdout = readFileSync(join(cwd, script.replace(/pl$/, "out")), "latin1");
    expect(await pl2js([script], { cwd })).toEqual({ stdout, stderr: "", status: 0 });
  });
}
