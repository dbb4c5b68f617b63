import { suitEngineTo } from "../../runtime/host/node/tuning.ts";
import { prepareEngine } from "../api/load-engine.ts";
import { buildCommand } from "./build.ts";
import { checkCommand } from "./check.ts";
import { reportingFaults } from "./terminal.ts";

/** Gives the exit status. */
export function runCommand(command: "build" | "check", words: string[]): Promise<number> {
  // V8 takes the engine's code cache only under the settings that it was made with.
  prepareEngine();
  suitEngineTo("compiling");
  return reportingFaults(() => (command === "build" ? buildCommand(words) : checkCommand(words)));
}
