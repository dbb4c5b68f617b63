import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test as anyTest, describe, expect } from "vitest";
import { PATIENCE_MS } from "../scripts/child.mjs";
import { hasModulesFor } from "./harness/distributions.ts";
import { CLI, node, pl2js, ROOT, scratchFolder } from "./harness/processes.ts";

const LEDGER = join(ROOT, "fixtures/sqlite/ledger.pl");
const ENGINES = { perl: ["perl", [LEDGER]], pl2js: [process.execPath, [CLI, LEDGER]] };
const test = anyTest.runIf(hasModulesFor(LEDGER));
const folder = scratchFolder();
const LIMIT = { timeout: PATIENCE_MS, killSignal: "SIGKILL" };

function run(engine, file, ...commands) {
  const [program, words] = ENGINES[engine];
  return execFileSync(program, [...words, join(folder, file), ...commands], { encoding: "latin1", ...LIMIT });
}

function start(engine, file, ...commands) {
  const [program, words] = ENGINES[engine];
  return spawn(program, [...words, join(folder, file), ...commands], { stdio: ["pipe", "pipe", "inherit"], ...LIMIT });
}

test("one file passes between perl and pl2js, in both directions", () => {
  const expected = run("perl", "reference.db", "create", "write", "write", "read");
  expect(expected.split("\n")).toHaveLength(7);
  run("perl", "shared.db", "create", "write");
  expect(run("pl2js", "shared.db", "write", "read")).toBe(expected);
  expect(run("perl", "shared.db", "read")).toBe(expected);
});

test.each([
  ["perl", "pl2js"],
  ["pl2js", "perl"],
])("a lock that %s holds keeps %s out", async (holder, other) => {
  const file = `${holder}-holds.db`;
  const child = start(holder, file, "create", "hold");
  await once(child.stdout, "data");
  const whileLocked = run(other, file, "try");
  child.stdin.end();
  await once(child, "close");
  expect([whileLocked, run(other, file, "try")]).toEqual(["5 database is locked\n", "written\n"]);
});

describe.each([
  ["a journal", []],
  ["a write-ahead log", ["wal"]],
])("with %s", (name, commands) => {
  test("a killed program loses no committed row, and leaves no half transaction", async () => {
    const child = start("pl2js", name, ...commands, "create", "forever");
    let output = "";
    child.stdout.on("data", (text) => {
      output += text;
      if (output.includes("\n200\n")) child.kill("SIGKILL");
    });
    expect(await once(child, "close")).toEqual([null, "SIGKILL"]);
    const committed = Number(output.trim().split("\n").at(-1));
    expect([`ok ${committed}\n`, `ok ${committed + 10}\n`]).toContain(run("perl", name, "check"));
  });
});

test("a build writes no database, and its bundle says how to get the driver", async () => {
  const cwd = scratchFolder();
  const script = `use DBI; use DBD::SQLite; my $dbh;
    BEGIN { $dbh = DBI->connect("dbi:SQLite:made.db"); $dbh->do("CREATE TABLE t AS SELECT 42") }
    print $dbh->selectrow_array("SELECT * FROM t")`;
  writeFileSync(join(cwd, "app.pl"), script);
  expect((await pl2js(["build", "app.pl", "--bundle", "-o", "app.mjs"], { cwd })).status).toBe(0);
  expect(existsSync(join(cwd, "made.db"))).toBe(false);
  const withoutDriver = await node(["app.mjs"], { cwd, env: { NODE_PATH: "" } });
  expect(withoutDriver.stderr).toContain('is not installed. Run "npm install better-sqlite3@12"');
  symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"));
  expect(await node(["app.mjs"], { cwd })).toEqual({ stdout: "42", stderr: "", status: 0 });
});

test("what better-sqlite3 cannot do is refused by name", async () => {
  const { stderr } = await pl2js(["-MDBI", "-e", 'DBI->connect("dbi:SQLite:")->sqlite_commit_hook(sub {})']);
  expect(stderr).toBe("DBD::SQLite's commit_hook is not supported by pl2js at -e line 1.\n");
});
