import { defineConfig } from "vite";
import { runtimeAsText } from "./runtime-files.ts";

export default defineConfig({
  base: "./",
  plugins: [runtimeAsText()],
  worker: { format: "es", plugins: () => [runtimeAsText()] },
  // Only workers import these. Finding them late would reload the page.
  optimizeDeps: { include: ["@jridgewell/sourcemap-codec", "acorn", "esbuild-wasm", "terser", "unicode-name"] },
  build: { chunkSizeWarningLimit: 8000 },
});
