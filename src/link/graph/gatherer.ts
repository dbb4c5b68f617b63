import { isExplicitPath } from "../../../runtime/host/paths.ts";
import * as runtime from "../../../runtime/index.ts";
import type { Lexicals } from "../../../runtime/program/compiler-hook.ts";
import { type NativeModule, STANDARD_FOLDER, standardModules } from "../../../runtime/program/standard-modules.ts";
import { callStack } from "../../../runtime/symbols/frames.ts";
import type { Pragmas } from "../../../runtime/values/site.ts";
import type { Unit } from "../../ast/index.ts";
import { BuildFailure, failureFrom } from "../compile-time/build-failure.ts";
import type { Compilation } from "../compile-time/compilation.ts";
import type { Session } from "../compile-time/session.ts";
import type { Observer } from "../loading/compiler.ts";
import { type Found, search } from "../loading/search.ts";
import { emitEval, ForeseenEvals } from "./foreseen-evals.ts";
import { dependsOnHome, type LoadSite } from "./homes.ts";
import { namePattern } from "./includes.ts";
import { compileOnly, emitFile, homeOf, type PerlFile, withVariants } from "./perl-file.ts";
import { wantsOf } from "./wants.ts";

/** Why a build has a file. */
export interface Reason {
  how: "loaded" | "required" | "needed" | "guessed" | "included";
  /** The path of the file that wants it. */
  by?: string;
  line?: number;
}

export interface GatherOptions {
  /** False for a module, which is loaded rather than run. */
  main: boolean;
  /** Modules and data files to leave out, with `*` as a wildcard. */
  exclude?: string[];
  /** False leaves the compiler out. */
  compiler?: boolean;
  /** No library will be there when it runs. */
  selfContained?: boolean;
}

function isCompiledFor(file: PerlFile, home: string): boolean {
  return withVariants([file]).some((variant) => homeOf(variant) === home);
}

/** The statement of the file being loaded that has led, perhaps through a loader such as `parent`, to what runs now. */
function loadingStatement(): Reason {
  const frames = callStack.frames.slice(0, callStack.depth);
  const start = frames.findLastIndex(({ code, evaluating }) => !code && /require|do/.test(evaluating?.kind ?? ""));
  const { pragmas, line } = frames[start + 1] ?? runtime.site;
  return { how: "loaded", by: pragmas.file, line };
}

/** Gathers the files that compiling loads, and then those that their code may ask for. */
export class Gatherer implements Observer {
  readonly files = new Map<string, PerlFile>();
  readonly natives = new Map<string, NativeModule>();
  readonly omitted = new Map<string, string>();
  readonly reasons = new Map<string, Reason>();
  /** The files that the runtime may load of itself. */
  readonly needed = new Set<string>();
  readonly places = new Map<string, Found>();
  readonly evals = new ForeseenEvals();
  /** A hook in `@INC` has supplied source, which it will again when the program runs. */
  hasHooks = false;
  /** The evals that have been seen are part of the program. */
  takesEvals = false;
  /** What is taken from now on is only guessed at: it is compiled like the rest, or else carried as source. */
  guessing: "compile" | "carry" | undefined;
  /** Asked before a file is taken along that may never be loaded. */
  admits: (name: string, by: PerlFile) => boolean = () => true;
  private readonly wanted = new Set<string>();
  private readonly examined = new Set<PerlFile>();
  /** The package of the first `require` of each file, which the file starts in. */
  private readonly homes = new Map<string, string>();
  private readonly tablesForEncode = new Map<string, string>();
  private readonly sites: LoadSite[] = [];
  private readonly excluded: RegExp[];

  constructor(
    private readonly session: Session,
    private readonly options: GatherOptions,
  ) {
    this.excluded = (options.exclude ?? []).map(namePattern);
  }

  excludes(name: string): boolean {
    return this.excluded.some((pattern) => pattern.test(name.replace(`${STANDARD_FOLDER}/`, "")));
  }

  compileEval(compilation: Compilation, source: runtime.Text, pragmas: Pragmas, lexicals: Lexicals): runtime.Body {
    return this.evals.compile(compilation, source, pragmas, lexicals);
  }

  parsed(name: string, compilation: Compilation, unit: Unit): void {
    const where = this.places.get(name) as Found;
    if (!("source" in where) || (where.hook && this.options.compiler !== false)) return;
    this.add({ name, path: where.path, source: where.source, unit, compilation });
  }

