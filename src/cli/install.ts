import { join, relative } from "node:path";
import { parseArgs } from "node:util";
import { install } from "../install/index.ts";
import { PROJECT_LIBRARY } from "../link/loading/project.ts";
import { counted, reportingFaults, Terminal } from "./terminal.ts";

const HELP = `Usage: pl2js install [MODULE...] [options]

Fetches modules from CPAN into local/lib/perl5, with all that they need, and writes pl2js-lock.json.
What the cpanfile and the lock file ask for is installed too. No Makefile.PL is run.

  MODULE               Name, Name~LEAST_VERSION, Name@VERSION or AUTHOR/Name-1.0.tar.gz
  --mirror URL|FOLDER  the copy of CPAN to fetch from
  --update             take the latest releases rather than those of the lock file

Example:
  pl2js install Try::Tiny Path::Tiny
`;

const OPTIONS = {
  mirror: { type: "string" },
  update: { type: "boolean" },
  help: { type: "boolean", short: "h" },
} as const;

async function installAndReport(words: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args: words, options: OPTIONS, allowPositionals: true });
  const [output, status] = [new Terminal(1), new Terminal(2)];
  if (values.help) {
    output.write(HELP);
    return 0;
  }
  const { project, added, removed, total, builtIn, warnings } = await install(positionals, {
    ...values,
    fetching: (release) => status.write(`${status.paint("dim", `Fetching ${release}`)}\n`),
    progress: (text) => status.progress(text),
  });
  for (const release of removed) output.write(`- ${release}\n`);
  for (const release of added) output.write(`+ ${release}\n`);
  for (const module of builtIn) output.write(`${module} is built in\n`);
  for (const warning of warnings) status.write(`${status.paint("warning", "warning")}: ${warning}\n`);
  output.write(`${counted(total, "distribution")} in ${relative("", join(project, PROJECT_LIBRARY))}\n`);
  return 0;
}

/** `pl2js install`. Gives the exit status. */
export function installCommand(words: string[]): Promise<number> {
  return reportingFaults(() => installAndReport(words));
}
