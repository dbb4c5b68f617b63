import { splitName } from "../../runtime/symbols/stash.ts";
import type { Call, MethodCall, Subroutine } from "../ast/index.ts";
import type { Program } from "./program.ts";

/** Methods that every class or handle has without its being in the tree. */
const IMPLICIT_METHOD = /^(?:isa|can|DOES|VERSION|(?:sys)?read|ioctl|fcntl|getlines|stat)$/;

/** The subs that each call in a closed program can reach. */
export class Callees {
  private readonly methods = new Map<string, Subroutine[]>();
  private readonly nativeMethods: Set<string>;
  /** What a code reference can be. */
  readonly referents: Subroutine[] | undefined;

  constructor(private readonly program: Program) {
    const { named, natives, anonymous, referenced, computesNames } = program;
    for (const sub of named.values()) {
      const [, name] = splitName(sub.name);
      this.methods.set(name, [...(this.methods.get(name) ?? []), sub]);
    }
    // The methods of `version` are as plain as any of the program's: they take values and return one.
    const foreign = [...natives.keys()].map(splitName).filter(([home]) => home !== "version");
    this.nativeMethods = new Set(foreign.map(([, name]) => name));
    const known = !computesNames && [...referenced].every((name) => named.has(name));
    this.referents = known ? [...anonymous, ...[...referenced].flatMap((name) => named.get(name) ?? [])] : undefined;
  }

  /** Undefined where it may reach one that is not the program's own. */
  of(node: Call | MethodCall): Subroutine[] | undefined {
    if (node.kind === "MethodCall") {
      const name = typeof node.method === "string" ? node.method.replace("SUPER::", "") : "";
      return IMPLICIT_METHOD.test(name) || this.nativeMethods.has(name) ? undefined : this.methods.get(name);
    }
    if (node.callee.kind === "Dereference") return this.referents;
    const sub = node.callee.binding ? undefined : this.program.named.get(node.callee.name);
    return sub && [sub];
  }

  /** Whether it calls a sub of the runtime that takes its arguments as values. */
  isPlainNative(node: Call | MethodCall): boolean {
    if (node.kind === "MethodCall")
      return /^(?:isa|can)$/.test(`${node.method}`) && !this.methods.has(node.method as string);
    return node.callee.kind === "Variable" && this.program.natives.get(node.callee.name) === true;
  }
}