  found(name: string, where: Found): void {
    this.places.set(name, where);
    if (!this.reasons.has(name)) this.reasons.set(name, loadingStatement());
    this.hasHooks ||= "hook" in where && where.hook !== undefined;
    if (!("native" in where)) return;
    this.natives.set(name, where.native);
    for (const needed of where.native.requires ?? []) this.want(needed, { how: "needed", by: where.path });
  }

  want(name: string, reason: Reason): void {
    this.wanted.add(name);
    if (reason.how === "needed") this.needed.add(name);
    if (!this.reasons.has(name)) this.reasons.set(name, reason);
  }

  has(name: string): boolean {
    return this.files.has(name) || this.natives.has(name);
  }

  /** The entry, the files with their variants, and the evals if they count. */
  units(entry: PerlFile): PerlFile[] {
    return [...withVariants([entry, ...this.files.values()]), ...(this.takesEvals ? this.evals.all : [])];
  }

  private add(file: PerlFile): void {
    const first = this.files.get(file.name);
    // Among our modules, where carried source goes, a path is not looked for and one of ours would be found first.
    const isOurs = file.path.startsWith(STANDARD_FOLDER);
    const canCarry = !isExplicitPath(file.name) && (isOurs || !standardModules.has(file.name));
    if (!first) {
      file.carried = this.guessing === "carry" && canCarry;
      this.files.set(file.name, file);
    } else if (!first.carried && dependsOnHome(first.unit) && !isCompiledFor(first, homeOf(file)))
      first.variants = [...(first.variants ?? []), file];
  }

  /** Compiles each file for the other packages that may load it: with `anyName`, by a computed name too. */
  addVariants(anyName: boolean): void {
    for (const file of [...this.files.values()].filter(({ unit, carried }) => !carried && dependsOnHome(unit))) {
      for (const { name, home, repeats } of this.sites) {
        const mayLoad = (name === file.name || (name === undefined && anyName)) && (repeats || !file.preloaded);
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

  private takeAlong(name: string): void {
    // As in a `require`, the modules that it uses must not load it again.
    const loaded = runtime.glob("main::INC").hash;
    const isNew = !loaded.has(name);
    try {
      const where = this.excludes(name) ? undefined : search(name);
      if (!where) return void this.omitted.set(name, `Can't locate ${name}\n`);
      if ("hook" in where && where.hook && this.options.compiler !== false) return;
      this.found(name, where);
      if (isNew) loaded.set(name, where.path);
      if ("source" in where)
        this.add(compileOnly(this.session, name, where.path, where.source, false, this.homes.get(name)));
    } catch (thrown) {
      this.omitted.set(name, failureFrom(thrown, name).message);
    } finally {
      if (isNew) loaded.delete(name);
    }
  }

  /** Emits a file, unless it is carried as source, and notes what it may load as it runs. */
  private examine(file: PerlFile, isScript: boolean): void {
    this.examined.add(file);
    const by = file.path;
    const emitted = this.evals.has(file) ? emitEval(file) : file.carried ? undefined : emitFile(file, isScript);
    const { sites, implied, byEncode } = wantsOf(file, this.options.selfContained === true);
    if (emitted) this.sites.push(...sites);
    for (const { name, home, line, isSure } of sites) {
      // A `use` has been done, and lowering drops what can never run.
      if (name === undefined || (emitted && !emitted.needs.files.has(name))) continue;
      if (!this.homes.has(name)) this.homes.set(name, home);
      if (!this.reasons.has(name)) this.reasons.set(name, { how: "required", by, line });
      if (isSure || this.admits(name, file)) this.wanted.add(name);
    }
    for (const name of implied) this.want(name, { how: "needed", by });
    for (const name of byEncode) this.tablesForEncode.set(name, by);
  }

  /** Examines each file and takes along what it wants, until nothing more is wanted. */
  close(entry: PerlFile): void {
    const { wanted, options } = this;
    const waiting = (): PerlFile[] => this.units(entry).filter((file) => !this.examined.has(file));
    do {
      for (const file of waiting()) this.examine(file, options.main && file === entry);
      if (this.natives.has("Encode.pm"))
        for (const [name, by] of this.tablesForEncode) this.want(name, { how: "needed", by });
      if (!options.main) wanted.delete(entry.name);
      for (const name of wanted) if (!this.has(name) && !this.omitted.has(name)) this.takeAlong(name);
      wanted.clear();
    } while (waiting().length > 0 || (this.natives.has("Encode.pm") && this.lacksTables()));
  }

  private lacksTables(): boolean {
    return [...this.tablesForEncode.keys()].some((name) => !this.has(name) && !this.omitted.has(name));
  }
}
