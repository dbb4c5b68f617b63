import { expect, test } from "vitest";
import { node } from "./harness/processes.ts";

test("our modules have the subs, prototypes and exports of perl's, apart from the known gaps", async () => {
  const { stdout, status } = await node(["scripts/compare-interfaces.mjs"]);
  expect(stdout).toMatch(/^\d{4} of \d{4,} facts/m);
  expect(status, stdout).toBe(0);
});
