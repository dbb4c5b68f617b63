import { enterSandbox } from "../../runtime/host/index.ts";
import * as runtime from "../../runtime/index.ts";
import { type JavaScriptImport, rehearsal } from "../../runtime/interop/imports.ts";
import { readSourceFile } from "../../runtime/io/source-files.ts";
import { installHandlers } from "../../runtime/program/handlers.ts";
import { type NativeModule, STANDARD_FOLDER } from "../../runtime/program/standard-modules.ts";
import { analyze } from "../analyze/index.ts";
import type { Located, Subroutine, Unit } from "../ast/index.ts";
import { type Emitted, emitUnit } from "../emit/index.ts";
import type { ParseOptions } from "../parse/index.ts";
import { Switches } from "../switches/parse.ts";
import { readShebang } from "../switches/shebang.ts";
import { UsageError } from "../switches/usage-error.ts";
import { wrappingFor } from "../switches/wrapping.ts";
import { Compilation } from "./compilation.ts";
import { installCompiler, observer } from "./compiler.ts";
import { modulesNamedInStrings } from "./eval-modules.ts";
import { expandModuleNames } from "./includes.ts";
import { identifyModule, interfaceOf, type PackageInterface } from "./package-interface.ts";
import { portablePath } from "./portable-paths.ts";
import { type Found, search } from "./search.ts";
import { session, supervised } from "./session.ts";
import { surroundings } from "./surroundings.ts";

/** Methods that a handle gets from IO::File, which perl loads when one is first called. */
const HANDLE_METHODS =
  /^(autoflush|binmode|blocking|clearerr|close|eof|error|fdopen|fileno|flush|getc|getlines?|getpos|input_line_number|opened|print|printf|printflush|read|say|seek|setpos|stat|sync|sys(read|seek|write)|tell|truncate|ungetc|write|format_\w+)$/;

export interface PerlFile {
  /** What `require` is given. */
  name: string;
  path: string;
  unit: Unit;
  compilation: Compilation;
  emitted?: Emitted;
}

/** Everything that a program loads, as far as a build can tell. */
export interface Graph {
  entry: PerlFile;
  files: Map<string, PerlFile>;
  natives: Map<string, NativeModule>;
  /** Files that `require` names and that could not be taken along, each with the reason. */
  omitted: Map<string, string>;
  /** The first statement that compiles Perl at run time. */
  compiler?: Located;
  /** Where our modules are, and an installed perl's. */
  libraryFolders: string[];
  javaScript: JavaScriptImport[];
  /** The package of an entry that is a module, and what it died with if it could not be loaded here. */
  exports?: PackageInterface;
  loadFailure?: string;
}

export interface GraphOptions {
  /** A script is to be a function, and so shares its runtime with whatever else its caller loads. */
  callable?: boolean;
  path: string;
  /** Bytes. Read from `path` if missing. */
  source?: string;
  /** False for a module, which is loaded rather than run. */
  main: boolean;
  /** Modules that the program loads by computed names, with `*` as a wildcard. */
  include?: string[];
  /** No library will be there when it runs, so the modules that a string eval may load are taken along. */
  selfContained?: boolean;
}

/** A fault in the Perl being built, with perl's message. */
export class BuildFailure extends Error {
  constructor(
    message: string,
    readonly file: string,
    readonly line: number,
  ) {
    super(message);
  }
}

