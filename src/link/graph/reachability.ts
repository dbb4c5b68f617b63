// Which subs of its libraries a program may call. They go by their bare names, which can only take in too many.

import * as runtime from "../../../runtime/index.ts";
import { moduleFile } from "../../../runtime/program/module-files.ts";
import { forEachChildOrLiteral, type Node } from "../../analyze/walk.ts";
import type { Binding, Expression, Subroutine, Use } from "../../ast/index.ts";
import type { PerlFile } from "./perl-file.ts";

/** Perl calls these itself, as it does the methods of a tie and Storable's hooks. */
export const CALLED_BY_PERL = /^(?:[A-Z_]+|STORABLE_\w+|import|unimport)$/;

export function bareName(name: string): string {
  return name.slice(name.lastIndexOf(":") + 1);
}

/** It only makes a list or a structure, and so runs none of the subs that it holds or names. */
function isInert(node: Expression): boolean {
  if (node.kind === "List" || node.kind === "AnonymousArray" || node.kind === "AnonymousHash")
    return node.items.every(isInert);
  return node.kind === "Reference"
    ? isInert(node.operand)
    : /^(?:AnonymousSub|String|Number|Variable)$/.test(node.kind);
}

/** A walk of the code that may run. A sub of a library joins it once that code mentions its name. */
export class Reachability {
  readonly loaded = new Set<PerlFile>();
  private readonly mentioned = new Set<string | Binding>();
  /** The subs by their names, and by their variables the values that may hold or name some. */
  private readonly waiting = new Map<string | Binding, [Node, PerlFile][]>();
  private readonly pending: [Node, PerlFile][] = [];

  /** The last statements of blocks, whose values may be used. */
  private readonly results = new Set<Node | undefined>();

  constructor(
    private readonly files: Map<string, PerlFile>,
    private readonly mayWait: (sub: Subroutine, file: PerlFile) => boolean,
    /** Gives further names that a node stands for. */
    private readonly impliedBy: (node: Node, file: PerlFile) => string[] = () => [],
  ) {}

  load(file: PerlFile | undefined): void {
    if (file && !this.loaded.has(file)) this.pending.push([file.unit.body, file]);
    if (file) this.loaded.add(file);
  }

  mention(name: string | Binding): void {
    this.mentioned.add(name);
    this.pending.push(...(this.waiting.get(name) ?? []));
    this.waiting.delete(name);
  }

  isMentioned(name: string): boolean {
    return this.mentioned.has(name);
  }

  /** False if the name has been mentioned. */
  private waitsFor(name: string | Binding, node: Node, file: PerlFile): boolean {
    if (this.mentioned.has(name)) return false;
    this.waiting.set(name, [...(this.waiting.get(name) ?? []), [node, file]]);
    return true;
  }

  private waits(node: Node, file: PerlFile): boolean {
    if (node.kind === "SubDefinition") {
      const name = bareName(node.sub.name);
      return !CALLED_BY_PERL.test(name) && this.mayWait(node.sub, file) && this.waitsFor(name, node, file);
    }
    if (node.kind !== "ExpressionStatement" || node.expression.kind !== "Assignment") return false;
    const { target, value } = node.expression;
    const variable = target.kind === "Declaration" ? target.target : target;
    if (variable.kind !== "Variable" || !isInert(value)) return false;
    // A list of exports names subs without calling them.
    if (/\bEXPORT/.test(variable.name)) return true;
    const isFresh = target.kind === "Declaration" && target.declarator === "my" && target.attributes.length === 0;
    const isLast = this.results.has(node);
    return isFresh && !isLast && variable.binding !== undefined && this.waitsFor(variable.binding, value, file);
  }

  /** Importing a sub is not calling it either. */
  private use({ module, list }: Use, file: PerlFile): void {
    if (module) this.load(this.files.get(moduleFile(module)));
    const nodes: Node[] = list ? [list] : [];
    for (const node of nodes) {
      if (node.kind === "String" && runtime.findGlob(`${module}::${node.value.replace(/^&/, "")}`)?.slots.code)
        continue;
      if (/^(?:Subroutine|Block|ExpressionStatement|List)$/.test(node.kind))
        forEachChildOrLiteral(node, (child) => nodes.push(child));
      else this.pending.push([node, file]);
    }
  }

  private visit(node: Node, file: PerlFile): void {
    if (this.waits(node, file)) return;
    for (const name of this.impliedBy(node, file)) this.mention(name);
    if (node.kind === "Block") this.results.add(node.statements.at(-1));
    if (node.kind === "Use") return this.use(node, file);
    if (node.kind === "Variable" && node.binding) this.mention(node.binding);
    if (node.kind === "Variable" && /[&*]/.test(node.sigil)) this.mention(bareName(node.name));
    else if (node.kind === "EvalString") for (const binding of node.visible) this.mention(binding);
    else if (node.kind === "MethodCall" && typeof node.method === "string") this.mention(bareName(node.method));
    else if (node.kind === "String" && node.value.length < 100) this.mention(bareName(node.value));
    else if (node.kind === "Require" && node.operand.kind === "String") this.load(this.files.get(node.operand.value));
    forEachChildOrLiteral(node, (child) => this.pending.push([child, file]));
  }

  /** Walks all that has been loaded or mentioned, and gives the definitions of the subs that nothing calls. */
  uncalled(): (Node & { kind: "SubDefinition" })[] {
    for (let next = this.pending.pop(); next; next = this.pending.pop()) this.visit(...next);
    return [...this.waiting.values()].flat().flatMap(([node]) => (node.kind === "SubDefinition" ? node : []));
  }
}
