import { expect, test } from "vitest";
import { differences } from "../scripts/matrix/outcomes.mjs";
import { PAIRS } from "../scripts/matrix/pairs.mjs";

test.concurrent.each([[[]], [["--no-optimize"]]])(
  "every use of every place does what perl's does: %j",
  async (switches) => {
    expect(PAIRS.length).toBeGreaterThan(2000);
    const found = await differences(PAIRS, ...switches);
    expect(found.map(({ row, column, expected, actual }) => ({ row, column, expected, actual }))).toEqual([]);
  },
);
