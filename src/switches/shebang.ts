import { transcodeUtf16 } from "../parse/text/characters.ts";
import { readCluster } from "./parse.ts";
import type { Switches } from "./switches.ts";
import { UsageError } from "./usage-error.ts";

const NAMES_PERL = /perl|pl2js/;

/** The `#!` line of a script, without those two characters. */
function shebangOf(source: string): string | undefined {
  const start = /^#!/.test(source) ? source : (transcodeUtf16(source.slice(0, 1024)) ?? source);
  return /^(?:\xef\xbb\xbf)?[ \t]*:?#!([^\n]*)/.exec(start)?.[1];
}

/** Adds the switches of a script's `#!` line. */
export function readShebang(source: string, path: string, switches: Switches): void {
  const line = shebangOf(source) ?? "";
  const text = (/(?:perl|pl2js) -(.*)/s.exec(line) ?? /(?:perl|pl2js)\S*[ \t]+-(.*)/s.exec(line))?.[1];
  try {
    if (text !== undefined) readCluster(text, [], switches, "#! line");
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`${error.message} at ${path} line 1`) : error;
  }
}

/** The command that a `#!` line names, if that is neither perl nor this very program. Perl hands such a script over to it. */
export function foreignInterpreter(source: string, ownPath: string): string[] | undefined {
  const line = shebangOf(source);
  return line === undefined || NAMES_PERL.test(line) || line.includes(ownPath) || /indir/.test(line)
    ? undefined
    : line.match(/\S+/g)?.slice(0, 2);
}

/** `-x`: the script starts at the first `#!` line that names perl. */
export function embeddedScript(text: string): string | undefined {
  const start = text.search(new RegExp(`^#!.*(?:${NAMES_PERL.source})`, "m"));
  return start < 0 ? undefined : text.slice(start);
}
