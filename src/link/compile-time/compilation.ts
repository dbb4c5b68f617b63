import { characterNamed } from "../../../runtime/encodings/character-names.ts";
import * as runtime from "../../../runtime/index.ts";
import { moduleFile } from "../../../runtime/program/module-files.ts";
import { STANDARD_FOLDER } from "../../../runtime/program/standard-modules.ts";
import { formerConstants } from "../../../runtime/symbols/former-constants.ts";
import { generationOf } from "../../../runtime/symbols/generations.ts";
import { namedScalars } from "../../../runtime/symbols/glob.ts";
import { PerlException } from "../../../runtime/values/errors.ts";
import { hooks } from "../../../runtime/values/hooks.ts";
import type { Pragmas } from "../../../runtime/values/site.ts";
import type { Action, Expression, Sigil, Unit } from "../../ast/index.ts";
import { CompileError } from "../../parse/compile-time.ts";
import { type CompileTime, type ParseOptions, parse, type SubFacts } from "../../parse/index.ts";
import type { Step } from "../../pipeline.ts";
import { whileCompiling, whileRunning } from "./compiler-mode.ts";
import { type Directive, directiveFor, execute, literalValue } from "./directives.ts";
import { impliedHomeOf, impliedIn, missingImplied } from "./implied-modules.ts";
import { namedPackages, runsStraight } from "./names-in-trees.ts";
import type { Session } from "./session.ts";
import { UnitCode } from "./unit-code.ts";

/** The modules that a unit names and may take for loaded. Unless it is `exact`, some may only be words of its text. */
export interface Implied {
  modules: string[];
  exact: boolean;
}

const SLOTS = { "@": "array", "%": "hash", "&": "code", "*": "io" } as const;

/** The compilation of one unit, inside the runtime that will run it: the parser's actions take effect as it meets them. */
export class Compilation implements CompileTime {
  readonly steps: Step[] = [];
  readonly code: UnitCode;
  implied: Implied = { modules: [], exact: true };
  private performed = 0;

  constructor(
    readonly session: Session,
    readonly options: ParseOptions,
  ) {
    this.code = new UnitCode(session);
  }

  get pragmas(): Pragmas {
    return runtime.compiling.pragmas;
  }
  set pragmas(pragmas: Pragmas) {
    runtime.compiling.pragmas = pragmas;
  }
  get inputPosition(): string | undefined {
    return hooks.inputPosition?.();
  }
  get warnsEverywhere(): boolean {
    return hooks.warnsByDefault;
  }

  private get isOurs(): boolean {
    return this.pragmas.file.startsWith(STANDARD_FOLDER);
  }

  /** `aborted` is what perl adds after queued errors in a main program. `through` stands between it and the parser. */
  parse(text: string, aborted = "", through: CompileTime = this): Unit {
    try {
      const unit = whileCompiling(() => parse(text, through, this.options), text.length);
      if (!this.isOurs) {
        this.implied = { modules: impliedIn(unit.text), exact: false };
        this.loadImplied(this.implied, () => unit);
      }
      return unit;
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      runtime.resumeAt({ ...this.pragmas, file: error.file }, error.line);
      const message = runtime.textFrom(error.message + (error.queued ? aborted : ""));
      // An eval only collects such errors in `$@`, so `$SIG{__DIE__}` does not see them.
      if (error.queued && this.options.outer) throw new PerlException(message);
      runtime.raise(message);
    }
  }

  /** Gives the tree of a text whose compilation is over, or further on. `journal` answers as the compilation did then. */
  parseAgain(text: string, journal: CompileTime): Unit {
    return whileCompiling(() => parse(text, journal, this.options), text.length);
  }

  /** This depends on what else the program has loaded, so the cache keeps only the names. */
  loadImplied(implied: Implied, tree: () => Unit): void {
    if (!implied.exact && missingImplied(implied.modules).length > 0)
      Object.assign(implied, { modules: namedPackages(tree(), implied.modules), exact: true });
    this.loadMissing(implied.modules);
  }

  private loadMissing(modules: string[]): void {
    const use = { kind: "Use", start: 0, line: 0, pragmas: this.pragmas, enable: true, imports: false } as const;
    for (const module of missingImplied(modules)) {
      whileRunning(() => hooks.loadModule?.(moduleFile(module)));
      this.steps.push({ ...use, module, version: undefined, list: undefined });
    }
  }

  /** What comes after the last statement is parsed. */
  finishParsing(): void {
    if (this.options.program) for (const message of this.session.mentions.warnings()) this.warn(message);
  }

  /** Compiles what has not run yet, and gives the unit's body. There is no tree where the cache has the code. */
  complete(unit: Unit | undefined): runtime.Body {
    this.finishParsing();
    return this.code.complete(unit, this.options.program === true);
  }

  /** The same for an eval whose text has not come before, and will hardly come again. */
  completeBriefly(unit: Unit): runtime.Body {
    this.code.isBrief = runsStraight(unit);
    return this.complete(unit);
  }

