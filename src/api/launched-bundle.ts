import { readFileSync } from "node:fs";
import type { BuildOptions } from "esbuild";

/** For code that goes into `addLauncher`. */
export const FOR_LAUNCHER = { format: "cjs", define: { "import.meta.url": "__url" } } satisfies BuildOptions;

/** Puts a bundle into the function that `runner/bundle-launcher.ts` starts. */
export function addLauncher(files: Map<string, Uint8Array>, file: string): void {
  const [code, map] = [file, `${file}.map`].map((path) => new TextDecoder().decode(files.get(path)));
  const launcher = readFileSync(new URL("bundle-launcher.js", import.meta.url), "utf8").trim();
  const url = file.endsWith(".cjs") ? 'require("node:url").pathToFileURL(__filename).href' : "import.meta.url";
  const end = code.lastIndexOf("//# sourceMappingURL=");
  const start = `(function launch() { ${launcher} launcher.launchBundle(launch, ...arguments); })(${url}, program);`;
  const program = `function program(require, __url) { "use strict";\n${code.slice(0, end)}}`;
  files.set(file, Buffer.from(`${program}\n${start}\n${code.slice(end)}`));
  // All has moved down by a line.
  files.set(`${file}.map`, Buffer.from(map.replace(/"mappings": ?"/, "$&;")));
}
