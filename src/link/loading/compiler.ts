import * as runtime from "../../../runtime/index.ts";
import { laterInstaller } from "../../../runtime/predefined/later-variables.ts";
import type { Lexicals } from "../../../runtime/program/compiler-hook.ts";
import { setHint } from "../../../runtime/program/compiling.ts";
import { ASCII_SOURCE, hasFeature, LATER_VERSION } from "../../../runtime/symbols/features.ts";
import { callStack } from "../../../runtime/symbols/frames.ts";
import { hooks } from "../../../runtime/values/hooks.ts";
import { hasPart } from "../../../runtime/values/optional-parts.ts";
import { HINT_UTF8, type Pragmas } from "../../../runtime/values/site.ts";
import type { Unit } from "../../ast/index.ts";
import type { ParseOptions } from "../../parse/index.ts";
import { EvalFamilies } from "../cache/eval-families.ts";
import { evalCompilation } from "../cache/eval-variants.ts";
import { EvalCache } from "../cache/evals.ts";
import { DiskCache } from "../cache/index.ts";
import { surroundingsOf } from "../cache/surroundings.ts";
import { Compilation } from "../compile-time/compilation.ts";
import { noteLoading } from "../compile-time/compiler-mode.ts";
import { corePrototype, defineCoreSub } from "../compile-time/core-subs.ts";
import { dropEvalLines, saveLines, savesLines } from "../compile-time/saved-lines.ts";
import { Session } from "../compile-time/session.ts";
import { ageList } from "./ages.ts";
import { explainMissing, type Found, search } from "./search.ts";
import { makeWayForTestTool } from "./test-tools.ts";

/** Lets a build see each file that is loaded. */
export interface Observer {
  excludes(name: string): boolean;
  compileEval(compilation: Compilation, source: runtime.Text, pragmas: Pragmas, lexicals: Lexicals): runtime.Body;
  found(name: string, found: Found): void;
  parsed(name: string, compilation: Compilation, unit: Unit): void;
}

function compileFile(compilation: Compilation, source: string, aborted: string): runtime.Body {
  return (
    compilation.session.cache?.load(compilation, source, aborted) ??
    compilation.complete(compilation.parse(source, aborted))
  );
}

function loadSource(session: Session, path: string, source: string): runtime.Body {
  noteLoading(source);
  saveLines(path, source);
  return compileFile(new Compilation(session, {}), source, "");
}

function findFile(
  session: Session,
  observer: Observer | undefined,
  name: string,
  operand: runtime.Value,
): runtime.LinkedFile | undefined {
  const found = search(name, operand);
  if (!found || observer?.excludes(name)) return undefined;
  if (hasPart("tooling") && makeWayForTestTool(name, found, observer !== undefined))
    return runtime.nativeFile(name, () => {});
  observer?.found(name, found);
  if ("native" in found) return runtime.nativeFile(name, found.native.default);
  const load = (): runtime.Body => {
    if (!observer) return loadSource(session, found.path, found.source);
    noteLoading(found.source);
    saveLines(found.path, found.source);
    const compilation = new Compilation(session, { prose: true });
    const unit = compilation.parse(found.source);
    observer.parsed(name, compilation, unit);
    return compilation.complete(unit);
  };
  return { path: found.path, origin: found.hook, load };
}

/** Under `use utf8`, an eval of bytes is not UTF-8, but need not be ASCII either. */
function readAsBytes({ hints, hintHash }: Pragmas): void {
  runtime.setHints(HINT_UTF8, false);
  if (hints & HINT_UTF8 && (hintHash?.has(LATER_VERSION) || hintHash?.has(ASCII_SOURCE))) setHint(ASCII_SOURCE, 0);
}

function loaderFor(
  session: Session,
  observer: Observer | undefined,
  source: runtime.Text,
  pragmas: Pragmas,
  lexicals: Lexicals,
): runtime.Loader {
  const characters = typeof source !== "string";
  return () => {
    if (!characters && hasFeature(pragmas, "unicode_eval")) readAsBytes(pragmas);
    const scalar = callStack.frames[callStack.depth - 1]?.context === runtime.SCALAR;
    const text = runtime.charactersOf(source);
    if (!observer && !savesLines()) {
      session.evals ??= session.cache?.evals() ?? new EvalCache();
      return session.evals.compile(session, { text, lexicals, characters, scalar });
    }
    const compilation = evalCompilation(session, surroundingsOf(lexicals, characters, scalar), lexicals);
    let body: runtime.Body | undefined;
    saveLines(pragmas.file, `${text}\n;`);
    try {
      body = observer
        ? observer.compileEval(compilation, source, pragmas, lexicals)
        : compilation.complete(compilation.parse(text));
      return body;
    } finally {
      const definesSub = compilation.steps.some((step) => "sub" in step);
      dropEvalLines(pragmas.file, definesSub, body === undefined);
    }
  };
}

/** Lets this runtime compile Perl: for string eval, and for files that no build took along. */
export function installCompiler(session: Session = new Session(), observer?: Observer): void {
  if (hooks.compiler) return;
  hooks.compiler = {
    findFile: (name, operand) => findFile(session, observer, name, operand),
    explainMissing,
    loadSource: (path, source) => loadSource(session, path, source),
    loaderFor: (source, pragmas, lexicals) => loaderFor(session, observer, source, pragmas, lexicals),
  };
  hooks.quickProperty = ageList;
  hooks.corePrototype = corePrototype;
  runtime.predefineEverything();
  const created = hooks.globCreated;
  hooks.globCreated = (glob: runtime.Glob): void => {
    created?.(glob);
    laterInstaller(glob.home.name, glob.name)?.(glob);
    if (glob.home.name === "CORE") defineCoreSub(glob);
  };
}

/** What the launcher of a large bundle tells its thread. */
export interface BundleLaunch {
  url: string;
  digest: string;
  /** Is called when the program has ended. */
  saveCache?(): void;
}

/** In a bundle that has a launcher, what is compiled at run time is kept for the next run. */
export function installCompilerOnNode(session: Session = new Session()): void {
  session.families = new EvalFamilies();
  const launch: BundleLaunch | undefined = process.getBuiltinModule("node:worker_threads").workerData?.bundle;
  if (launch?.digest && !hooks.compiler) {
    const cache = new DiskCache(launch.digest, launch.url, launch.url);
    cache.serve(session);
    launch.saveCache = (): void => void cache.save();
  }
  installCompiler(session);
}

/** The loader of a main program. `aborted` is what follows its compile errors. */
export function programLoader(
  session: Session,
  source: string,
  wrapping: ParseOptions,
  aborted: string,
): runtime.Loader {
  noteLoading(source);
  return () => compileFile(new Compilation(session, { ...wrapping, program: true }), source, aborted);
}