  perform(action: Action): void {
    this.steps.push(action);
    this.code.learn(this.performed, action);
    this.execute(directiveFor(action));
  }

  execute(directive: Directive): void {
    const run = (): void => execute(directive, this.code.of(this.performed++));
    if (directive.kind === "Use" || directive.kind === "BEGIN") whileRunning(() => this.session.supervised(run));
    else run();
  }

  leaveScope(outer: Pragmas): void {
    const { guards } = runtime.compiling;
    if (guards.length === 0) return;
    const inherited = [...(outer.hintHash?.values() ?? [])];
    const count = guards.length - 1 - guards.findLastIndex(({ hint }) => inherited.includes(hint));
    if (count === 0) return;
    this.steps.push({ kind: "ScopeEnd", count });
    runtime.releaseGuards(count);
  }

  hasFilters(): boolean {
    return runtime.compiling.filters.length > 0;
  }

  filterSource(rest: () => string): string | undefined {
    const filters = runtime.compiling.filters.splice(0);
    return filters.length > 0 ? filters.reduce((text, filter) => filter(text), rest()) : undefined;
  }

  sub(name: string): SubFacts | undefined {
    // `Carp::croak "..."` parses only once the sub is known.
    const home = impliedHomeOf(name);
    if (home !== undefined && home !== this.pragmas.package && !this.isOurs) this.loadMissing([home]);
    const glob = runtime.findGlob(name);
    const code = glob?.slots.code;
    return (
      code && {
        name: code.traits.name,
        prototype: code.traits.prototype,
        imported: glob.imported.includes("&"),
        definedAs: code.traits.name === name ? undefined : code.traits.name,
        defined: code.body !== undefined,
        lvalue: code.traits.lvalue === true,
        method: code.traits.attributes?.includes("method"),
        constant: code.traits.constant !== undefined,
        generation: generationOf(glob) || undefined,
        edition: code.traits.constant?.length === 1 ? formerConstants(glob).length : undefined,
        isFalse: code.traits.constant?.length === 1 && isPlainlyFalse(code.traits.constant[0]),
        word: wordIn(code.traits.constant?.[0]),
      }
    );
  }

  isImported(sigil: Sigil, name: string): boolean {
    return runtime.findGlob(name)?.imported.includes(sigil) ?? false;
  }

  hasSlot(sigil: Sigil, name: string): boolean {
    const glob = runtime.findGlob(name);
    return glob !== undefined && (sigil === "$" || glob.slots[SLOTS[sigil]] !== undefined);
  }

  hasPackage(name: string): boolean {
    return runtime.findStash(name) !== undefined;
  }

  fieldsOf(kind: string): string[] | undefined {
    const fields = runtime.findGlob(`${kind}::FIELDS`)?.slots.hash;
    return fields?.keys().map((key) => runtime.toCharacters(key));
  }

  mention(sigil: Sigil, name: string, line?: number): void {
    const known = runtime.findGlob(name);
    const glob = known ?? runtime.glob(name);
    glob.linked = true;
    if (sigil !== "&" || !glob.slots.code?.body) glob.entry = "glob";
    this.session.mentions.note(
      glob,
      known || line === undefined || !this.options.program ? undefined : { pragmas: this.pragmas, line },
    );
    // A sub of a later generation is found by that.
    if (sigil !== "&" || !glob.slots.code || generationOf(glob) === 0) this.code.globs.set(name, glob);
    if (sigil === "@" || sigil === "%") glob[SLOTS[sigil]];
    else if (sigil === "$") namedScalars.set(glob.slots, true);
    this.session.signals ||= name === "main::SIG";
  }

  characterNamed(name: string): string | undefined {
    return characterNamed(name);
  }

  overloadConstant(handler: string, text: string, literal: Expression, use?: string): Expression | undefined {
    if (!this.pragmas.hintHash?.has(handler) || (literal.kind !== "Number" && literal.kind !== "String"))
      return undefined;
    const variable = `overload::constants::${this.pragmas.file.replace(/\W/g, "_")}_${++this.session.constants}`;
    this.steps.push({ kind: "Constant", variable, handler, text, literal, use });
    runtime.overloadConstant(variable, handler, text, literalValue(literal), use);
    return { kind: "Variable", sigil: "$", name: variable, start: literal.start };
  }

  warn(message: string): void {
    this.steps.push({ kind: "Warning", message });
    runtime.compileWarning(message);
  }
}

/** Asking an object could run its overloads. */
function isPlainlyFalse(value: runtime.Value): boolean {
  return typeof value !== "object" && !runtime.isTrue(value);
}

function wordIn(value: runtime.Value): string | undefined {
  const text = typeof value === "string" || value instanceof runtime.Utf8String ? runtime.charactersOf(value) : "";
  // V8 takes a millisecond to look a property up.
  if (!/[^\0-\x7f]/.test(text)) return /^[_a-z][:\w]*$/i.test(text) ? text : undefined;
  return /^[_\p{XIDS}][:\p{XIDC}]*$/u.test(text) ? text : undefined;
}
