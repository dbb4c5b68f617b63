import { errno } from "../../../runtime/host/errno.ts";
import { errorText } from "../../../runtime/host/error-table.ts";
import { enterSandbox, files as hostFiles } from "../../../runtime/host/index.ts";
import * as runtime from "../../../runtime/index.ts";
import { type JavaScriptImport, rehearsal } from "../../../runtime/interop/imports.ts";
import { readSourceFile } from "../../../runtime/io/files/source-files.ts";
import { installHandlers } from "../../../runtime/program/handlers.ts";
import { type NativeModule, STANDARD_FOLDER } from "../../../runtime/program/standard-modules.ts";
import { builtProperties } from "../../../runtime/regex/sets/library-properties.ts";
import type { Step } from "../../pipeline.ts";
import { BuildFailure } from "../compile-time/build-failure.ts";
import { dryParse } from "../compile-time/dry-parse.ts";
import type { Session } from "../compile-time/session.ts";
import { identifyModule, type ModuleIdentity } from "../exports/identity.ts";
import { interfaceOf, type PackageInterface } from "../exports/package-interface.ts";
import { installCompiler } from "../loading/compiler.ts";
import { PROJECT_LIBRARY } from "../loading/project.ts";
import { builtPath, carriedSources } from "./carried.ts";
import { looksUpNames, NAME_MODULES } from "./character-names.ts";
import { type CompilerNeed, Completion, type CompletionOptions } from "./completion.ts";
import { type DataFile, DataFiles } from "./data-files.ts";
import type { DynamicSite } from "./dynamic-sites.ts";
import type { ForeseenEval } from "./foreseen-evals.ts";
import { Gatherer, type Reason } from "./gatherer.ts";
import { expandModuleNames } from "./includes.ts";
import { compileOnly, type PerlFile, runBody } from "./perl-file.ts";
import { absolutePath } from "./portable-paths.ts";
import { train } from "./training.ts";
import { type Trimmed, trim, watchCalls } from "./trimming.ts";

/** Everything that a program loads, as far as a build can tell. */
export interface Graph {
  entry: PerlFile;
  /** Those that are compiled to JavaScript. */
  files: Map<string, PerlFile>;
  /** Those that go along as source. */
  guessed: PerlFile[];
  natives: Map<string, NativeModule>;
  /** Pragmas that have nothing left to do when the program runs. */
  spent: string[];
  /** By their paths in the built program: modules that go along as source, and data. */
  carried: Map<string, DataFile>;
  /** The evals that are compiled when building. There are none where the compiler is linked. */
  evals: ForeseenEval[];
  /** The sites that need no more than those, and as `file:line` the evals that ran in the build. */
  foreseen: Set<DynamicSite>;
  reached: Set<string>;
  /** Files that `require` names and that could not be taken along, each with the reason. */
  omitted: Map<string, string>;
  /** Files that libraries may load as they run, but that are bulky and for others, or that training did not load. */
  leftOut: Set<string>;
  /** What else a trained script does without. */
  trimmed?: Trimmed;
  /** By the names of files. */
  reasons: Map<string, Reason>;
  /** By path, the name of each file. */
  names: Map<string, string>;
  /** Every place that compiles Perl at run time or computes a file's name, and the first if the compiler is linked. */
  needs: CompilerNeed[];
  compiler?: CompilerNeed;
  /** The inversion lists of the Unicode properties that came from an installed perl. */
  properties: Map<string, number[]>;
  /** Whether a file is the user's, rather than one of ours, one that the project has installed or an installed perl's. */
  isOwn(file: PerlFile): boolean;
  javaScript: JavaScriptImport[];
  /** The package of an entry that is a module. */
  exports?: PackageInterface;
  /** What went wrong without stopping the build. */
  remarks: string[];
}

export interface GraphOptions extends CompletionOptions {
  /** A script is to be a function, and so shares its runtime with whatever else its caller loads. */
  callable?: boolean;
  path: string;
  /** Bytes. Read from `path` if missing. */
  source?: string;
  /** Looks up a property that JavaScript lacks, outside this runtime. */
  unicodeProperty?: (name: string) => number[];
}

function readEntry(path: string): string {
  const text = readSourceFile(path);
  if (text !== undefined) return text;
  throw new BuildFailure(`Can't open perl script "${path}": ${errorText(errno.number)}\n`, path, 0);
}

/** Compiles a module and runs its body, which may make subs. */
function loadModule(session: Session, path: string, source: string, remarks: string[]): [PerlFile, ModuleIdentity] {
  const inc = runtime.glob("main::INC");
  const adopt = (steps: Step[]): ModuleIdentity => {
    const found = identifyModule(path, steps);
    if (inc.hash.get(found.name) !== path) inc.array.unshift([found.root]);
    inc.hash.set(found.name, path);
    return found;
  };
  // A module's siblings must be found while it is compiled.
  adopt(dryParse(source, runtime.freshPragmas(path)).actions);
  const entry = compileOnly(session, path, path, source, false);
  const identity = adopt(entry.compilation.steps);
  entry.name = identity.name;
  const failure = runBody(entry);
  if (failure !== undefined)
    remarks.push(`${path} died when the build loaded it to find its subs: ${failure.split("\n")[0]}`);
  return [entry, identity];
}

