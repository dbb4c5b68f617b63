import { unwrap } from "../ast/forms.ts";
import type { Binding, Expression } from "../ast/index.ts";
import type { Facts } from "./facts.ts";

// A string that is both changed in place and read in parts would be copied at every turn, so it needs a cell, where the
// runtime can keep it as a buffer. Elements are told apart roughly: by a constant key, else by their container.

export type Touch = "edited" | "sampled";

/** What identifies a lexical, or an element. */
function identityOf(expression: Expression): Binding | string | undefined {
  const node = unwrap(expression);
  if (node.kind === "Variable" && node.sigil === "$") return node.binding;
  if (node.kind !== "Element" || node.container.sigil === "*") return undefined;
  const { key, container } = node;
  if (key.kind === "String" || key.kind === "Number") return `{${key.value}}`;
  return container.sigil + (container.kind === "Variable" ? container.name : "");
}

export function noteTouch(facts: Facts, node: Expression, touch: Touch): void {
  const identity = identityOf(node);
  if (identity === undefined) return;
  facts[touch].add(identity);
  const variable = typeof identity === "string" ? undefined : facts.variables.get(identity);
  if (variable && isBuffered(facts, node)) variable.aliased = true;
}

export function isBuffered(facts: Facts, node: Expression): boolean {
  const identity = identityOf(node);
  return identity !== undefined && facts.edited.has(identity) && facts.sampled.has(identity);
}
