import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { runSession } from "../scripts/session.mjs";
import { CLI, pl2js, shell } from "./harness/processes.ts";

const folder = fileURLToPath(new URL("../fixtures/command-line/", import.meta.url));

test.each(readdirSync(folder).filter((name) => name.endsWith(".sh")))("%s", async (name) => {
  const recorded = readFileSync(folder + name.replace(/sh$/, "out"), "latin1");
  expect((await runSession(folder + name, CLI)).stdout).toBe(recorded);
});

test("taint mode is refused, not ignored", async () => {
  const { stdout, stderr, status } = await pl2js(["-Te", "print 1"]);
  expect({ stdout, status }).toEqual({ stdout: "", status: 255 });
  expect(stderr).toMatch(/-T: taint mode/);
});

test.each(["syscall 1", "msgget 1, 1", "CORE::dump"])("%s dies with its name", async (call) => {
  const { stderr, status } = await pl2js(["-e", call]);
  expect(stderr).toMatch(new RegExp(`${/(?:CORE::)?(\w+)/.exec(call)[1]} .* at -e line 1`));
  expect(status).not.toBe(0);
});

test("lines that are kept do not keep the rest of their file in memory", async () => {
  const writer = `head -c 400000000 /dev/zero | tr '\\0' x | fold -w 99`;
  const reader = 'push @kept, $_ if $. % 500 == 0 && /x/; END { open F, "/proc/self/status"; print grep /VmHWM/, <F> }';
  const { stdout } = await shell(`${writer} | "$@"`, [CLI, "-ne", reader]);
  expect(Number(/(\d+) kB/.exec(stdout)[1])).toBeLessThan(280_000);
});
