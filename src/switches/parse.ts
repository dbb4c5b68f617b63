import type { Switches } from "./switches.ts";
import { unicodeOptions } from "./unicode-options.ts";
import { UsageError } from "./usage-error.ts";

export type Origin = "command line" | "PERL5OPT" | "#! line";

const LONG_SWITCHES = new Map([
  ["--help", "-h"],
  ["--version", "-v"],
]);

const REFUSALS: Record<string, string> = {
  T: "taint mode is not implemented, and running without its checks would not be safe",
  t: "taint mode is not implemented",
  d: "there is no Perl debugger; build with source maps and use a JavaScript one",

  u: "JavaScript cannot dump core",
};

/** `-MFoo=a,b` is `use Foo split(/,/, 'a,b');`, `-M-Foo` is `no Foo;` and `-mFoo` is `use Foo ();`. */
function useStatement(letter: string, text: string): string {
  const [, minus, module, rest] = /^(-?)([\w:]*)(.*)$/s.exec(text) as RegExpExecArray;
  if (text === "" || text === "-") throw new UsageError(`Missing argument to -${letter}${minus}`);
  if (module === "") throw new UsageError(`Module name required with -${letter} option`);
  if (module.replaceAll("::", "").includes(":")) {
    throw new UsageError(`Invalid module name ${module} with -${letter} option: contains single ':'`);
  }
  const statement = `${minus ? "no" : "use"} ${module}`;
  if (rest[0] === "=") return `${statement} split(/,/, q\0${rest.slice(1)}\0);`;
  if (letter === "m" && rest !== "") throw new UsageError(`Can't use '${rest[0]}' after -mname`);
  return `${statement}${letter === "m" ? " ()" : rest};`;
}

/** A pattern in slashes or quotes stands as it is. */
function splitOperand(pattern: string): string {
  return /^([/'"]).*\1/s.test(pattern) ? pattern : `q\0${pattern}\0`;
}

/** One word of switches, such as `-lane`, and the words after it. */
class Cluster {
  constructor(
    public text: string,
    private readonly following: string[],
  ) {}

  take(pattern: RegExp): string {
    const taken = pattern.exec(this.text)?.[0] ?? "";
    this.text = this.text.slice(taken.length);
    return taken;
  }

  /** The rest of this word, or else the next. */
  operand(missing: string): string {
    const given = this.take(/^.*/s) || this.following.shift();
    if (given === undefined) throw new UsageError(missing);
    return given;
  }
}

function recordSeparator(cluster: Cluster): Switches["inputSeparator"] {
  const hexadecimal = cluster.take(/^x[\da-fA-F]+$/);
  if (hexadecimal) return Number.parseInt(hexadecimal.slice(1), 16);
  const digits = cluster.take(/^[0-7]{1,3}/);
  const code = Number.parseInt(`0${digits}`, 8);
  return code > 255 ? "whole" : code === 0 && digits !== "" ? "paragraph" : code;
}

/** The switches that shape how input is read and output written. False for any other letter. */
function readLoopSwitch(letter: string, cluster: Cluster, switches: Switches): boolean {
  if (letter === "0") switches.inputSeparator = recordSeparator(cluster);
  else if (letter === "g") switches.inputSeparator = "whole";
  else if (letter === "l") {
    const digits = cluster.take(/^0?[0-7]{1,3}/);
    switches.outputSeparator = digits ? Number.parseInt(digits, 8) & 255 : (switches.inputSeparator ?? 10);
  } else if (letter === "i") switches.backup = cluster.take(/^\S*/);
  else if (letter === "p") switches.loop = "print";
  else if ("naF".includes(letter)) {
    if (letter === "F") switches.split = splitOperand(cluster.take(/^\S*/));
    if (letter === "a") switches.split ??= "' '";
    if (switches.loop === "none") switches.loop = "read";
  } else return false;
  return true;
}

/** The switches that choose the program and its modules. False for any other letter. */
function readProgramSwitch(letter: string, cluster: Cluster, switches: Switches, origin: Origin): boolean {
  if (origin === "#! line" && "eExSV".includes(letter)) throw new UsageError(`Can't emulate -${letter} on #! line`);
  if (letter === "e" || letter === "E") {
    switches.lines.push(cluster.operand(`No code specified for -${letter}`));
    switches.features ||= letter === "E";
  } else if (letter === "I") {
    const missing = "No directory specified for -I";
    switches.lib.push((origin === "#! line" && cluster.take(/^.*?(?=\s+-|\s*$)/).trim()) || cluster.operand(missing));
  } else if (letter === "M" || letter === "m") {
    if (origin === "#! line") throw new UsageError(`Too late for "-${letter}${cluster.text}" option`);
    switches.uses.push(useStatement(letter, cluster.take(/^.*/s)));
  } else if (letter === "x") switches.extract = cluster.take(/^.*/s);
  else if (letter === "S") switches.searchPath = true;
  else if ("vhV?".includes(letter)) switches.query ??= letter === "V" ? `V${cluster.take(/^:.*/s)}` : letter;
  else return false;
  return true;
}

function readSwitch(letter: string, cluster: Cluster, switches: Switches, origin: Origin): void {
  if (readLoopSwitch(letter, cluster, switches) || readProgramSwitch(letter, cluster, switches, origin)) return;
  if (letter === "w") switches.warnings = true;
  else if (letter === "W" || letter === "X") switches.forcedWarnings = letter === "W";
  else if (letter === "c") switches.check = true;
  else if (letter === "D") switches.debugging = cluster.take(/^\w*/);
  else if (letter === "s") switches.variables = true;
  else if (letter === "C") switches.unicode = unicodeOptions(cluster.take(/^\S*/));
  else if (letter in REFUSALS) throw new UsageError(`pl2js does not support -${letter}: ${REFUSALS[letter]}`);
  // -f skips a start-up file that pl2js does not have, and -U allows what only taint mode forbids.
  else if (letter !== "f" && letter !== "U") {
    throw new UsageError(`Unrecognized switch: -${letter}${cluster.text}  (-h will show valid options)`);
  }
}

/** Reads switches from `text`, which follows a `-`. After a space more may follow, each with a `-` of its own. */
export function readCluster(text: string, following: string[], switches: Switches, origin: Origin): void {
  const cluster = new Cluster(text, following);
  while (/^[^\s*]/.test(cluster.text) && !(cluster.text[0] === "-" && origin === "#! line")) {
    readSwitch(cluster.take(/^./s), cluster, switches, origin);
    cluster.take(/^ +-/);
  }
}

/** Takes the switches off the front of `words`, which leaves the script and its arguments. */
export function readCommandLine(words: string[], switches: Switches): void {
  while (/^-./s.test(words[0] ?? "")) {
    const word = words.shift() as string;
    if (word === "--") return;
    if (word === "--no-system-lib") switches.systemLib = false;
    else if (word === "--no-optimize") switches.optimize = false;
    else readCluster((LONG_SWITCHES.get(word) ?? word).slice(1), words, switches, "command line");
  }
}

/** `PERL5OPT`, where each word holds one switch and its `-` may be left out. */
export function readEnvironmentSwitches(options: string, switches: Switches): void {
  for (const word of options.match(/[^\s-]\S*/g) ?? []) {
    if (!"CDIMTUWdmtw".includes(word[0])) throw new UsageError(`Illegal switch in PERL5OPT: -${word[0]}`);
    readSwitch(word[0], new Cluster(word.slice(1), []), switches, "PERL5OPT");
  }
}
