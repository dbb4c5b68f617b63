/** What perl's command line asks for. */
export interface Switches {
  /** The lines given with `-e`. */
  lines: string[];
  /** `-I` */
  lib: string[];
  /** The `use` statements of `-M`. */
  preamble: string;
  /** `-c` */
  check: boolean;
  systemLib: boolean;
  /** The script, unless there is `-e`, and its arguments. */
  rest: string[];
}

export class UsageError extends Error {}

/** `-MFoo=a,b` is `use Foo split(/,/, 'a,b');`, and `-M-Foo` is `no Foo;`. */
function useStatement(text: string): string {
  const [, minus, module, list] = /^(-?)([\w:']+)=(.*)$/s.exec(text) ?? /^(-?)(.*)$/s.exec(text) ?? [];
  return `${minus ? "no" : "use"} ${module}${list === undefined ? "" : ` split(/,/, q\0${list}\0)`};`;
}

export function parseSwitches(words: string[]): Switches {
  const rest = [...words];
  const switches: Switches = { lines: [], lib: [], preamble: "", check: false, systemLib: true, rest };
  while (/^-./.test(rest[0] ?? "")) {
    const word = rest.shift() as string;
    if (word === "--") break;
    const operand = (missing: string): string => {
      const given = word.slice(2) || rest.shift();
      if (given === undefined) throw new UsageError(missing);
      return given;
    };
    if (word === "--no-system-lib") switches.systemLib = false;
    else if (word === "-c") switches.check = true;
    else if (word[1] === "e") switches.lines.push(operand("No code specified for -e."));
    else if (word[1] === "I") switches.lib.push(operand("No directory specified for -I"));
    else if (word[1] === "M") switches.preamble += useStatement(operand("Missing argument to -M."));
    else throw new UsageError(`Unrecognized switch: ${word}  (-h will show valid options).`);
  }
  return switches;
}
