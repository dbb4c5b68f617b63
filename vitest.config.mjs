import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{src,runtime,tests}/**/*.test.ts"],
    setupFiles: ["tests/harness/setup.ts"],
    testTimeout: 240_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 90_000 } },
    // Most tests wait for one child at a time, so no core need be left for vitest itself.
    maxWorkers: availableParallelism(),
    maxConcurrency: 2,
  },
});
