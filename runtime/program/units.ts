import { invoke } from "../symbols/calls.ts";
import { callStack } from "../symbols/frames.ts";
import { restore, saveMark } from "../symbols/local.ts";
import { glob } from "../symbols/stash.ts";
import type { Body } from "../values/code.ts";
import { fail } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { type Pragmas, site } from "../values/site.ts";
import { type Value, VOID } from "../values/value.ts";
import { compiling } from "./compiling.ts";
import { STANDARD_FOLDER } from "./standard-modules.ts";

/** The version of the interface between emitted modules and the runtime. */
export const FORMAT = 2;

/** Performs a unit's compile-time actions in order, and gives its body. */
export type Loader = () => Body;

export interface LinkedFile {
  /** The value for `%INC`. */
  path: string;
  /** The hook in `@INC` that supplied it, which stands in `%INC` instead. */
  origin?: Value;
  load: Loader;
}

/** The files that a build took along, by the name that `require` is given. */
export const linkedFiles: Map<string, LinkedFile> = new Map();

export function checkFormat(format: number, path: string): void {
  if (format > FORMAT)
    throw new Error(`${path} was built for a newer pl2js runtime (format ${format}; this one reads up to ${FORMAT})`);
}

interface FileHeader {
  format: number;
  names: string[];
  path: string;
  /** The package that the code is for, if it does anything in the one that loads it. Such a file is defined once for each. */
  home?: string;
  /** For any other package. */
  source?: string;
}

/** What an emitted module does when it is imported. It runs only when Perl code asks for it. */
export function defineFile({ format, names, path, home, source }: FileHeader, load: Loader): void {
  checkFormat(format, path);
  for (const name of names) {
    const earlier = linkedFiles.get(name);
    const others = earlier?.path === path ? earlier.load : () => compileAnew(path, source);
    const loadAtHome: Loader = () => (compiling.pragmas.package === home ? load : others)();
    linkedFiles.set(name, { path, load: home === undefined ? load : loadAtHome });
  }
}

function compileAnew(path: string, source: string | undefined): Body {
  if (hooks.compiler && source !== undefined) return hooks.compiler.loadSource(path, source);
  fail(`${path} runs in the package that loads it, and was not built for ${compiling.pragmas.package}`);
}

/** A standard module written in TypeScript. */
export function nativeFile(name: string, load: () => void): LinkedFile {
  return {
    path: `${STANDARD_FOLDER}/${name}`,
    load(): Body {
      load();
      return () => 1;
    },
  };
}

export function linkModule(name: string, load: () => void): void {
  linkedFiles.set(name, nativeFile(name, load));
}

/** All that is left to do for a `use` of a pragma before any other code has run. `home` is the package that has it. */
export function loadPragma(module: string, home: string): void {
  const [name, loaded] = [`${module}.pm`, glob("main::INC").hash];
  const file = linkedFiles.get(name) as LinkedFile;
  glob(`${home}::BEGIN`);
  if (loaded.has(name)) return;
  loaded.set(name, file.path);
  file.load();
}

/** The compile phase of a unit, which starts under `pragmas` and ends with its UNITCHECK blocks. */
export function loadUnit(load: Loader, pragmas: Pragmas): Body {
  const outer = { ...compiling };
  const mark = saveMark();
  const { pragmas: caller, line } = site;
  Object.assign(compiling, {
    pragmas,
    filters: [],
    unitChecks: [],
    guards: [],
    references: { count: 0 },
    depth: callStack.depth,
  });
  try {
    const body = load();
    for (const block of compiling.unitChecks.reverse()) invoke(block, [], VOID);
    return body;
  } finally {
    restore(mark);
    Object.assign(compiling, outer);
    site.pragmas = caller;
    site.line = line;
  }
}
