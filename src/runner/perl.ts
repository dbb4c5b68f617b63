import { isTuned } from "../../runtime/host/node/tuning.ts";
import { lineage } from "../../runtime/host/posix/lineage.ts";
import * as runtime from "../../runtime/index.ts";
import { environmentValue } from "../../runtime/io/processes/environment.ts";
import { DiskCache } from "../link/cache/index.ts";
import { withCodeCache } from "../link/compile-time/compiler-mode.ts";
import { Session } from "../link/compile-time/session.ts";
import { installCompilerOnNode, programLoader } from "../link/loading/compiler.ts";
import { installLibrary } from "../link/loading/library.ts";
import { readCommandLine, readEnvironmentSwitches } from "../switches/parse.ts";
import { foreignInterpreter, readShebang } from "../switches/shebang.ts";
import { Switches } from "../switches/switches.ts";
import { unicodeOptions } from "../switches/unicode-options.ts";
import { UsageError } from "../switches/usage-error.ts";
import { wrappingFor } from "../switches/wrapping.ts";
import { answerTo, configurationProgram } from "./queries.ts";
import { findScript, MissingScript, type Script } from "./script.ts";

/** The build script defines it. */
declare const ENGINE_DIGEST: string;

function answer(query: string): number {
  runtime.print(null, [answerTo(query)]);
  return runtime.flushAll() ? 0 : 1;
}

function runScript(
  session: Session,
  { path, source }: Script,
  switches: Switches,
  words: string[],
): number | Promise<number> {
  const { check } = switches;
  if (switches.backup !== undefined && words.length === 0) {
    runtime.writeError("-i used with no filenames on the command line, reading from STDIN.\n");
  }
  runtime.setProgramName(path);
  runtime.setArguments(words);
  runtime.glob("\x03").scalar.set(Number(check));
  runtime.errno.number = 0;
  const aborted = check
    ? `${path} had compilation errors.\n`
    : `Execution of ${path} aborted due to compilation errors.\n`;
  const checked = check ? () => runtime.writeError(`${path} syntax OK\n`) : undefined;
  const cache = new DiskCache(ENGINE_DIGEST, path);
  cache.serve(session);
  const status = runtime.runProgram(path, programLoader(session, source, wrappingFor(switches), aborted), checked);
  if (lineage.isForkedChild) return status;
  const newCode = cache.save();
  withCodeCache(() => session.keepEngineCode?.(isTuned(), newCode));
  return status;
}

function run(session: Session, ownPath: string, words: string[]): number | Promise<number> {
  const switches = new Switches();
  const unicode = environmentValue("PERL_UNICODE");
  readCommandLine(words, switches);
  const lib = switches.lib.splice(0);
  readEnvironmentSwitches(environmentValue("PERL5OPT") ?? "", switches);
  if (unicode !== undefined) switches.unicode ??= unicodeOptions(unicode);
  if (switches.query?.[0] === "V") switches.lines = [configurationProgram(switches.query)];
  else if (switches.query) return answer(switches.query);

  const script = findScript(switches, words);
  const interpreter =
    switches.lines.length > 0 || switches.check ? undefined : foreignInterpreter(script.source, ownPath);
  if (interpreter) {
    runtime.execAs(interpreter[0], [...interpreter, script.path, ...words]);
    throw new UsageError(`Can't exec ${interpreter[0]} at ${script.path} line 1`);
  }
  readShebang(script.source, script.path, switches);
  if (switches.query && switches.query[0] !== "V") return answer(switches.query);
  installLibrary({ lib, systemLib: switches.systemLib, start: script.path });
  session.optimize = switches.optimize;
  return runScript(session, script, switches, words);
}

/** Stands in for `perl`, on this process's arguments. `interpreter` becomes `$^X`. Gives the exit status. */
export function perl(interpreter: string, keepEngineCode?: Session["keepEngineCode"]): number | Promise<number> {
  const session = new Session();
  session.keepEngineCode = keepEngineCode;
  installCompilerOnNode(session);
  runtime.linkPosixHost(true);
  runtime.setInterpreterPath(interpreter);
  try {
    return run(session, interpreter, runtime.programArguments());
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    const status = (error instanceof MissingScript && runtime.errno.number) || 255;
    runtime.writeError(`${error.message}${error instanceof MissingScript ? "" : "."}\n`);
    runtime.flushAll();
    return status;
  }
}
