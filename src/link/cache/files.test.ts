import { mkdtempSync, readdirSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { sweep } from "./files.ts";

test("a sweep removes only the cache's own old files", () => {
  const folder = mkdtempSync(join(tmpdir(), "pl2js-sweep-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const daysOld = { "unit-1a": 31, "unit-1a.4711": 31, "unit-2b": 29, "notes.txt": 400 };
  for (const [name, days] of Object.entries(daysOld)) {
    const written = Date.now() / 1000 - days * 24 * 3600;
    writeFileSync(join(folder, name), "");
    utimesSync(join(folder, name), written, written);
  }
  sweep(folder);
  expect(readdirSync(folder).sort()).toEqual(["notes.txt", "unit-2b"]);
});
