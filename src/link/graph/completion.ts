// Decides how a program gets the Perl that it compiles or names as it runs: foreseen, guessed at, or by the compiler.

import { moduleName, standInFile } from "../../../runtime/program/module-files.ts";
import { standardModules } from "../../../runtime/program/standard-modules.ts";
import type { Located } from "../../ast/index.ts";
import { search } from "../loading/search.ts";
import { bulkOf } from "./bulk.ts";
import type { DynamicSite } from "./dynamic-sites.ts";
import { isTimeless } from "./foreseen-evals.ts";
import type { Gatherer, GatherOptions } from "./gatherer.ts";
import { familyOf, guessedNames } from "./guesses.ts";
import { expandModuleNames } from "./includes.ts";
import { type PerlFile, sitesOf } from "./perl-file.ts";

export interface CompletionOptions extends GatherOptions {
  /** Modules that the program loads by computed names, with `*` as a wildcard. */
  include?: string[];
  /** Scripts to run in the build. */
  train?: string[];
  /** False where nothing is shipped, so that no time goes on the modules of computed names. */
  guesses?: boolean;
}

/** A place that needs the compiler. At a `search`, a file may turn up that the build did not find. */
export interface CompilerNeed {
  kind: DynamicSite["kind"] | "search";
  at: Located;
  /** The path of the file that it is in. */
  path: string;
  /** It is an eval whose text is known. */
  isKnown?: boolean;
}

/** Bytes of code. */
const BULKY = 120_000;
const BULKY_IF_TRAINED = 2_000;
const BULKY_RESERVE = 20_000;

export class Completion {
  /** The evals that have been compiled for the only text that they can get. */
  readonly foreseen = new Set<DynamicSite>();
  /** What may be loaded, but is not taken along: see `admits`. */
  readonly leftOut = new Set<string>();
  /** What libraries may require, which is carried as source if there turns out to be a compiler. */
  private readonly postponed = new Set<string>();
  /** Without the compiler a program can do little more than training did, so nothing is guessed at. */
  private readonly isTrained: boolean;
  /** Under Node and with the compiler, a module that is never loaded costs next to nothing. */
  private readonly isGenerous: boolean;
  private readonly tried = new Set<DynamicSite>();

  constructor(
    private readonly gatherer: Gatherer,
    private readonly entry: PerlFile,
    private readonly options: CompletionOptions,
    private readonly isOwn: (file: PerlFile) => boolean,
  ) {
    this.isTrained = options.compiler === false && Boolean(options.train?.length);
    this.isGenerous = !options.selfContained && options.compiler !== false;
    gatherer.admits = (name, by) => this.admits(name, by);
  }

  private readonly has = (name: string): boolean => this.gatherer.has(name) || name === this.entry.name;

  /**
   * Libraries require much that few programs reach, as Moo does Moose. A bulky module of another family is too much to send
   * to a browser, and so is nearly any that training did not load.
   */
  private isTooMuch(name: string, by: PerlFile): boolean {
    if (this.isGenerous) return false;
    const bulk = bulkOf(name, this.has);
    // Training seldom provokes every error, and ours are what code falls back on.
    const isReserve = standardModules.has(name) || /Error|Exception|Carp|Trace/.test(name);
    if (this.isTrained) return bulk > (isReserve ? BULKY_RESERVE : BULKY_IF_TRAINED);
    const isKin = moduleName(name)
      .replaceAll("/", "::")
      .startsWith(`${familyOf(by.name, this.has)}::`);
    return isKin ? bulk === Infinity : bulk > BULKY;
  }

  private admits(name: string, by: PerlFile): boolean {
    const { gatherer } = this;
    if (this.isOwn(by) || gatherer.excludes(name) || this.has(name)) return true;
    // Translated C headers serve `syscall` and `ioctl`, which a browser has not.
    if (name.endsWith(".ph") && this.options.selfContained) return false;
    if (this.isTooMuch(name, by)) this.leftOut.add(name);
    else if (gatherer.guessing) return true;
    else this.postponed.add(name);
    return false;
  }

  private takePostponed(): void {
    for (const name of this.postponed) this.gatherer.want(name, { how: "required" });
    this.postponed.clear();
    this.settle();
  }

  /** For a browser, a computed `require` does without the compiler if all that it may load is listed. */
  private openSites(file: PerlFile): DynamicSite[] {
    const isListed = this.options.selfContained && this.options.include?.length;
    if (file.emitted && !file.emitted.needs.compiler) return [];
    return sitesOf(file).filter((site) => !this.foreseen.has(site) && !(isListed && site.node.kind === "Require"));
  }

