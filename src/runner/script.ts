import { errno } from "../../runtime/host/errno.ts";
import { errorText } from "../../runtime/host/error-table.ts";
import { foldersIn, withSlashes } from "../../runtime/host/paths.ts";
import { isWindows } from "../../runtime/host/platform.ts";
import * as runtime from "../../runtime/index.ts";
import { handleIn } from "../../runtime/io/handles/handle.ts";
import { standardInput } from "../../runtime/io/handles/standard.ts";
import { environmentValue } from "../../runtime/io/processes/environment.ts";
import { readRecord } from "../../runtime/io/reading/records.ts";
import type { Stream } from "../../runtime/io/streams/stream.ts";
import { dryParse } from "../link/compile-time/dry-parse.ts";
import { embeddedScript } from "../switches/shebang.ts";
import type { Switches } from "../switches/switches.ts";
import { UsageError } from "../switches/usage-error.ts";

export interface Script {
  /** `$0` */
  path: string;
  source: string;
}

/** A script that is not there, which perl reports with `errno` as the exit status. */
export class MissingScript extends UsageError {}

/** Not so if the marker on the last line stands in a string or in POD. */
function endsAtMarker(source: string): boolean {
  const { unit, error } = dryParse(source, runtime.freshPragmas("-"));
  return unit ? unit.data !== undefined : !error?.startsWith("Can't find string terminator");
}

/** What follows `__END__` is left for the program, to read from STDIN or DATA. */
function readStandardInput(): string {
  const handle = runtime.handleFor(standardInput);
  const stream = handleIn(standardInput)?.stream as Stream;
  let source = "";
  for (let line: string; (line = readRecord(stream, "\n")) !== ""; source += line) {
    if (!/^__(?:END|DATA)__\s*$/.test(line) || !endsAtMarker(source + line)) continue;
    runtime.glob("DATA").setHandle(handle);
    break;
  }
  return source;
}

/** `-S` */
function findOnPath(name: string): string {
  if (withSlashes(name).includes("/")) return name;
  const candidates = foldersIn(environmentValue("PATH") ?? "").map((folder) => `${folder || "."}/${name}`);
  const found = candidates.find((path) => runtime.fileTest("f", path) && (isWindows || runtime.fileTest("x", path)));
  if (found === undefined) throw new UsageError(`Can't find ${name} on PATH`);
  return found;
}

function readScript(switches: Switches, words: string[]): Script {
  if (switches.lines.length > 0) return { path: "-e", source: `${switches.lines.join("\n")}\n` };
  const name = words.shift() ?? "-";
  if (name === "-") return { path: name, source: readStandardInput() };
  const path = switches.searchPath ? findOnPath(name) : name;
  const source = runtime.readSourceFile(path);
  if (source === undefined) throw new MissingScript(`Can't open perl script "${path}": ${errorText(errno.number)}`);
  return { path, source };
}

/** The program that the command line names. Its name is taken off the front of `words`. */
export function findScript(switches: Switches, words: string[]): Script {
  const { path, source } = readScript(switches, words);
  if (switches.extract === undefined) return { path, source };
  const embedded = embeddedScript(source);
  if (embedded === undefined) throw new MissingScript("No Perl script found in input");
  if (switches.extract && !runtime.chdir(switches.extract)) throw new UsageError(`Can't chdir to ${switches.extract}`);
  return { path, source: embedded };
}
