import type { PackageInterface } from "../link/graph/package-interface.ts";
import type { Parameter } from "../link/graph/parameters.ts";

const HEADER = "// Written by pl2js. Changes are lost at the next build.\n";

const SUB_TYPE = `interface Sub<Parameters extends unknown[], Result = any> {
  /** Calls it in scalar context. */
  (...args: Parameters): Result;
  /** Calls it in list context. */
  list(...args: Parameters): any[];
  /** Gives the string that it returns as bytes. */
  bytes(...args: Parameters): Uint8Array;
}
`;

/** The declarations of an imported .pl. */
export const SCRIPT_DECLARATIONS: string = `${HEADER}import type { ScriptOptions, ScriptResult } from "pl2js";

/** Runs the script from a clean state. */
export default function run(options?: ScriptOptions): Promise<ScriptResult>;
`;

/** Words that cannot label an element of a tuple. */
const RESERVED =
  /^(break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|export|extends|false|finally|for|function|if|import|in|instanceof|new|null|return|super|switch|this|throw|true|try|typeof|var|void|while|with)$/;

/** Further words that cannot name a constant. */
const RESERVED_IN_MODULES =
  /^(await|let|static|yield|eval|arguments|package|interface|implements|public|private|protected)$/;

function tuple(parameters: Parameter[]): string {
  const taken = new Set<string>();
  const elements = parameters.map(({ name, kind }) => {
    let label = name.replace(/\W/g, "_");
    while (RESERVED.test(label) || taken.has(label)) label += "_";
    taken.add(label);
    return kind === "rest" ? `...${label}: unknown[]` : `${label}${kind === "optional" ? "?" : ""}: unknown`;
  });
  return `[${elements.join(", ")}]`;
}

/** The declarations of an imported .pm. Perl declares no types, so only names and counts of parameters are known. */
export function moduleDeclarations({ name, subs }: PackageInterface): string {
  const stem = name.replace(/^.*::/, "").replace(/\W/g, "_");
  const methods = subs.map(({ name, parameters }) => {
    const operands = tuple(parameters.slice(parameters[0]?.kind === "rest" ? 0 : 1));
    return name === "new" ? `  "new": Sub<${operands}, ${stem}Object>;\n` : `  ${name}: Sub<${operands}>;\n`;
  });
  const functions = subs
    .filter(({ inherited }) => !inherited)
    .map(({ name, parameters }) =>
      RESERVED.test(name) || RESERVED_IN_MODULES.test(name)
        ? `declare const $${name}: Sub<${tuple(parameters)}>;\nexport { $${name} as ${name} };\n`
        : `export declare const ${name}: Sub<${tuple(parameters)}>;\n`,
    );
  return [
    `${HEADER}/// <reference lib="esnext.disposable" />\n`,
    SUB_TYPE,
    `export interface ${stem}Package {\n${methods.join("")}}\n`,
    `export interface ${stem}Object extends ${stem}Package {\n  [Symbol.dispose](): void;\n}\n`,
    functions.join(""),
    `declare const $: ${stem}Package;\nexport default $;\n`,
  ].join("\n");
}
