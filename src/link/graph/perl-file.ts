// One file of a build: compiled in the sandbox, and then emitted whole.

import * as runtime from "../../../runtime/index.ts";
import type { Unit } from "../../ast/index.ts";
import type { ParseOptions } from "../../parse/index.ts";
import { type Step, type Translated, translateUnit } from "../../pipeline.ts";
import { readShebang } from "../../switches/shebang.ts";
import { Switches } from "../../switches/switches.ts";
import { UsageError } from "../../switches/usage-error.ts";
import { wrappingFor } from "../../switches/wrapping.ts";
import { failureFrom } from "../compile-time/build-failure.ts";
import { Compilation } from "../compile-time/compilation.ts";
import type { Session } from "../compile-time/session.ts";
import { type DynamicSite, dynamicSites } from "./dynamic-sites.ts";
import { withOpeningPragmas } from "./opening-pragmas.ts";
import { Manual } from "./pod.ts";
import { portablePath } from "./portable-paths.ts";

export interface PerlFile {
  /** What `require` is given. */
  name: string;
  path: string;
  /** Before any source filter. */
  source: string;
  unit: Unit;
  compilation: Compilation;
  emitted?: Translated;
  /** The same file as it is compiled in other packages: see `homes.ts`. */
  variants?: PerlFile[];
  /** It is loaded before the main program starts to run, so that no later `require` runs it. */
  preloaded?: boolean;
  /** The program loaded it as it started, or in training. */
  seenLoading?: boolean;
  /** It is only guessed at, and goes along as source: that is smaller, and costs nothing until it is loaded. */
  carried?: boolean;
  sites?: DynamicSite[];
}

export function sitesOf(file: PerlFile): DynamicSite[] {
  file.sites ??= dynamicSites(file.unit, file.compilation.code.start);
  return file.sites;
}

export function homeOf(file: PerlFile): string {
  return file.compilation.code.start.pragmas.package;
}

/** The files, each followed by its variants. */
export function withVariants(files: PerlFile[]): PerlFile[] {
  return files.flatMap((file) => [file, ...(file.variants ?? [])]);
}

/** The code that the switches of a script's `#!` line put around it. */
export function shebangWrapping(source: string, path: string): ParseOptions {
  const switches = new Switches();
  try {
    readShebang(source, path, switches);
  } catch (error) {
    if (error instanceof UsageError) runtime.raise(`${error.message}.\n`);
    throw error;
  }
  return wrappingFor(switches);
}

/** Compiles a file, with all that its `use` and BEGIN do, but does not run its body. */
export function compileOnly(
  session: Session,
  name: string,
  path: string,
  source: string,
  main: boolean,
  home?: string,
): PerlFile {
  let file: PerlFile | undefined;
  const load = (): runtime.Body => {
    const options = main ? { ...shebangWrapping(source, path), program: true, prose: true } : { prose: true };
    const compilation = new Compilation(session, options);
    const unit = compilation.parse(source, main ? `${path} had compilation errors.\n` : "");
    compilation.finishParsing();
    file = { name, path, source, unit, compilation };
    return () => undefined;
  };
  try {
    runtime.loadUnit(load, runtime.freshPragmas(path, home));
  } catch (thrown) {
    throw failureFrom(thrown, path);
  }
  return file as PerlFile;
}

/** Runs a module's body, as `use` would, since that may make subs and name parents. Gives the message if it dies. */
export function runBody({ path, unit, compilation }: PerlFile): string | undefined {
  try {
    const body = compilation.complete(unit);
    compilation.session.supervised(() => body(runtime.array(), runtime.SCALAR));
    return undefined;
  } catch (thrown) {
    return failureFrom(thrown, path).message;
  }
}

function locator(text: string): (offset: number) => { line: number; column: number } {
  const starts = [0];
  for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) starts.push(end + 1);
  return (offset) => {
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle;
    }
    return { line: low + 1, column: offset - starts[low] };
  };
}

/** What a file can do without, once the whole program is known. */
export interface Savings {
  /** The definitions of subs that are to have no code. */
  leftOut?: Set<object>;
  parsesPatterns?: boolean;
}

export function emitFile(file: PerlFile, main: boolean, { leftOut, parsesPatterns }: Savings = {}): Translated {
  const { unit, compilation } = file;
  const { session } = compilation;
  const shown = portablePath(file.path, file.name);
  let manual: Manual | undefined;
  const documentationOf = (sub: string): string[] => {
    const text = (manual ??= new Manual(file.source)).about(sub);
    return text === "" ? [] : text.split("\n");
  };
  const steps = compilation.steps.map(
    (step): Step => (step.kind === "SubDefinition" && leftOut?.has(step) ? { kind: "LeftOut", sub: step.sub } : step),
  );
  file.emitted = translateUnit(unit, main ? withOpeningPragmas(steps) : steps, {
    optimize: session.optimize,
    isPinned: () => false,
    standalone: true,
    parsesPatterns,
    respell: (text) => text.replaceAll(file.path, () => shown),
    signals: session.signals,
    locate: locator(unit.text),
    listing: { text: unit.text, prose: unit.prose ?? new Map(), documentationOf },
    site: compilation.code.start,
    main,
  });
  return file.emitted;
}
