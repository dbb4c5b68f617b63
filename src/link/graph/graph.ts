import { errno } from "../../../runtime/host/errno.ts";
import { errorText } from "../../../runtime/host/error-table.ts";
import { enterSandbox } from "../../../runtime/host/index.ts";
import * as runtime from "../../../runtime/index.ts";
import { type JavaScriptImport, rehearsal } from "../../../runtime/interop/imports.ts";
import { readSourceFile } from "../../../runtime/io/files/source-files.ts";
import { installHandlers } from "../../../runtime/program/handlers.ts";
import { type NativeModule, STANDARD_FOLDER } from "../../../runtime/program/standard-modules.ts";
import type { Located, Subroutine, Unit } from "../../ast/index.ts";
import type { Step, Translated } from "../../pipeline.ts";
import { BuildFailure, failureFrom } from "../compile-time/build-failure.ts";
import type { Compilation } from "../compile-time/compilation.ts";
import { dryParse } from "../compile-time/dry-parse.ts";
import type { Session } from "../compile-time/session.ts";
import { installCompiler, type Observer } from "../loading/compiler.ts";
import { PROJECT_LIBRARY } from "../loading/project.ts";
import { type Found, search } from "../loading/search.ts";
import { tablesWantedBy } from "./encodings.ts";
import { modulesNamedInStrings, standInsNamedInStrings } from "./eval-modules.ts";
import { dependsOnHome, type LoadSite, loadSites } from "./homes.ts";
import { expandModuleNames } from "./includes.ts";
import { identifyModule, interfaceOf, type ModuleIdentity, type PackageInterface } from "./package-interface.ts";
import { compileOnly, emitFile, homeOf, type PerlFile, runBody, withVariants } from "./perl-file.ts";
import { standInsLoadedBy } from "./stand-ins.ts";

/** Methods that a handle gets from IO::File, which perl loads when one is first called. */
const HANDLE_METHODS =
  /^(autoflush|binmode|blocking|clearerr|close|eof|error|fdopen|fileno|flush|getc|getlines?|getpos|input_line_number|opened|print|printf|printflush|read|say|seek|setpos|stat|sync|sys(read|seek|write)|tell|truncate|ungetc|write|format_\w+)$/;

/** Everything that a program loads, as far as a build can tell. */
export interface Graph {
  entry: PerlFile;
  files: Map<string, PerlFile>;
  natives: Map<string, NativeModule>;
  /** Files that `require` names and that could not be taken along, each with the reason. */
  omitted: Map<string, string>;
  /** The first statement that compiles Perl at run time. */
  compiler?: Located;
  /** Where our modules are, those that the project has installed, and an installed perl's. */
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

function definitionsIn(files: PerlFile[]): Map<string, Subroutine> {
  const steps = files.flatMap(({ compilation }) => compilation.steps);
  return new Map(steps.flatMap((step) => (step.kind === "SubDefinition" ? [[step.sub.name, step.sub]] : [])));
}

function isCompiledFor(file: PerlFile, home: string): boolean {
  return withVariants([file]).some((variant) => homeOf(variant) === home);
}

function readEntry(path: string): string {
  const text = readSourceFile(path);
  if (text !== undefined) return text;
  throw new BuildFailure(`Can't open perl script "${path}": ${errorText(errno.number)}\n`, path, 0);
}

/** Gathers the files that compiling loads, and then those that the emitted code may ask for. */
class Gatherer implements Observer {
  readonly files = new Map<string, PerlFile>();
  readonly natives = new Map<string, NativeModule>();
  readonly omitted = new Map<string, string>();
  private readonly places = new Map<string, Found>();
  private readonly wanted = new Set<string>();
  /** The package of the first `require` of each file, which the file starts in. */
  private readonly homes = new Map<string, string>();
  private readonly tablesForEncode: string[] = [];
  private readonly sites: LoadSite[] = [];
  /** A hook in `@INC` has supplied source, which it will again when the program runs. */
  private hasHooks = false;

  constructor(
    private readonly session: Session,
    private readonly options: GraphOptions,
  ) {}

  parsed(name: string, compilation: Compilation, unit: Unit): void {
    const where = this.places.get(name) as Found;
    if ("source" in where && !where.hook) this.add({ name, path: where.path, source: where.source, unit, compilation });
  }

  private add(file: PerlFile): void {
    const first = this.files.get(file.name);
    if (!first) this.files.set(file.name, file);
    else if (dependsOnHome(first.unit) && !isCompiledFor(first, homeOf(file)))
      first.variants = [...(first.variants ?? []), file];
  }

  /** Compiles each file for the other packages that may load it. */
  private addVariants(entry: PerlFile): void {
    // With the compiler at hand, what a computed name loads is compiled when the program runs.
    const foreseesAll = this.firstCompilerSite(entry) === undefined;
    for (const file of [...this.files.values()].filter(({ unit }) => dependsOnHome(unit))) {
      for (const { name, home, repeats } of this.sites) {
        const mayLoad = (name === file.name || (name === undefined && foreseesAll)) && (repeats || !file.preloaded);
        if (mayLoad && !isCompiledFor(file, home)) this.addVariant(file, home);
      }
    }
  }

  private addVariant({ name, path, source }: PerlFile, home: string): void {
    try {
      this.add(compileOnly(this.session, name, path, source, false, home));
    } catch (thrown) {
      // It may compile only where something is imported. Loading it elsewhere fails when the program runs.
      if (!(thrown instanceof BuildFailure)) throw thrown;
    }
  }

