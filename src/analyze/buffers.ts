import { unwrap } from "../ast/forms.ts";
import type { Assignment, Binding, BuiltinCall, CompoundAssignment, Expression, Match } from "../ast/index.ts";
import type { Facts } from "./facts.ts";

// A string that is both changed in place and read in parts would be copied at every turn, so it needs a cell, where the
// runtime can keep it as a buffer. Elements are told apart roughly: by a constant key, else by their container.

/** What identifies a variable, or an element. */
function identityOf(expression: Expression): Binding | string | undefined {
  const node = unwrap(expression);
  if (node.kind === "Variable" && node.sigil === "$")
    return node.binding ?? (node.name === "main::_" ? undefined : node.name);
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
  } else if (node.name === "index" || node.name === "rindex" || node.name === "chomp")
    note(facts.searched, node.arguments[0]);
  else if (isPart(node)) {
    note(facts.sampled, node.arguments[0]);
    if (node.arguments.length === 4) note(facts.edited, node.arguments[0]);
  }
}

/** A `.=` that can come again while its string lasts. An element with a computed key is too seldom the same one. */
export function noteGrowth(facts: Facts, target: Expression): void {
  const node = unwrap(target);
  if (node.kind !== "Element" || node.key.kind === "String") note(facts.grown, node);
}

const ANCHORED = /^\s*(?:\^|\\A)|(?:\$|\\[zZ])\s*$/;

/** The text of a pattern that may be tied to one end of its subject. */
export function anchoredSource({ pattern: { parts, flags }, once }: Match): string | undefined {
  const [only] = parts;
  const isPlain = parts.length === 1 && only.kind === "String" && !only.utf8 && !once && !flags.includes("g");
  return isPlain && ANCHORED.test(only.value) ? only.value : undefined;
}

export function noteMatch(facts: Facts, node: Match): void {
  if (anchoredSource(node) !== undefined) note(facts.searched, node.subject);
}

/** Whether a string is searched as it grows. */
export function isSearchedGrowing(facts: Facts, node: Expression): boolean {
  const identity = identityOf(node);
  return identity !== undefined && facts.grown.has(identity) && facts.searched.has(identity);
}

export function isBuffered(facts: Facts, node: Expression): boolean {
  const identity = identityOf(node);
  return identity !== undefined && facts.edited.has(identity) && facts.sampled.has(identity);
}
