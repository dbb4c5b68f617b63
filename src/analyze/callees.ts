import { splitName } from "../../runtime/symbols/stash.ts";
import type { Call, MethodCall, Subroutine } from "../ast/index.ts";
import type { Program } from "./program.ts";

/** Methods that every class or handle has without its being in the tree. */
const IMPLICIT_METHOD = /^(?:isa|can|DOES|VERSION|(?:sys)?read|ioctl|fcntl|getlines|stat)$/;
const TAKES_BLOCK = /::(?:first|any|all|none|notall|reduce|reductions|pair(?:grep|first|map))$/;

/** The subs that each call in a closed program can reach. */
export class Callees {
  private readonly methods = new Map<string, Subroutine[]>();
  /** The names of those that may not be the program's own. */
  private readonly foreignMethods: Set<string>;
  /** What a code reference can be. */
  readonly referents: Subroutine[] | undefined;

  constructor(private readonly program: Program) {
    const { named, natives, anonymous, referenced, computesNames, globs } = program;
    for (const sub of named.values()) {
      const [, name] = splitName(sub.name);
      this.methods.set(name, [...(this.methods.get(name) ?? []), sub]);
    }
    // The methods of `version` are as plain as any of the program's: they take values and return one.
    const foreign = [...natives.keys()].map(splitName).filter(([home]) => home !== "version");
    this.foreignMethods = new Set([...foreign, ...[...globs.mentioned].map(splitName)].map(([, name]) => name));
    const known = !computesNames && [...referenced].every((name) => named.has(name));
    this.referents = known ? [...anonymous, ...[...referenced].flatMap((name) => named.get(name) ?? [])] : undefined;
  }

  /** Undefined where it may reach one that is not the program's own. */
  of(node: Call | MethodCall): Subroutine[] | undefined {
    if (node.kind === "MethodCall") {
      const name = typeof node.method === "string" ? node.method.replace("SUPER::", "") : "";
      const isForeign = IMPLICIT_METHOD.test(name) || this.foreignMethods.has(name) || !name;
      return isForeign ? undefined : this.withInstalled(name, this.methods.get(name) ?? []);
    }
    if (node.callee.kind === "Dereference") return this.referents;
    const { binding, name } = node.callee;
    const { named, natives, globs } = this.program;
    if (binding || globs.mentioned.has(name) || natives.has(name)) return undefined;
    const sub = named.get(name);
    // An undefined name may be one that a module has exported.
    return sub || !globs.installsAnyName ? this.withInstalled(name, sub ? [sub] : []) : undefined;
  }

  /** Whether all that it can reach is a plain native, or subs that pass the test. */
  reachesOnly(node: Call | MethodCall, test: (sub: Subroutine) => boolean): boolean {
    return this.of(node)?.every(test) ?? this.isPlainNative(node);
  }

  private withInstalled(name: string, subs: Subroutine[]): Subroutine[] | undefined {
    const all = [...subs, ...this.program.globs.installedAs(name)];
    return all.length > 0 ? all : undefined;
  }

  /** The block that a call gives to a sub of the runtime, such as `first`. */
  nativeBlock(node: Call | MethodCall): Subroutine | undefined {
    if (node.kind !== "Call" || node.callee.kind !== "Variable" || !this.program.natives.has(node.callee.name))
      return undefined;
    const block = node.arguments?.[0];
    return block?.kind === "AnonymousSub" && TAKES_BLOCK.test(node.callee.name) ? block.sub : undefined;
  }

  /** Whether it calls a sub of the runtime that takes its arguments as values. */
  isPlainNative(node: Call | MethodCall): boolean {
    if (this.program.globs.installsAnyName) return false;
    if (node.kind === "MethodCall")
      return /^(?:isa|can)$/.test(`${node.method}`) && !this.methods.has(node.method as string);
    return node.callee.kind === "Variable" && this.program.natives.get(node.callee.name) === true;
  }
}