  found(name: string, where: Found): void {
    this.places.set(name, where);
    this.hasHooks ||= "hook" in where && where.hook !== undefined;
    if (!("native" in where)) return;
    this.natives.set(name, where.native);
    for (const needed of where.native.requires ?? []) this.wanted.add(needed);
  }

  private takeAlong(name: string): void {
    try {
      const where = search(name);
      if (!where) this.omitted.set(name, `Can't locate ${name}\n`);
      else if ("native" in where) this.found(name, where);
      else if (!where.hook)
        this.files.set(name, compileOnly(this.session, name, where.path, where.source, false, this.homes.get(name)));
    } catch (thrown) {
      this.omitted.set(name, failureFrom(thrown, name).message);
    }
  }

  /** Where a file first needs the compiler. A computed `require` does without, if all that it may load is listed. */
  private compilerSite({ emitted }: PerlFile): Located | undefined {
    const { needs, imports } = emitted as Translated;
    const isListed = this.options.selfContained && this.options.include?.length;
    const site = isListed && !imports.has("evalString") && !imports.has("doFile") ? undefined : needs.compiler;
    return site ?? (this.hasHooks ? needs.searchPath : undefined);
  }

  /** Emits a file, and notes what it may load as it runs. */
  private emit(file: PerlFile, isScript: boolean): void {
    const { wanted, homes } = this;
    const { selfContained } = this.options;
    const { needs, imports } = emitFile(file, isScript);
    this.sites.push(...loadSites(file.unit));
    for (const [name, home] of needs.files) {
      wanted.add(name);
      if (!homes.has(name)) homes.set(name, home);
    }
    const namedInStrings = selfContained ? modulesNamedInStrings : standInsNamedInStrings;
    if (this.compilerSite(file)) for (const name of namedInStrings(file.unit)) wanted.add(name);
    for (const name of standInsLoadedBy(file)) wanted.add(name);
    const { byLayers, byEncode } = tablesWantedBy(file.unit, selfContained === true);
    for (const name of byLayers) wanted.add(name);
    this.tablesForEncode.push(...byEncode);
    if (imports.has("dbmopen")) wanted.add("AnyDBM_File.pm");
    if ([...needs.methods].some((method) => HANDLE_METHODS.test(method))) wanted.add("IO/File.pm");
  }

  /** Emits each file and takes along what it wants, until nothing more is wanted. */
  complete(entry: PerlFile): void {
    const { files, natives, omitted, wanted, options } = this;
    for (const name of expandModuleNames(options.include ?? [])) wanted.add(name);
    for (const file of files.values()) file.preloaded = options.main;
    const waiting = (): PerlFile[] => withVariants([entry, ...files.values()]).filter(({ emitted }) => !emitted);
    let missing: string[];
    do {
      for (const file of waiting()) this.emit(file, options.main && file === entry);
      if (natives.has("Encode.pm")) for (const name of this.tablesForEncode) wanted.add(name);
      if (!options.main) wanted.delete(entry.name);
      missing = [...wanted].filter((name) => !files.has(name) && !natives.has(name) && !omitted.has(name));
      wanted.clear();
      for (const name of missing) if (!files.has(name)) this.takeAlong(name);
      if (missing.length === 0) this.addVariants(entry);
    } while (missing.length > 0 || waiting().length > 0);
  }

  firstCompilerSite(entry: PerlFile): Located | undefined {
    const all = withVariants([entry, ...this.files.values()]);
    // A file that was not found may turn up once the program has changed `@INC`.
    for (const { needs } of all.map(({ emitted }) => emitted as Translated)) {
      if ([...needs.files.keys()].some((name) => this.omitted.has(name))) needs.compiler ??= needs.searchPath;
    }
    return all.map((file) => this.compilerSite(file)).find(Boolean);
  }
}

/** Finds a program's files by compiling it in this runtime, which is first cut off from the world and is of no use after. */
export function loadGraph(session: Session, options: GraphOptions): Graph {
  const { path, main, source = readEntry(path) } = options;
  enterSandbox();
  const javaScript: JavaScriptImport[] = [];
  rehearsal.imports = javaScript;
  installHandlers();
  const gatherer = new Gatherer(session, options);
  installCompiler(session, gatherer);
  runtime.setProgramName(path);
  const inc = runtime.glob("main::INC");
  const searchPath = inc.array.values() as string[];
  const libraryFolders = searchPath.filter(
    (folder, index) => index >= searchPath.indexOf(STANDARD_FOLDER) || folder.endsWith(`/${PROJECT_LIBRARY}`),
  );

  const { files, natives, omitted } = gatherer;
  const adopt = (steps: Step[]): ModuleIdentity => {
    const found = identifyModule(path, steps);
    if (inc.hash.get(found.name) !== path) inc.array.unshift([found.root]);
    inc.hash.set(found.name, path);
    return found;
  };
  // A module's siblings must be found while it is compiled.
  if (!main) adopt(dryParse(source, runtime.freshPragmas(path)).actions);
  const entry = compileOnly(session, path, path, source, main);
  const identity = main ? undefined : adopt(entry.compilation.steps);
  entry.name = identity?.name ?? path;
  const loadFailure = identity && runBody(entry);
  const exports = identity && interfaceOf(identity.package, definitionsIn([...files.values(), entry]));
  gatherer.complete(entry);
  const compiler = gatherer.firstCompilerSite(entry);
  return { entry, files, natives, omitted, compiler, libraryFolders, javaScript, exports, loadFailure };
}
