import { MAX_FIELDS } from "../../runtime/values/shape.ts";
import { flatten, isSingle } from "../analyze/arity.ts";
import { hasEffects } from "../analyze/effects.ts";
import type { Expression } from "../ast/index.ts";
import * as ir from "../ir/index.ts";
import { expression } from "./expressions/expression.ts";
import type { Lowering } from "./lowering.ts";

// A long list of mostly literals becomes JSON, in the form that `runtime/values/tables.ts` reads.

/** Shorter lists stay code, which is easier to read. */
const FEWEST_LITERALS = 48;
/** `JSON.stringify` recurses on the machine's stack. */
const MAX_DEPTH = 100;

type Entry = string | number | null | Entry[] | { [key: string]: Entry };

function hasRecordKeys(items: Expression[]): boolean {
  if (items.length % 2 === 1 || items.length > 2 * MAX_FIELDS) return false;
  for (let index = 0; index < items.length; index += 2) {
    const key = items[index];
    if (key.kind !== "String" || !key.bareword || key.utf8 || !isSingle(items[index + 1])) return false;
    // An object would put a number first, and keep only one of two namesakes.
    if (key.value < "A" || key.value === "__proto__") return false;
    for (let earlier = 0; earlier < index; earlier += 2)
      if ((items[earlier] as typeof key).value === key.value) return false;
  }
  return true;
}

class Table {
  /** What is left to code, in order. */
  readonly computed: Expression[] = [];
  literals = 0;

  constructor(private readonly file: string) {}

  entry(node: Expression, depth: number): Entry {
    // `__FILE__` has become a string by now, which a build spells another way.
    if (node.kind === "String" && !node.utf8 && node.value !== this.file) return this.literal(node.value);
    if (node.kind === "Number" && typeof node.value === "number" && node.value < 1e15) return this.literal(node.value);
    if (node.kind === "Unary" && node.operator === "-" && node.operand.kind === "Number") {
      const { value, float } = node.operand;
      if (typeof value === "number" && !float && value > 0 && value < 1e15) return this.literal(-value);
    }
    if ((node.kind !== "AnonymousArray" && node.kind !== "AnonymousHash") || depth > MAX_DEPTH) return this.hole(node);
    if (!node.constant && hasEffects(node)) return this.hole(node);
    const items = node.constant ? node.items : flatten(node.items);
    if (node.kind === "AnonymousHash" && hasRecordKeys(items)) return this.record(items, depth + 1);
    const entries = items.map((item) => this.entry(item, depth + 1));
    return node.kind === "AnonymousArray" ? entries : { "": entries };
  }

  hole(node: Expression): null {
    this.computed.push(node);
    return null;
  }

  private literal(value: string | number): Entry {
    this.literals++;
    return value;
  }

  private record(items: Expression[], depth: number): Entry {
    const fields: Record<string, Entry> = {};
    for (let index = 0; index < items.length; index += 2)
      fields[(items[index] as Expression & { value: string }).value] = this.entry(items[index + 1], depth);
    this.literals += items.length / 2;
    return fields;
  }
}

function isConstructor(node: Expression): node is Extract<Expression, { kind: "AnonymousArray" | "AnonymousHash" }> {
  return node.kind === "AnonymousArray" || node.kind === "AnonymousHash";
}

/** The values of a flattened list, if it is a table. Code that may run again keeps its literals, which V8 copies quickly. */
export function table(l: Lowering, nodes: Expression[]): ir.Expression | undefined {
  if (nodes.length < FEWEST_LITERALS && !nodes.some(isConstructor)) return undefined;
  if (l.sub || l.jumpTargets.length > 0) return undefined;
  // The containers are made after all that is computed, so none may hold what a later item could change or free.
  const lastEffect = nodes.findLastIndex((node) => !(isConstructor(node) && node.constant) && hasEffects(node));
  if (nodes.some((node, index) => index < lastEffect && node.kind === "Variable" && node.sigil === "$"))
    return undefined;
  const made = new Table(l.site.pragmas.file);
  const entries = nodes.map((node, index) =>
    index < lastEffect && isConstructor(node) && !node.constant ? made.hole(node) : made.entry(node, 0),
  );
  if (made.literals < FEWEST_LITERALS) return undefined;
  const computed = made.computed.map((node) => expression(l, node, isSingle(node) ? "scalar" : "list"));
  return ir.op("tableItems", ir.json(entries), computed.length > 0 ? ir.array(computed) : undefined);
}
