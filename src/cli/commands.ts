import { buildCommand } from "./build.ts";
import { checkCommand } from "./check.ts";
import { Terminal } from "./terminal.ts";

/** Gives the exit status, which is 2 for a fault that is not in the Perl. */
export async function runCommand(command: "build" | "check", words: string[]): Promise<number> {
  try {
    return command === "build" ? await buildCommand(words) : checkCommand(words);
  } catch (error) {
    new Terminal(2).write(`pl2js: ${process.env.PL2JS_DEBUG ? (error as Error).stack : (error as Error).message}\n`);
    return 2;
  }
}
