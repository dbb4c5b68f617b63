import { unwrap } from "../ast/forms.ts";
import type { Assignment, Binding, BuiltinCall, CompoundAssignment, Expression } from "../ast/index.ts";
import type { Facts } from "./facts.ts";

// A string that is both changed in place and read in parts would be copied at every turn, so it needs a cell, where the
// runtime can keep it as a buffer. Elements are told apart roughly: by a constant key, else by their container.

/** What identifies a lexical, or an element. */
function identityOf(expression: Expression): Binding | string | undefined {
  const node = unwrap(expression);
  if (node.kind === "Variable" && node.sigil === "$") return node.binding;
  if (node.kind !== "Element" || node.container.sigil === "*") return undefined;
  const { key, container } = node;
  if (key.kind === "String" || key.kind === "Number") return `{${key.value}}`;
  return container.sigil + (container.kind === "Variable" ? container.name : "");
}

function note(touched: Set<Binding | string>, node: Expression | undefined): void {
  const identity = node && identityOf(node);
  if (identity !== undefined) touched.add(identity);
}

function isPart(node: Expression): node is BuiltinCall {
  return node.kind === "Builtin" && (node.name === "substr" || node.name === "vec");
}

export function noteTouches(facts: Facts, node: Assignment | CompoundAssignment | BuiltinCall): void {
  if (node.kind !== "Builtin") {
    if (isPart(node.target)) note(facts.edited, node.target.arguments[0]);
    else if (node.kind === "CompoundAssignment" && node.operator === ".") note(facts.edited, node.target);
  } else if (isPart(node)) {
    note(facts.sampled, node.arguments[0]);
    if (node.arguments.length === 4) note(facts.edited, node.arguments[0]);
  }
}

export function isBuffered(facts: Facts, node: Expression): boolean {
  const identity = identityOf(node);
  return identity !== undefined && facts.edited.has(identity) && facts.sampled.has(identity);
}
