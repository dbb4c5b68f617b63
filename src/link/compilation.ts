import { characterNamed } from "../../runtime/encodings/character-names.ts";
import * as runtime from "../../runtime/index.ts";
import { hooks } from "../../runtime/values/hooks.ts";
import type { Pragmas } from "../../runtime/values/site.ts";
import { analyze, type Facts } from "../analyze/index.ts";
import type { Action, Binding, Block, Expression, Sigil, Subroutine, Unit, Use } from "../ast/index.ts";
import {
  constantOf,
  type EmitOptions,
  emitRemainder,
  emitSub,
  literalList,
  type Step,
  siteOf,
  userAttributes,
} from "../emit/index.ts";
import { CompileError, type CompileTime, type ParseOptions, parse, type SubFacts } from "../parse/index.ts";
import { evaluate, Links } from "./evaluate.ts";
import { noteMention, singleMentions } from "./single-mentions.ts";

const MAKERS = { $: runtime.scalar, "@": runtime.array, "%": runtime.hash };
const SLOTS = { "@": "array", "%": "hash", "&": "code", "*": "io" } as const;

/** What all the compilations of one program share. */
export const session = {
  /** Some code has mentioned `%SIG`, so loops look for signals. */
  signals: false,
  constants: 0,
};

function literalValue(node: Expression): runtime.Value {
  if (node.kind === "Version") return runtime.versionString(node.value, node.text);
  if (node.kind === "String") return node.utf8 ? runtime.utf8(node.value) : node.value;
  return node.kind === "Number" ? node.value : undefined;
}

/** The compilation of one unit, inside the runtime that will run it: the parser's actions take effect as it meets them. */
export class Compilation implements CompileTime {
  readonly steps: Step[] = [];
  readonly start = { pragmas: runtime.compiling.pragmas, line: 0, start: 0 };
  private readonly globs = new Map<string, runtime.Glob>();
  /** Subs that nothing has called yet, which are compiled with the rest of the unit. */
  private readonly stubs = new Map<Subroutine, (body: runtime.Body) => void>();

  /** `pins` are the lexicals that exist already. Code that runs early adds those that it uses. */
  constructor(private readonly pins: Map<Binding, runtime.Item> = new Map()) {}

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

  /** `aborted` is what perl adds after queued errors in a main program. */
  parse(text: string, options: ParseOptions, aborted = ""): Unit {
    try {
      const unit = parse(text, this, options);
      if (options.program) for (const message of singleMentions()) this.warn(message);
      return unit;
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      runtime.resumeAt({ ...this.pragmas, file: error.file }, error.line);
      runtime.raise(runtime.textFrom(error.message + (error.queued ? aborted : "")));
    }
  }

  private analyze(root: Block | Subroutine): Facts {
    return analyze(root, { isPinned: (binding) => this.pins.has(binding) });
  }

  private emitOptions(links: Links): EmitOptions {
    const pinned = (binding: Binding): ReturnType<Links["add"]> => {
      if (!this.pins.has(binding))
        this.pins.set(binding, binding.sigil === "&" ? runtime.lexicalSub(binding.name) : MAKERS[binding.sigil]());
      return links.add(this.pins.get(binding));
    };
    return { pinned, pragmas: (pragmas) => links.add(pragmas), signals: session.signals };
  }

  private compileEarly(sub: Subroutine): runtime.Body {
    const links = new Links();
    return evaluate(emitSub(sub, this.analyze(sub), this.emitOptions(links)), links, this.globs);
  }

  /** Compiles what has not run yet, and gives the unit's body. */
  complete(unit: Unit, main: boolean): runtime.Body {
    const links = new Links();
    const stubs = [...this.stubs];
    const emitted = emitRemainder(unit, [...this.stubs.keys()], this.analyze(unit.body), {
      ...this.emitOptions(links),
      site: this.start,
      main,
    });
    const [body, ...bodies] = evaluate<runtime.Body[]>(emitted, links, this.globs);
    for (const [index, [, install]] of stubs.entries()) install(bodies[index]);
    return body;
  }