function failureFrom(thrown: unknown, path: string): BuildFailure {
  if (thrown instanceof BuildFailure) return thrown;
  runtime.unwindTo(0);
  if (thrown instanceof runtime.Exit)
    return new BuildFailure(`${path} called exit while it was being compiled.\n`, path, 0);
  const place = thrown instanceof runtime.PerlException ? thrown : { file: path, line: 0 };
  return new BuildFailure(runtime.toCharacters(runtime.exceptionIn(thrown)), place.file, place.line);
}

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
function compileOnly(name: string, path: string, source: string, main: boolean, home?: string): PerlFile {
  let file: PerlFile | undefined;
  const load = (): runtime.Body => {
    const options = main ? { ...shebangWrapping(source, path), program: true } : {};
    const compilation = new Compilation(options);
    const unit = compilation.parse(source, main ? `${path} had compilation errors.\n` : "");
    compilation.finishParsing();
    file = { name, path, unit, compilation };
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
function runBody({ path, unit, compilation }: PerlFile): string | undefined {
  try {
    const body = compilation.complete(unit);
    supervised(() => body(runtime.array(), runtime.SCALAR));
    return undefined;
  } catch (thrown) {
    return failureFrom(thrown, path).message;
  }
}

function definitionsIn(files: PerlFile[]): Map<string, Subroutine> {
  const steps = files.flatMap(({ compilation }) => compilation.steps);
  return new Map(steps.flatMap((step) => (step.kind === "SubDefinition" ? [[step.sub.name, step.sub]] : [])));
}

/** Where a file first needs the compiler. A computed `require` does without, if all that it may load is `listed`. */
function compilerSite({ emitted }: PerlFile, listed: boolean): Located | undefined {
  const { needs, imports } = emitted as Emitted;
  return listed && !imports.has("evalString") && !imports.has("doFile") ? undefined : needs.compiler;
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

function emit(file: PerlFile, main: boolean, isAlone: boolean): Emitted {
  const { unit, compilation } = file;
  const pinned = (): never => {
    throw new Error("A whole unit declares all its variables");
  };
  const shown = portablePath(file.path, file.name);
  const facts = analyze(unit.body, {
    isPinned: () => false,
    optimize: session.optimize,
    surroundings: isAlone ? surroundings() : undefined,
  });
  file.emitted = emitUnit(unit, compilation.steps, facts, {
    standalone: true,
    respell: (text) => text.replaceAll(file.path, () => shown),
    pinned,
    signals: session.signals,
    locate: locator(unit.text),
    site: compilation.code.start,
    main,
  });
  return file.emitted;
}

/** Finds a program's files by compiling it in this runtime, which is first cut off from the world and is of no use after. */
export function loadGraph({ path, source, main, include = [], selfContained = false, callable }: GraphOptions): Graph {
  const text = source ?? readSourceFile(path);
  if (text === undefined)
    throw new BuildFailure(
      `Can't open perl script "${path}": ${runtime.toCharacters(runtime.glob("main::!", runtime.errnoVariable).scalar.get())}\n`,
      path,
      0,
    );
  enterSandbox();
  const javaScript: JavaScriptImport[] = [];
  rehearsal.imports = javaScript;
  installHandlers();
  installCompiler();
  runtime.glob("main::0").scalar.set(path);
  const searchPath = runtime.glob("main::INC").array.values() as string[];
  const libraryFolders = searchPath.slice(searchPath.indexOf(STANDARD_FOLDER));
  const files = new Map<string, PerlFile>();
  const natives = new Map<string, NativeModule>();
  const omitted = new Map<string, string>();
  const found = new Map<string, Found>();
  const wanted = new Set<string>();
  const homes = new Map<string, string>();
  observer.found = (name, where): void => {
    found.set(name, where);
    if (!("native" in where)) return;
    natives.set(name, where.native);
    for (const needed of where.native.requires ?? []) wanted.add(needed);
  };
  observer.parsed = (name, compilation, unit): void => {
    const where = found.get(name) as Found;
    // What a hook in `@INC` supplied, it supplies again when the program runs.
    if (!("hook" in where) && !files.has(name)) files.set(name, { name, path: where.path, unit, compilation });
  };
  const identity = main ? undefined : identifyModule(path, text);
  if (identity) {
    runtime.glob("main::INC").array.unshift([identity.root]);
    runtime.glob("main::INC").hash.set(identity.name, path);
  }
  const entry = compileOnly(identity?.name ?? path, path, text, main);
  const loadFailure = identity && runBody(entry);
  const exports = identity && interfaceOf(identity.package, definitionsIn([...files.values(), entry]));
  const needsCompiler = (file: PerlFile): Located | undefined =>
    compilerSite(file, selfContained && include.length > 0);
  for (const name of expandModuleNames(include)) wanted.add(name);

  const takeAlong = (name: string): void => {
    try {
      const where = search(name);
      if (!where) omitted.set(name, `Can't locate ${name}\n`);
      else if ("native" in where) observer.found?.(name, where);
      else if (!where.hook) files.set(name, compileOnly(name, where.path, where.source, false, homes.get(name)));
    } catch (thrown) {
      omitted.set(name, (thrown instanceof BuildFailure ? thrown : failureFrom(thrown, name)).message);
    }
  };
  for (let settled = false; !settled; ) {
    for (const file of [entry, ...files.values()].filter(({ emitted }) => !emitted)) {
      const { needs, imports } = emit(
        file,
        main && file === entry,
        main && file === entry && !callable && include.length === 0,
      );
      for (const [name, home] of needs.files) {
        wanted.add(name);
        if (!homes.has(name)) homes.set(name, home);
      }
      if (selfContained && needsCompiler(file)) for (const name of modulesNamedInStrings(file.unit)) wanted.add(name);
      if (imports.has("dbmopen")) wanted.add("AnyDBM_File.pm");
      if ([...needs.methods].some((method) => HANDLE_METHODS.test(method))) wanted.add("IO/File.pm");
    }
    if (identity) wanted.delete(identity.name);
    const missing = [...wanted].filter((name) => !files.has(name) && !natives.has(name) && !omitted.has(name));
    wanted.clear();
    for (const name of missing) if (!files.has(name)) takeAlong(name);
    settled = missing.length === 0;
  }
  // A file that was not found may turn up once the program has changed `@INC`.
  for (const { emitted } of [entry, ...files.values()]) {
    if (emitted && [...emitted.needs.files.keys()].some((name) => omitted.has(name)))
      emitted.needs.compiler ??= emitted.needs.searchPath;
  }
  const compiler = [entry, ...files.values()].map(needsCompiler).find(Boolean);
  return { entry, files, natives, omitted, compiler, libraryFolders, javaScript, exports, loadFailure };
}
