import type { EventLoop } from "../types.ts";
import { nodeText } from "./bridge.ts";

let resolutions = 0;

/**
 * The file that `import` would take, as a bundler does: a package may offer `require` another, or none. Only an ES module in
 * the importer's folder can ask that, so one is made in memory.
 */
function resolvedAsImport(specifier: string, from: string): string {
  if (/^[./]/.test(specifier)) return specifier;
  const asker = new (process.getBuiltinModule("node:module").Module)(`${from}.${++resolutions}.mjs`);
  try {
    const source = `export default import.meta.resolve(${JSON.stringify(specifier)});`;
    (asker as unknown as { _compile(...words: string[]): void })._compile(source, asker.id, "module");
    const url: string = asker.exports.default;
    const path = url.startsWith("file:") ? process.getBuiltinModule("node:url").fileURLToPath(url) : url;
    return process.getBuiltinModule("node:fs").existsSync(path) ? path : specifier;
  } catch {
    // `require` may yet find it, and otherwise says why not.
    return specifier;
  }
}

export const eventLoop: EventLoop = {
  whenIdle: (action) => void process.once("beforeExit", action),
  atExit: (action) => void process.once("exit", action),
  importNow(specifier: string, file: string): object {
    const from = process.getBuiltinModule("node:path").resolve(nodeText(file));
    const exported = process.getBuiltinModule("node:module").createRequire(from)(resolvedAsImport(specifier, from));
    return exported?.[Symbol.toStringTag] === "Module" ? exported : { default: exported, ...exported };
  },
  prepareConsole(): void {
    if (!process.getBuiltinModule("node:worker_threads").workerData?.pl2js) return;
    // A worker's console writes through the main thread, and so later than `print` does.
    const { writeSync } = process.getBuiltinModule("node:fs");
    for (const [index, stream] of [process.stdout, process.stderr].entries())
      stream.write = (text: string): boolean => writeSync(index + 1, text) > 0;
  },
};