  /** Defines a sub with a body that compiles the real one if it is called before the unit is complete. */
  private defineLazily(
    sub: Subroutine,
    define: (traits: runtime.Traits, body: runtime.Body) => runtime.Code,
  ): runtime.Code {
    let real: runtime.Body | undefined;
    const install = (body: runtime.Body): void => {
      real = body;
      this.stubs.delete(sub);
      if (code.body === stub) code.body = body;
    };
    const stub: runtime.Body = (args, context) => {
      if (!real) install(this.compileEarly(sub));
      return (real as runtime.Body)(args, context);
    };
    const code = define(this.traits(sub), stub);
    this.stubs.set(sub, install);
    return code;
  }

  private traits(sub: Subroutine): runtime.Traits {
    const { name, prototype, pragmas, line } = sub;
    const constant = constantOf(sub);
    const attributes = sub.attributes.includes("method") ? ["method"] : undefined;
    return {
      name,
      prototype,
      pragmas,
      line,
      attributes,
      lvalue: sub.attributes.includes("lvalue") || undefined,
      constant: constant && [literalValue(constant)],
    };
  }

  private use({ module, version, imports, list, enable }: Use): void {
    const values = imports ? (literalList(list)?.map(literalValue) ?? this.compileEarly(list as Subroutine)) : null;
    runtime.use(module, { version: version && literalValue(version), list: values, unimport: !enable });
  }

  perform(action: Action): void {
    this.steps.push(action);
    runtime.at(action.pragmas, siteOf(action).line);
    if (action.kind === "Use") return this.use(action);
    if (action.kind === "Package") return runtime.declarePackage(action.name, action.version);
    const { sub } = action;
    if (action.kind === "Format") this.defineLazily(sub, runtime.defineFormat);
    else if (action.kind === "SubDefinition") {
      const code = sub.body ? this.defineLazily(sub, runtime.defineSub) : runtime.defineSub(this.traits(sub));
      if (userAttributes(sub).length > 0) runtime.begin(() => runtime.applyAttributes(code, userAttributes(sub)));
    } else {
      const { phase } = action;
      if (phase === "BEGIN") runtime.begin(this.compileEarly(sub));
      else this.defineLazily(sub, (traits, body) => runtime.phaseBlock(phase, traits, body));
    }
  }

  leaveScope(): void {}

  filterSource(rest: () => string): string | undefined {
    const filters = runtime.compiling.filters.splice(0);
    return filters.length > 0 ? filters.reduce((text, filter) => filter(text), rest()) : undefined;
  }

  sub(name: string): SubFacts | undefined {
    const glob = runtime.findGlob(name);
    const code = glob?.slots.code;
    return (
      code && {
        prototype: code.traits.prototype,
        imported: glob.imported.includes("&"),
        defined: code.body !== undefined,
        lvalue: code.traits.lvalue === true,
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

  mention(sigil: Sigil, name: string, line?: number): void {
    const known = runtime.findGlob(name);
    const glob = known ?? runtime.glob(name);
    noteMention(glob, known || line === undefined ? undefined : { pragmas: this.pragmas, line });
    this.globs.set(name, glob);
    if (sigil === "@" || sigil === "%") glob[SLOTS[sigil]];
    session.signals ||= name === "main::SIG";
  }

  characterNamed(name: string): string | undefined {
    return characterNamed(name);
  }

  overloadConstant(handler: string, text: string, literal: Expression, use?: string): Expression | undefined {
    if (!this.pragmas.hintHash?.has(handler) || (literal.kind !== "Number" && literal.kind !== "String"))
      return undefined;
    const variable = `overload::constants::${this.pragmas.file.replace(/\W/g, "_")}_${++session.constants}`;
    this.steps.push({ kind: "Constant", variable, handler, text, literal, use });
    runtime.overloadConstant(variable, handler, text, literalValue(literal), use);
    return { kind: "Variable", sigil: "$", name: variable, start: literal.start };
  }

  warn(message: string): void {
    this.steps.push({ kind: "Warning", message });
    runtime.compileWarning(message);
  }
}
