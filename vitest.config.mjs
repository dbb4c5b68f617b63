import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["{src,runtime,fixtures,examples}/**/*.test.ts"], testTimeout: 240_000, maxConcurrency: 3 },
});
