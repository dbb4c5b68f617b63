import { suitEngineTo } from "../../runtime/host/node/tuning.ts";
import { prepareEngine } from "../api/load-engine.ts";
import { buildCommand } from "./build.ts";
import { checkCommand } from "./check.ts";
import { Terminal } from "./terminal.ts";

/** Gives the exit status, which is 2 for a fault that is not in the Perl. */
export async function runCommand(command: "build" | "check", words: string[]): Promise<number> {
  // V8 takes the engine's code cache only under the settings that it was made with.
  prepareEngine();
  suitEngineTo("compiling");
  try {
    return command === "build" ? await buildCommand(words) : checkCommand(words);
  } catch (error) {
    new Terminal(2).write(`pl2js: ${process.env.PL2JS_DEBUG ? (error as Error).stack : (error as Error).message}\n`);
    return 2;
  }
}
