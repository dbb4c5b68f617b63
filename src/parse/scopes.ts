import type { Binding } from "../ast/index.ts";
import type { ParseOptions } from "./compile-time.ts";

/** A sub being parsed, or the unit. */
export interface SubScope {
  /** `once` is a unit or a phase block, `named` a package sub or format, and `closure` is made anew when reached. */
  kind: "once" | "named" | "closure";
  parent: SubScope | undefined;
  /** Whether a bare `shift` takes `@_`. */
  hasArguments: boolean;
  hasSignature: boolean;
  /** Outer variables that it has used already. */
  captured?: Set<Binding>;
}

export interface Declared {
  binding: Binding;
  owner: SubScope;
  scope: Scope;
  shadowed: Declared | undefined;
}

interface Scope {
  parent: Scope | undefined;
  declared: Declared[];
  /** How many of them are visible: a declaration takes effect only after its statement. */
  introduced: number;
}

/** The lexical names in force. */
export class Scopes {
  sub: SubScope;
  private scope: Scope = { parent: undefined, declared: [], introduced: 0 };
  private readonly visible: Record<Binding["sigil"], Map<string, Declared>> = {
    $: new Map(),
    "@": new Map(),
    "%": new Map(),
    "&": new Map(),
  };

  constructor(options: ParseOptions) {
    this.sub = { kind: "once", parent: undefined, hasArguments: options.insideSub ?? false, hasSignature: false };
    for (const binding of options.outer ?? []) this.declare(binding);
    this.introduce();
  }

  enter(): void {
    this.scope = { parent: this.scope, declared: [], introduced: 0 };
  }

  leave(): void {
    const { declared, introduced, parent } = this.scope;
    for (let index = introduced - 1; index >= 0; index--) {
      const { binding, shadowed } = declared[index];
      if (shadowed) this.visible[binding.sigil].set(binding.name, shadowed);
      else this.visible[binding.sigil].delete(binding.name);
    }
    this.scope = parent ?? this.scope;
  }

  declare(binding: Binding): void {
    this.scope.declared.push({ binding, owner: this.sub, scope: this.scope, shadowed: undefined });
  }

  introduce(): void {
    const scope = this.scope;
    while (scope.introduced < scope.declared.length) {
      const declared = scope.declared[scope.introduced++];
      const names = this.visible[declared.binding.sigil];
      declared.shadowed = names.get(declared.binding.name);
      names.set(declared.binding.name, declared);
    }
  }

  /** An `our` counts within its own statement too, when nothing else has the name. */
  find(sigil: Binding["sigil"], name: string): Declared | undefined {
    const found = this.visible[sigil].get(name);
    if (found || sigil === "&") return found;
    const pending = this.findPending(sigil, name);
    return pending?.binding.declarator === "our" ? pending : undefined;
  }

  /** A declaration of the name earlier in the current statement. */
  findPending(sigil: Binding["sigil"], name: string): Declared | undefined {
    const { declared, introduced } = this.scope;
    for (let index = declared.length - 1; index >= introduced; index--) {
      const { binding } = declared[index];
      if (binding.name === name && binding.sigil === sigil) return declared[index];
    }
    return undefined;
  }

  isInnermost(declared: Declared): boolean {
    return declared.scope === this.scope;
  }

  visibleBindings(): Binding[] {
    return Object.values(this.visible).flatMap((names) => Array.from(names.values(), ({ binding }) => binding));
  }
}
