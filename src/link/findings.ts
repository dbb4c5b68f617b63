import { flatten } from "../analyze/arity.ts";
import { forEachChild, type Node } from "../analyze/walk.ts";
import type { BuiltinCall, Located, Use } from "../ast/index.ts";
import type { Emitted } from "../emit/index.ts";
import type { BuildFailure, Graph, PerlFile } from "./graph.ts";
import { namedPlaces, type Place, withoutFirstPlace } from "./places.ts";

/** Something that will not work, or has a cost, where a program is to run. */
export interface Finding {
  code: keyof typeof CATALOGUE;
  /** After an error the program, or that part of it, fails. */
  severity: "error" | "warning";
  file: string;
  line: number;
  message: string;
  /** What to do instead. */
  advice: string;
}

const CATALOGUE = {
  "compile-error": "Mend it as you would for perl.",
  "missing-module": "Name its folder with -I or PERL5LIB.",
  "xs-module": "Use a pure-Perl module in its place.",
  "broken-module": "It is left out, and will fail when it is loaded.",
  fork: "Start the work with system or a piped open, or do it in this process.",
  "unsupported-function":
    "A JavaScript host cannot do this. Do it in a child process, or in JavaScript through the JS module.",
  "unsupported-feature": "Do without it: pl2js has no threads, taint mode or debugger.",
  "process-in-browser": "Do the work in Perl, or in JavaScript through the JS module.",
  "computed-require": "Name what it may load with --include.",
  "string-eval": "If it only catches errors, eval a block instead: the output is then much smaller.",
};

const STARTS_PROCESS = new Set(["system", "exec", "readpipe", "pipe"]);
const NOT_SUPPORTED = /^(?:pl2js does not support|This Perl not built to support threads|Can't locate threads\b)/;
const GATHERED =
  /^(?:Global symbol|Bareword "|Can't modify|Not enough arguments|Too many arguments|Type of arg|syntax error)/;

function finding(
  code: Finding["code"],
  severity: Finding["severity"],
  { pragmas, line }: Pick<Located, "line"> & { pragmas: { file: string } },
  message: string,
): Finding {
  return { code, severity, file: pragmas.file, line, message, advice: CATALOGUE[code] };
}

function loadingProblem(message: string): Finding["code"] | undefined {
  return /needs XS/.test(message)
    ? "xs-module"
    : message.startsWith("Can't locate ") && !message.includes("object method")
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

/** The mode of an `open` that goes through a pipe, as far as it is spelled out. */
function pipeMode({ name, arguments: operands }: BuiltinCall): string | undefined {
  const mode = name === "open" ? flatten(operands)[1] : undefined;
  const parts = mode?.kind === "Interpolation" ? mode.parts : mode ? [mode] : [];
  const text = parts
    .map((part) => (part.kind === "String" ? part.value : "?"))
    .join("")
    .trim();
  return /^\||\|(:.*)?$/.test(text) ? text : undefined;
}

interface Surroundings {
  graph: Graph;
  browser: boolean;
  /** Computed names are taken care of. */
  includes: boolean;
}

function inspectCall(node: BuiltinCall, site: Located, file: PerlFile, { browser }: Surroundings): Finding | undefined {
  const { name } = node;
  const pipe = pipeMode(node);
  if (name === "fork" || (node.arguments.length === 2 && (pipe === "-|" || pipe === "|-")))
    return finding("fork", "error", site, "A JavaScript process cannot fork");
  if ((file.emitted as Emitted).needs.unsupported.has(name))
    return finding("unsupported-function", "error", site, `The ${name} function is not supported`);
  if (!browser || !(STARTS_PROCESS.has(name) || pipe)) return undefined;
  return finding(
    "process-in-browser",
    "error",
    site,
    `A browser has no processes for ${name === "readpipe" ? "backticks" : name}`,
  );
}

/** Library code is not reported on, so the modules that are there only to do what cannot be done are known by name. */
function inspectUse(node: Use, { browser }: Surroundings): Finding | undefined {
  const { module = "" } = node;
  if (/^IO::Socket\b/.test(module))
    return finding("unsupported-function", "error", node, `${module} needs sockets, which are not supported`);
  return browser && /^(?:IPC::Open[23]|IO::Pipe)$/.test(module)
    ? finding("process-in-browser", "error", node, `A browser has no processes for ${module}`)
    : undefined;
}

/** A file that is loaded under `eval` is optional, so its absence is no fault. */
function inspectLoad(
  operand: Node,
  site: Located,
  guarded: boolean,
  { graph, includes }: Surroundings,
): Finding | undefined {
  if (operand.kind === "Number" || operand.kind === "Version") return undefined;
  if (operand.kind !== "String")
    return includes
      ? undefined
      : finding(
          "computed-require",
          "warning",
          site,
          "The name of this file is computed, so a build cannot take it along",
        );
  const reason = graph.omitted.get(operand.value);
  if (reason === undefined) return undefined;
  const code = loadingProblem(reason) ?? "broken-module";
  if (guarded && code !== "broken-module") return undefined;
  return finding(
    code,
    "warning",
    site,
    code === "broken-module"
      ? `${operand.value} does not compile: ${reason.split("\n")[0].replace(/\.$/, "")}`
      : code === "xs-module"
        ? `${operand.value} needs XS`
        : `Can't locate ${operand.value}`,
  );
}

function inspectFile(file: PerlFile, surroundings: Surroundings): Finding[] {
  const findings: (Finding | undefined)[] = [];
  const visit = (node: Node, outer: Located, guarded: boolean): void => {
    const site = "pragmas" in node ? node : outer;
    if (node.kind === "Builtin")
      findings.push(
        node.name === "do"
          ? inspectLoad(node.arguments[0], site, true, surroundings)
          : inspectCall(node, site, file, surroundings),
      );
    else if (node.kind === "Use") findings.push(inspectUse(node, surroundings));
    else if (node.kind === "Require") findings.push(inspectLoad(node.operand, site, guarded, surroundings));
    else if (node.kind === "EvalString")
      findings.push(finding("string-eval", "warning", site, "The compiler is linked for a string eval"));
    forEachChild(node, (child) => visit(child, site, guarded || node.kind === "EvalBlock" || node.kind === "Try"));
  };
  visit(file.unit.body, file.compilation.code.start, false);
  return findings.filter((found) => found !== undefined);
}

/** Of the user's own files. A library is full of paths that a given program never takes. */
export function findingsOf(graph: Graph, browser: boolean, includes: boolean): Finding[] {
  const own = [
    graph.entry,
    ...[...graph.files.values()].filter(
      ({ path }) => !graph.libraryFolders.some((folder) => path.startsWith(`${folder}/`)),
    ),
  ];
  return own.flatMap((file) => inspectFile(file, { graph, browser, includes }));
}

export function describeFinding({ message, file, line, advice }: Finding): string {
  return `${message} at ${file} line ${line}. ${advice}`;
}
