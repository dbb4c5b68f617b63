// What is stored in each lexical variable of a file.

import { contains, forEachChild, type Node } from "../../analyze/walk.ts";
import { unwrap } from "../../ast/forms.ts";
import type { Binding, Expression, Unit } from "../../ast/index.ts";
import { builtins, operandsOf } from "../../builtins/index.ts";
import { ANY, NULL, NUMBER, STRING, type Type } from "./types.ts";

export interface Stores {
  /** The expressions whose values it takes. For an array, those are lists. */
  values: Expression[];
  types: Type[];
  /** The calls of `bless` on it. */
  blessings: Expression[];
  /** Its first value is known, as a parameter's or a loop variable's is not. */
  isDeclared: boolean;
}

/** A variable's binding, or `CLASS INDEX` for a field, which each method has a binding of its own for. */
export type Holder = Binding | string;

function bindingOf(given: Expression): Binding | undefined {
  const node = unwrap(given);
  if (node.kind === "Declaration") return bindingOf(node.target);
  return node.kind === "Variable" ? node.binding : undefined;
}

/** Subs are taken not to assign to their arguments. */
export class StoreTable {
  private readonly stores = new Map<Holder, Stores>();
  private readonly fields = new Map<Binding, string>();
  private readonly initialized = new Set<Node>();

  constructor(unit: Unit) {
    // A long chain of operators is too deep to recurse over.
    const pending: Node[] = [unit.body];
    for (const node of pending) {
      this.note(node);
      forEachChild(node, (child) => pending.push(child));
    }
  }

  holderOf(binding: Binding): Holder {
    return this.fields.get(binding) ?? binding;
  }

  of(holder: Holder): Stores {
    const stores = this.stores.get(holder) ?? { values: [], types: [], blessings: [], isDeclared: false };
    this.stores.set(holder, stores);
    return stores;
  }

  private in(node: Expression | undefined): Stores | undefined {
    const binding = node && bindingOf(node);
    return binding && this.of(this.holderOf(binding));
  }

  /** Gives a type to every variable of a target. */
  private change(given: Expression, type: Type): void {
    const node = given.kind === "Declaration" ? given.target : given;
    if (node.kind === "List") for (const item of node.items) this.change(item, type);
    else if (node.kind === "Element" || node.kind === "Slice") {
      if (node.container.kind === "Variable") this.change(node.container, type);
    } else if (node.kind === "Conditional") for (const arm of [node.consequent, node.alternate]) this.change(arm, type);
    else if (node.kind === "Assignment") this.change(node.target, type);
    else this.in(node)?.types.push(type);
  }

  private assign(target: Expression, value: Expression): void {
    this.initialized.add(target);
    const place = target.kind === "Declaration" ? target.target : target;
    if (place.kind === "Variable") this.in(place)?.values.push(value);
    else this.change(place, ANY);
  }

  private noteBuiltin(node: Expression & { kind: "Builtin" }): void {
    const [first, ...rest] = node.arguments;
    if (node.name === "bless") this.in(first)?.blessings.push(node);
    else if (node.name === "push" || node.name === "unshift") this.in(first)?.values.push(...rest);
    else if (node.name === "undef" && first) this.change(first, NULL);
    else if (/^(splice|tie)$/.test(node.name)) this.change(first, ANY);
    else if (/^chom?p$/.test(node.name)) for (const operand of node.arguments) this.change(operand, STRING);
    else {
      const builtin = builtins.get(node.name);
      for (const [index, operand] of (builtin ? operandsOf(builtin) : []).entries())
        if (/^(cell|newHandle)$/.test(operand) && node.arguments[index]) this.change(node.arguments[index], ANY);
    }
  }

  /** A reference that is kept or handed on may be written through. */
  private noteEscapes(operands: Expression[]): void {
    for (const operand of operands.map(unwrap)) if (operand.kind === "Reference") this.change(operand.operand, ANY);
  }

  private note(node: Node): void {
    switch (node.kind) {
      case "Subroutine":
        for (const { binding, index } of node.method?.fields ?? [])
          this.fields.set(binding, `${node.method?.class} ${index}`);
        break;
      case "Declaration":
        for (const item of node.target.kind === "List" ? node.target.items : [node.target]) {
          const stores = this.in(item);
          if (stores) stores.isDeclared = true;
          if (!this.initialized.has(node) && bindingOf(item)?.sigil === "$") stores?.types.push(NULL);
        }
        break;
      case "Assignment":
        this.assign(node.target, node.value);
        this.noteEscapes([node.value]);
        break;
      case "CompoundAssignment":
        if (this.in(node.target)) this.in(node.target)?.values.push(node);
        else this.change(node.target, ANY);
        break;
      case "Increment":
        this.change(node.target, NUMBER);
        break;
      case "Substitution":
      case "Transliteration":
        this.change(node.subject, STRING);
        break;
      case "Foreach":
        // Its variable is an alias of each item.
        if (bindingOf(node.list)?.sigil !== "@" || this.mayWrite(node.body)) this.change(node.list, ANY);
        break;
      case "Try":
        this.change(node.variable, ANY);
        break;
      case "Dereference":
        // It may come to hold a new array or hash.
        if (this.in(node.reference)?.types.includes(NULL)) this.change(node.reference, ANY);
        break;
      case "Builtin":
        this.noteBuiltin(node);
        break;
      case "Call":
      case "MethodCall":
        this.noteEscapes(node.arguments ?? []);
    }
  }

  private mayWrite(body: Node): boolean {
    return contains(body, ({ kind }) => /Assignment|Increment|Substitution|Transliteration/.test(kind));
  }
}
