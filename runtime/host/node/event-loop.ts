import type { EventLoop } from "../types.ts";
import { nodeText } from "./bridge.ts";

export const eventLoop: EventLoop = {
  whenIdle: (action) => void process.once("beforeExit", action),
  atExit: (action) => void process.once("exit", action),
  importNow(specifier: string, file: string): object {
    const from = process.getBuiltinModule("node:path").resolve(nodeText(file));
    const exported = process.getBuiltinModule("node:module").createRequire(from)(specifier);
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
