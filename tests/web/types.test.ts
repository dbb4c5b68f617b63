import { readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { node, pl2js, ROOT, scratchFolder } from "../harness/processes.ts";
import { makeProject, writeFiles } from "../harness/projects.ts";

const compilerOptions = { strict: true, noEmit: true, module: "nodenext", types: [] };
const cwd = makeProject(scratchFolder(), "fixtures/web/typed", {
  "tsconfig.json": JSON.stringify({ compilerOptions, files: ["consumer.ts"] }),
});
const read = (name) => readFileSync(join(cwd, name), "utf8");
const warnings = {};

beforeAll(async () => {
  for (const name of ["Ledger", "Person", "Point"]) {
    const { status, stderr } = await pl2js(["build", `${name}.pm`, "--types", "-o", "out"], { cwd });
    expect(status, stderr).toBe(0);
    warnings[name] = stderr;
  }
}, 120_000);

test("tsc --strict finds the exact types, and rejects a misspelt method and a missing attribute", async () => {
  const checked = await node([join(ROOT, "node_modules/typescript/bin/tsc")], { cwd });
  expect(checked).toMatchObject({ stdout: "", status: 0 });
});

test("the values have the types that were declared", async () => {
  writeFiles(cwd, {
    "consumer.js": `${transformSync(read("consumer.ts"), { loader: "ts" }).code} console.log(JSON.stringify(values));`,
  });
  const { stdout, stderr } = await node(["consumer.js"], { cwd });
  const names = ["tea", "tip", "cake"];
  expect(JSON.parse(stdout || "null"), stderr).toEqual([
    ...[true, "Kim", 650, false, 3, names, { total: 650, names, currency: "EUR" }, ["EUR", 2], "", "Tea", ["1", "1"]],
    ...["Kim", 31, true, [], "calm", "Hello, Lee", null],
    ...[1, 2, ["1,0"]],
  ]);
});

test("POD and comments become doc comments", () => {
  const text = read("out/Ledger.d.mts").replace(/^ +/gm, "");
  expect(text).toContain("/** Sums of money */\nexport interface LedgerObject");
  expect(text).toContain(
    "* Books an entry, if `$cents > 0`. See Ledger::Entry, **not** *\\/ \\@elsewhere.\n*\n* ```perl\n*     $ledger->add(tea => 250);\n* ```",
  );
  expect(text).toContain(
    "* The names, in order.\n*\n* Returns a list: call it with `.list(...)`. A plain call gives the count.\n*/\nnames:",
  );
  expect(text).toContain("* Finds an entry.\n*\n* @param name What it was booked as\n*/\nfind:");
  expect(read("out/Person.d.mts")).toContain("/** What they are called. */\n  name: string;");
});

test("private and generated subs are marked as internal", () => {
  const internal = (name) => Array.from(read(name).matchAll(/@internal\s+\*\/\n {2}(\w+)/g), ([, sub]) => sub);
  expect(internal("out/Ledger.d.mts")).toEqual(["_audit"]);
  expect(internal("out/Person.d.mts")).toEqual(expect.arrayContaining(["BUILDARGS", "_set_mood", "does", "meta"]));
  expect(internal("out/Person.d.mts").join(" ")).not.toMatch(/\b(name|has_age|greet|birthday)\b/);
});

test("an annotation that is not understood is reported", () => {
  expect(warnings.Ledger).toContain("The type {Strng} is not understood at Ledger.pm line 81.");
});
