import type { Binding, Statement, Variable } from "../ast/index.ts";
import type { ParseOptions } from "./compile-time.ts";

/** A sub being parsed, or the unit. */
export interface SubScope {
  /** `once` is a unit or a phase block, `named` a package sub, and `closure` is made anew when reached. */
  kind: "once" | "named" | "closure";
  parent: SubScope | undefined;
  /** Whether a bare `shift` takes `@_`. */
  hasArguments: boolean;
  hasSignature: boolean;
  /** Only an async sub has these. */
  awaits?: { start: number; line: number }[];
  /** It is compiled in package DB, so that a string eval in it stands in the scope of its caller. */
  isDebugger?: boolean;
  /** Outer variables that it has used already. */
  captured?: Set<Binding>;
  /** It is a method of the `class` feature, an ADJUST block or a field's initializer. */
  method?: { class: string; self: Variable };
}

export interface Declared {
  binding: Binding;
  owner: SubScope;
  scope: Scope;
  shadowed: Declared | undefined;
  /** A declaration takes effect only after its statement. */
  visible: boolean;
  /** It is a `foreach` variable that takes the place of the one that it shadows. */
  borrowed?: boolean;
  /** It is a field, or a method's own name for one. */
  field?: { class: string; index: number };
  /** It has been looked up. */
  isUsed?: boolean;
}

interface Scope {
  parent: Scope | undefined;
  declared: Declared[];
  /** How many of them are visible. */
  introduced: number;
  /** Bodies for its lexical subs that were written further in. */
  definitions?: Statement[];
}

/** Stands for the lexicals of the code that calls a sub of package DB. No call hands those over, so none can be named. */
const CALLERS_LEXICALS: Binding = { number: 0, sigil: "$", name: "<caller>", declarator: "our", package: "DB" };

/** The lexical names in force. */
export class Scopes {
  sub: SubScope;
  private scope: Scope = { parent: undefined, declared: [], introduced: 0 };
  private readonly scalars = new Map<string, Declared>();
  private readonly arrays = new Map<string, Declared>();
  private readonly hashes = new Map<string, Declared>();
  private readonly subs = new Map<string, Declared>();
  /** What has been looked up, while that is of interest. */
  private found: Set<Declared> | undefined;

  constructor(options: ParseOptions) {
    this.sub = { kind: "once", parent: undefined, hasArguments: false, hasSignature: false };
    for (const binding of options.outer ?? []) this.declare(binding);
    this.introduce();
  }

  enter(): void {
    this.scope = { parent: this.scope, declared: [], introduced: 0 };
  }

  leave(): void {
    const { declared, parent } = this.scope;
    for (let index = declared.length - 1; index >= 0; index--) {
      const { binding, shadowed } = declared[index];
      if (shadowed) this.named(binding.sigil).set(binding.name, shadowed);
      else this.named(binding.sigil).delete(binding.name);
    }
    this.scope = parent ?? this.scope;
  }

  declare(binding: Binding): Declared {
    const names = this.named(binding.sigil);
    const declared = { binding, owner: this.sub, scope: this.scope, shadowed: names.get(binding.name), visible: false };
    names.set(binding.name, declared);
    this.scope.declared.push(declared);
    return declared;
  }

  /** Makes the declarations of the current scope visible. */
  introduce(): void {
    const { scope } = this;
    while (scope.introduced < scope.declared.length) scope.declared[scope.introduced++].visible = true;
  }

  /** An `our` variable counts within its own statement too, when nothing else has the name. */
  find(sigil: Binding["sigil"], name: string): Declared | undefined {
    const latest = this.latest(sigil, name);
    let declared = latest;
    while (declared && !declared.visible) declared = declared.shadowed;
    if (declared) this.found?.add(declared);
    if (declared?.field) declared.isUsed = true;
    return declared ?? (latest?.binding.declarator === "our" && sigil !== "&" ? latest : undefined);
  }

  /** The last declaration of the name, visible yet or not. */
  latest(sigil: Binding["sigil"], name: string): Declared | undefined {
    const names = this.named(sigil);
    return names.size === 0 ? undefined : names.get(name);
  }

  /**
   * A lexical sub has its body from the start of the scope that declares it, wherever that body is written. So the
   * definition moves there, unless it uses a variable from in between.
   */
  define(declared: Declared, read: () => Statement): Statement | undefined {
    const between = new Set<Scope>();
    for (let scope: Scope | undefined = this.scope; scope && scope !== declared.scope; scope = scope.parent)
      between.add(scope);
    const outer = this.found;
    const found = new Set<Declared>();
    this.found = found;
    const definition = read();
    for (const used of found) outer?.add(used);
    this.found = outer;
    const isMadeOnce = ({ binding, owner }: Declared): boolean =>
      binding.declarator === "our" ||
      (binding.declarator === "state" && owner.kind === "named" && binding.sigil !== "&");
    const usesInner = [...found].some((used) => between.has(used.scope) && !isMadeOnce(used));
    if (between.size === 0 || !declared.scope.parent || usesInner) return definition;
    declared.scope.definitions = [...(declared.scope.definitions ?? []), definition];
    return undefined;
  }

  takeDefinitions(): Statement[] {
    return this.scope.definitions?.splice(0) ?? [];
  }

  isInnermost(declared: Declared): boolean {
    return declared.scope === this.scope;
  }

  /** Whether a name that is not found here could still be a lexical. */
  get hidesLexicals(): boolean {
    return this.scalars.has(CALLERS_LEXICALS.name);
  }

  /** What a string eval here can see. */
  visibleToEval(): Binding[] {
    return this.sub.isDebugger ? [CALLERS_LEXICALS] : this.visibleBindings();
  }

  visibleFields(): Declared[] {
    const latest = [...this.scalars.values(), ...this.arrays.values(), ...this.hashes.values()];
    return latest.filter(({ field, visible }) => field && visible);
  }

  visibleBindings(): Binding[] {
    return (["$", "@", "%", "&"] as const).flatMap((sigil) =>
      Array.from(this.named(sigil).keys()).flatMap((name) => {
        const declared = this.find(sigil, name);
        // A field is a variable only in a method.
        return !declared || (declared.field && !declared.owner.method) ? [] : declared.binding;
      }),
    );
  }

  private named(sigil: Binding["sigil"]): Map<string, Declared> {
    return sigil === "$" ? this.scalars : sigil === "&" ? this.subs : sigil === "@" ? this.arrays : this.hashes;
  }
}