  /** Whether the file may change `@INC`, and then find what the build did not. */
  private searches({ emitted, path }: PerlFile): boolean {
    const { omitted, hasHooks, evals } = this.gatherer;
    if (!emitted?.needs.searchPath) return false;
    const own = evals.all.filter(({ place }) => place[0] === path);
    const wanted = [emitted, ...own.map((one) => one.emitted)].flatMap((code) => [...(code?.needs.files.keys() ?? [])]);
    return hasHooks || wanted.some((name) => omitted.has(name)) || own.some(({ error }) => error !== undefined);
  }

  compilerNeeds(): CompilerNeed[] {
    return this.gatherer.units(this.entry).flatMap((file): CompilerNeed[] => {
      const { path, emitted } = file;
      const needs = this.openSites(file).map(({ kind, at, text }) => ({ kind, at, path, isKnown: text !== undefined }));
      if (emitted?.needs.compiler && sitesOf(file).length === 0)
        return [{ kind: "core-sub", at: emitted.needs.compiler, path }];
      return this.searches(file)
        ? [...needs, { kind: "search", at: emitted?.needs.searchPath as Located, path }]
        : needs;
    });
  }

  /** An eval whose text is known is to blame only if nothing else is. */
  private firstNeed(): CompilerNeed | undefined {
    const needs = this.compilerNeeds();
    return needs.find(({ isKnown }) => !isKnown) ?? needs[0];
  }

  /** Compiles the evals whose text is known, if that may spare the compiler. False if there are none left. */
  private foresee(): boolean {
    const { gatherer, entry, options, tried } = this;
    const open = gatherer.units(entry).flatMap((file) => this.openSites(file));
    const fresh = open.filter((site) => site.text !== undefined && !tried.has(site));
    if (fresh.length === 0 || (options.compiler !== false && fresh.length < open.length)) return false;
    gatherer.takesEvals = true;
    for (const site of fresh) {
      tried.add(site);
      const compiled = gatherer.evals.foresee(site);
      if (compiled && (options.compiler === false || isTimeless(compiled))) this.foreseen.add(site);
    }
    return true;
  }

  private settle(): void {
    do this.gatherer.close(this.entry);
    while (this.gatherer.guessing !== "carry" && this.foresee());
  }

  /** Gives what each file may load by a computed name, and goes on to any that are taken along meanwhile. */
  private *guesses(): Generator<[name: string, by: PerlFile]> {
    const { gatherer, entry, has } = this;
    const [asked, patterns] = [new Set<PerlFile>(), new Set<string>()];
    for (let files = gatherer.units(entry); files.length > 0; ) {
      for (const file of files) {
        asked.add(file);
        const guessing = { isOwn: this.isOwn(file), generous: this.isGenerous, has };
        const fresh = guessedNames(file, guessing).filter((pattern) => !patterns.has(pattern) && patterns.add(pattern));
        for (const name of expandModuleNames(fresh)) if (!has(name)) yield [name, file];
      }
      this.settle();
      files = gatherer.units(entry).filter((file) => !asked.has(file));
    }
  }

  private guess(): void {
    const { gatherer, options } = this;
    for (const [name, by] of this.guesses()) {
      const { path } = by;
      if (this.isTrained) {
        if (!gatherer.excludes(name) && search(name)) this.leftOut.add(name);
        continue;
      }
      if (!this.admits(name, by)) continue;
      gatherer.want(name, { how: "guessed", by: path });
      // The machine that runs it may have the module, though this one has not.
      const standIn = standInFile(moduleName(name));
      if (!options.selfContained && standardModules.has(standIn)) gatherer.want(standIn, { how: "guessed", by: path });
    }
  }

  /** Gives the first place that needs the compiler, if it is to be linked. */
  complete(): CompilerNeed | undefined {
    const { gatherer, options } = this;
    for (const name of expandModuleNames(options.include ?? [])) gatherer.want(name, { how: "included" });
    gatherer.takesEvals = options.compiler === false;
    const need = (): CompilerNeed | undefined => (options.compiler === false ? undefined : this.firstNeed());
    const addVariants = (): void => {
      for (let count = -1; count < gatherer.units(this.entry).length; ) {
        count = gatherer.units(this.entry).length;
        // With the compiler at hand, what a computed name loads is compiled when the program runs.
        gatherer.addVariants(need() === undefined);
        this.settle();
      }
    };
    this.settle();
    while (this.postponed.size > 0 && !need()) this.takePostponed();
    addVariants();
    const compiler = need();
    if (compiler) {
      gatherer.takesEvals = false;
      this.foreseen.clear();
    }
    gatherer.guessing = compiler ? "carry" : "compile";
    this.takePostponed();
    if (options.guesses !== false && this.compilerNeeds().some(({ kind }) => kind === "eval" || kind === "load"))
      this.guess();
    if (options.compiler === false) addVariants();
    return compiler;
  }
}