/** Runs the training scripts, and gives the paths of the files that serve only them: themselves and the test tools. */
function runTraining(
  gatherer: Gatherer,
  entry: PerlFile,
  { train: scripts = [], main }: GraphOptions,
  remarks: string[],
): Set<string> {
  const { session } = entry.compilation;
  const isEntry = (path: string): boolean => absolutePath(path) === absolutePath(entry.path);
  const before = new Set(gatherer.places.keys());
  const aside = new Set(scripts.filter((path) => !isEntry(path)));
  for (const path of new Set(scripts)) {
    runtime.setProgramName(path);
    const status = train(main && isEntry(path) ? entry : compileOnly(session, path, path, readEntry(path), true));
    if (status !== 0) remarks.push(`The training script ${path} ended with status ${status}.`);
  }
  for (const [name, { path }] of aside.size > 0 ? gatherer.places : []) {
    if (before.has(name) || !(/^Test2?[/.]/.test(name) || isEntry(path))) continue;
    gatherer.files.delete(name);
    gatherer.natives.delete(name);
    if (!isEntry(path)) aside.add(path);
  }
  gatherer.evals.drop(aside);
  return aside;
}

/** Finds a program's files by compiling it in this runtime, which is first cut off from the world and is of no use after. */
export function loadGraph(session: Session, options: GraphOptions): Graph {
  const { path, main, source = readEntry(path) } = options;
  const disk = { ...hostFiles };
  enterSandbox();
  const javaScript: JavaScriptImport[] = [];
  rehearsal.imports = javaScript;
  installHandlers();
  const properties = new Map<string, number[]>();
  const { unicodeProperty } = options;
  builtProperties.lookUp =
    unicodeProperty && ((name) => properties.set(name, unicodeProperty(name)).get(name) as number[]);
  const gatherer = new Gatherer(session, options);
  const data = new DataFiles(disk, (name) => gatherer.excludes(name));
  const trims = main && options.compiler === false && options.selfContained && Boolean(options.train?.length);
  const calls = trims ? watchCalls(session) : undefined;
  installCompiler(session, gatherer);
  runtime.setProgramName(path);
  const searchPath = runtime.glob("main::INC").array.values() as string[];
  const libraryFolders = searchPath.filter(
    (folder, index) => index >= searchPath.indexOf(STANDARD_FOLDER) || folder.endsWith(`/${PROJECT_LIBRARY}`),
  );
  const isOwn = (file: PerlFile): boolean =>
    file === entry ||
    !(gatherer.evals.has(file) || libraryFolders.some((folder) => file.path.startsWith(`${folder}/`)));

  const { files, natives, omitted, reasons, places, evals } = gatherer;
  const remarks: string[] = [];
  const [entry, identity] = main
    ? [compileOnly(session, path, path, source, true)]
    : loadModule(session, path, source, remarks);
  const exports = identity && interfaceOf(identity.package, [...files.values(), entry], remarks);
  for (const file of files.values()) file.preloaded = main;
  const aside = runTraining(gatherer, entry, options, remarks);
  for (const file of files.values()) file.seenLoading = true;
  const code = [path, ...aside, ...Array.from(places.values(), (where) => where.path)];
  const isTrained = Boolean(options.train?.length);
  data.takeOpened(code, libraryFolders, isTrained, (reader) => !aside.has(reader));

  const completion = new Completion(gatherer, entry, options, isOwn);
  const compiler = completion.complete();
  if (!(isTrained && options.compiler === false))
    for (const file of [entry, ...files.values()]) data.takeNamedBy(file, builtPath(file));
  // A program's manual is in its own source.
  if (main && files.has("Pod/Usage.pm") && /^=head/m.test(source))
    data.taken.set(builtPath(entry), { origin: path, bytes: source, reader: "Pod/Usage.pm" });
  // Data that is Perl cannot be read without the compiler.
  for (const name of compiler ? [] : data.taken.keys())
    if (name.startsWith(STANDARD_FOLDER) && name.endsWith(".pl")) completion.leftOut.add(name);
  // JavaScript may call any method of an object that it is given.
  const trimmed =
    calls && !natives.has("JS.pm")
      ? trim(gatherer, entry, {
          isOwn,
          included: expandModuleNames(options.include ?? []),
          texts: [
            ...[...aside].flatMap((file) => readSourceFile(file) ?? []),
            ...Array.from(data.taken.values(), ({ bytes }) => bytes),
          ],
          calls,
        })
      : undefined;
  for (const name of trimmed?.files ?? []) {
    files.delete(name);
    completion.leftOut.add(name);
  }
  const units = gatherer.units(entry);
  // A `use charnames` has left its mark in the compiled code, unless there is more to compile.
  const needsNames = (compiler !== undefined && natives.has("charnames.pm")) || units.some(looksUpNames);
  const spent = needsNames ? [] : NAME_MODULES.filter((name) => natives.delete(name) && name === "charnames.pm");
  const sources = carriedSources(gatherer, data, !options.selfContained);
  return {
    entry,
    files: new Map([...files].filter(([, { carried }]) => !carried)),
    guessed: [...files.values()].filter(({ carried }) => carried),
    natives,
    spent,
    carried: new Map([...data.taken, ...sources]),
    evals: gatherer.takesEvals ? evals.all : [],
    foreseen: completion.foreseen,
    reached: evals.reached,
    omitted,
    leftOut: new Set([...completion.leftOut].filter((name) => !gatherer.has(name))),
    trimmed,
    reasons,
    names: new Map(Array.from(places, ([name, where]) => [where.path, name])),
    needs: completion.compilerNeeds(),
    compiler,
    properties,
    isOwn,
    javaScript,
    exports,
    remarks,
  };
}
