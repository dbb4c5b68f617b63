import { errno } from "../../runtime/host/errno.ts";
import { programArguments } from "../../runtime/host/index.ts";
import * as runtime from "../../runtime/index.ts";
import { installCompiler, programLoader } from "../link/compiler.ts";
import { installLibrary } from "../link/library.ts";
import { parseSwitches, type Switches, UsageError } from "./switches.ts";

function complain(message: string, status: number): number {
  runtime.writeError(`${message}\n`);
  runtime.flushAll();
  return status;
}

function runWith({ lines, rest, preamble, check, lib, systemLib }: Switches): number {
  const path = lines.length > 0 ? "-e" : (rest.shift() ?? "-");
  const source =
    lines.length > 0 ? `${lines.join("\n")}\n` : runtime.readSourceFile(path === "-" ? "/dev/stdin" : path);
  if (source === undefined)
    return complain(
      `Can't open perl script "${path}": ${runtime.toCharacters(runtime.glob("main::!").scalar.get())}`,
      errno.number,
    );
  installLibrary({ lib, systemLib });
  runtime.setProgramName(path);
  runtime.setArguments(rest);
  const aborted = check
    ? `${path} had compilation errors.\n`
    : `Execution of ${path} aborted due to compilation errors.\n`;
  const text = preamble ? `#line 0\n${preamble}\n${source}` : source;
  return runtime.runProgram(
    path,
    programLoader(text, aborted),
    check ? () => runtime.writeError(`${path} syntax OK\n`) : undefined,
  );
}

/** Stands in for `perl`, on this process's arguments. `interpreter` becomes `$^X`. Gives the exit status. */
export function perl(interpreter: string): number {
  installCompiler();
  runtime.setInterpreterPath(interpreter);
  try {
    return runWith(parseSwitches(programArguments()));
  } catch (error) {
    if (error instanceof UsageError) return complain(error.message, 255);
    throw error;
  }
}
