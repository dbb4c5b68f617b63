import type { Located } from "../../ast/index.ts";
import type { BuildFailure } from "../compile-time/build-failure.ts";
import { namedPlaces, type Place, withoutFirstPlace } from "./places.ts";

/** Something that will not work, or has a cost, where a program is to run. */
export interface Finding {
  code: keyof typeof CATALOGUE;
  /** After an error the program, or that part of it, fails. */
  severity: "error" | "warning";
  file: string;
  line: number;
  /** The installed module that it is in, unless it is in the user's own code. */
  module?: string;
  message: string;
  /** What to do instead. */
  advice: string;
}

const CATALOGUE = {
  "compile-error": "Mend it as you would for perl.",
  "missing-module": "Name its folder with -I or PERL5LIB.",
  "xs-module": "Use a pure-Perl module in its place.",
  "broken-module": "It is left out, and will fail when it is loaded.",
  fork: "Do the work in this process.",
  "posix-host": 'That needs Linux, and "npm install koffi" where the program is to run.',
  "unsupported-function":
    "A JavaScript host cannot do this. Do it in a child process, or in JavaScript through the JS module.",
  "unsupported-feature": "Do without it: pl2js has no threads, taint mode or debugger.",
  "process-in-browser": "Do the work in Perl, or in JavaScript through the JS module.",
  "computed-require": "A build takes along what the program's strings suggest. Name anything else with --include.",
  "string-eval": "If it only catches errors, eval a block instead. Or build with --no-compiler and --train.",
  "needs-compiler": "Do without it, or build with --no-compiler and --train: the output is then much smaller.",
  "left-out": "Loading it ends the program. If that can happen, name it with --include.",
  unforeseen: "Reaching it ends the program. Train with a script that does, or build with the compiler.",
};

const NOT_SUPPORTED = /^(?:pl2js does not support|This Perl not built to support threads|Can't locate threads\b)/;
const GATHERED =
  /^(?:Global symbol|Bareword "|Can't modify|Not enough arguments|Too many arguments|Type of arg|syntax error)/;

const MISSING = /^Can't locate ([A-Za-z_]\w*(?:\/\w+)*)\.pm\b|^Base class package "([\w:]+)" is empty/;

/** The command that fetches the module which a message misses. */
export function installAdvice(message: string): string | undefined {
  const [, file, base] = MISSING.exec(message) ?? [];
  const module = file?.replaceAll("/", "::") ?? base;
  if (!module || NOT_SUPPORTED.test(message) || loadingProblem(message) !== "missing-module") return undefined;
  return `Run "pl2js install ${module}", or name its folder with -I or PERL5LIB.`;
}

export function finding(
  code: Finding["code"],
  severity: Finding["severity"],
  { pragmas, line }: Pick<Located, "line"> & { pragmas: { file: string } },
  message: string,
): Finding {
  return { code, severity, file: pragmas.file, line, message, advice: installAdvice(message) ?? CATALOGUE[code] };
}

export function loadingProblem(message: string): Finding["code"] | undefined {
  if (message.includes("needs XS")) return "xs-module";
  return /^Can't locate (?!object method)|^Base class package ".*" is empty/.test(message)
    ? "missing-module"
    : undefined;
}

/** Placed where the message first points. */
function faultIn(message: string, otherwise: Place): Finding {
  const code = NOT_SUPPORTED.test(message) ? "unsupported-feature" : (loadingProblem(message) ?? "compile-error");
  // The user's own `use` is the last place that is named.
  const isOfModule = code === "xs-module" || code === "unsupported-feature";
  const { file, line } = namedPlaces(message).at(isOfModule ? -1 : 0) ?? otherwise;
  const text = withoutFirstPlace(message.split("\n")[0].replace(/ \(@INC contains:.*?\)/, ""));
  return finding(code, "error", { pragmas: { file }, line }, text);
}

/** What stopped a build. Perl gathers some faults before it stops, such as undeclared variables, each on a line. */
export function failureFindings(failure: BuildFailure): Finding[] {
  const further = failure.message
    .split("\n")
    .slice(1)
    .filter((line) => GATHERED.test(line) && namedPlaces(line).length > 0);
  return [failure.message, ...further].map((message) => faultIn(message, failure));
}

export function describeFinding({ message, file, line, advice }: Finding): string {
  return `${message} at ${file} line ${line}. ${advice}`;
}

/** By module, and within that by message, the findings in installed modules. */
export function byModule(findings: Finding[]): Map<string, Finding[][]> {
  const groups = new Map<string, Map<string, Finding[]>>();
  for (const found of findings) {
    if (found.module === undefined) continue;
    const alike = groups.get(found.module) ?? new Map<string, Finding[]>();
    groups.set(found.module, alike.set(found.message, [...(alike.get(found.message) ?? []), found]));
  }
  return new Map(Array.from(groups, ([module, alike]) => [module, [...alike.values()]]));
}

export function describeAlike(alike: Finding[]): string {
  const lines = [...new Set(alike.map(({ line }) => line))];
  return `${alike[0].message} (line${lines.length > 1 ? "s" : ""} ${lines.join(", ")})`;
}
