// What a built program does about the Perl that its build did not take along.

import { writeError } from "../io/print.ts";
import { findGlob, glob, stashNamed } from "../symbols/stash.ts";
import type { Body } from "../values/code.ts";
import { Fatal, location } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { type Pragmas, site } from "../values/site.ts";
import { charactersOf } from "../values/text.ts";
import { use } from "./actions.ts";
import { builtEval } from "./built-evals.ts";
import type { Compiler } from "./compiler-hook.ts";
import { moduleFile, moduleName } from "./module-files.ts";
import { requireFile } from "./require.ts";
import { STANDARD_FOLDER } from "./standard-modules.ts";
import { type Loader, linkedFiles, linkModule } from "./units.ts";

const ONLY_LOADS = /^\s*(require|use)\s+(?!v\d)([A-Za-z_]\w*(?:::\w+)*)\s*(\(\s*\))?\s*(?:;\s*(1\s*;?\s*)?)?$/;

/** An eval that only loads a module needs no compiler, whichever module that is. */
function moduleLoader(text: string, pragmas: Pragmas): Loader | undefined {
  const [, keyword, module, noImports, one] = ONLY_LOADS.exec(text) ?? [];
  if (!module || (keyword === "require" && (noImports || findGlob("CORE::GLOBAL::require")?.slots.code)))
    return undefined;
  const place = { pragmas, line: text.slice(0, text.indexOf(keyword)).split("\n").length };
  return (): Body => {
    Object.assign(site, place);
    if (keyword === "use") use(module, { list: noImports ? null : [] });
    else stashNamed(module);
    return () => {
      Object.assign(site, place);
      const result = keyword === "use" ? undefined : requireFile(moduleFile(module));
      return one ? 1 : result;
    };
  };
}

/** For a build with `--no-compiler`. */
export function withoutCompiler(): void {
  hooks.builtEval = (source, pragmas, lexicals) =>
    builtEval(source, pragmas, lexicals) ?? moduleLoader(charactersOf(source), pragmas);
}

/** These files exist, and Perl would take a failure to load one for its absence. So that is fatal. */
export function leaveOut(files: string[]): void {
  for (const name of files.filter((file) => !linkedFiles.has(file))) {
    const remedy = `Build with --include ${moduleName(name)}, or with --train and a script that loads it.\n`;
    const load = (): never => {
      throw new Fatal(`${name} was left out of this build${location()}${remedy}`);
    };
    linkedFiles.set(name, { path: `${STANDARD_FOLDER}/${name}`, load });
  }
}

/** A pragma that only compiling needed. Another library in this runtime may have brought the real one. */
export function linkSpentPragma(name: string): void {
  if (!linkedFiles.has(name)) linkModule(name, () => {});
}

/** For a program that computes the names of modules. */
export function adviseOnMissing(): void {
  hooks.missingAdvice = (name) => ` (a build takes it along with --include ${moduleName(name)})`;
}

/** Says so when a module comes from an installed perl, which the next machine may lack. Those folders follow ours. */
export function announceFallbacks(): void {
  const compiler = hooks.compiler as Compiler;
  const { findFile } = compiler;
  const folders = glob("main::INC").array.values();
  const installed = folders.slice(folders.indexOf(STANDARD_FOLDER) + 1);
  compiler.findFile = (name, operand) => {
    const file = findFile(name, operand);
    if (!file || !installed.some((folder) => file.path === `${folder}/${name}`)) return file;
    const notice = `pl2js: this build lacks ${name}, and took ${file.path}. Build with --include ${moduleName(name)}\n`;
    const load = (): Body => {
      const body = file.load();
      return (args, context) => {
        const result = body(args, context);
        writeError(notice);
        return result;
      };
    };
    return { ...file, load };
  };
}
