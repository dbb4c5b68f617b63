import * as runtime from "../../../runtime/index.ts";
import type { Lexicals } from "../../../runtime/program/compiler-hook.ts";
import { hasFeature } from "../../../runtime/symbols/features.ts";
import { callStack } from "../../../runtime/symbols/frames.ts";
import { hooks } from "../../../runtime/values/hooks.ts";
import { HINT_UTF8, type Pragmas } from "../../../runtime/values/site.ts";
import type { Binding, Unit } from "../../ast/index.ts";
import type { ParseOptions } from "../../parse/index.ts";
import { compileEval } from "../cache/evals.ts";
import { Compilation } from "../compile-time/compilation.ts";
import { noteLoading } from "../compile-time/compiler-mode.ts";
import { corePrototype, defineCoreSub } from "../compile-time/core-subs.ts";
import { dropEvalLines, saveLines } from "../compile-time/saved-lines.ts";
import { Session } from "../compile-time/session.ts";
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
  if (makeWayForTestTool(name, found, observer !== undefined)) return runtime.nativeFile(name, () => {});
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

/** `spelling` is a sigil, a name and perhaps a prototype in parentheses. An `our` variable is given as its package. */
function outerBinding(number: number, spelling: string, variable: runtime.Item): Binding {
  const sigil = spelling[0] as Binding["sigil"];
  const [, name, prototype] = /^.([^(]+)(?:\((.*)\))?$/s.exec(spelling) as RegExpExecArray;
  if (typeof variable === "string") return { number, sigil, name, declarator: "our", package: variable };
  return { number, sigil, name, declarator: "my", prototype, unavailable: variable === undefined };
}

function loaderFor(
  session: Session,
  observer: Observer | undefined,
  source: runtime.Text,
  pragmas: Pragmas,
  lexicals: Lexicals,
): runtime.Loader {
  const outer = Object.entries(lexicals).map(([spelling, variable], index) =>
    outerBinding(-1 - index, spelling, variable),
  );
  const characters = typeof source !== "string" || hasFeature(pragmas, "unicode_eval");
  return () => {
    if (typeof source === "string" && characters) runtime.setHints(HINT_UTF8, false);
    const scalar = callStack.frames[callStack.depth - 1]?.context === runtime.SCALAR;
    const compilation = new Compilation(session, { outer, characters: typeof source !== "string", scalar });
    const states = outer.map((binding) => binding.package ?? (binding.unavailable ? "-" : ""));
    const setting = [typeof source, scalar, Object.keys(lexicals), states].join();
    for (const [index, variable] of Object.values(lexicals).entries())
      if (typeof variable === "object") compilation.code.pins.set(outer[index].number, variable);
    const text = runtime.charactersOf(source);
    let body: runtime.Body | undefined;
    saveLines(pragmas.file, `${text}\n;`);
    try {
      body = observer
        ? observer.compileEval(compilation, source, pragmas, lexicals)
        : compileEval(compilation, text, setting);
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
  hooks.corePrototype = corePrototype;
  runtime.predefineEverything();
  const created = hooks.globCreated;
  hooks.globCreated = (glob: runtime.Glob): void => {
    created?.(glob);
    if (glob.home.name === "CORE") defineCoreSub(glob);
  };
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
