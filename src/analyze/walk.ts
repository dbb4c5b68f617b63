import type { Block, Branch, Expression, Pattern, Statement, Subroutine } from "../ast/index.ts";
import { flatMap } from "../flat-map.ts";

export type Node = Expression | Statement | Block | Subroutine;
type Child = Node | string | undefined;

const NO_SLOTS: Child[] = [];

function partsOf(pattern: Pattern): Child[] {
  return [...pattern.parts.map((part) => (part.kind === "PatternCode" ? part.sub : part)), pattern.evaluator];
}

/** A node's children in source order, with names and absent parts among them. */
function slotsOf(node: Node): Child[] {
  switch (node.kind) {
    case "Number":
    case "String":
    case "Version":
    case "Variable":
    case "EmptyStatement":
    case "Package":
      return NO_SLOTS;
    case "Interpolation":
      return node.parts;
    case "Dereference":
      return [node.reference];
    case "Element":
      return [node.container, node.key];
    case "Slice":
      return [node.container, node.keys];
    case "ListSlice":
      return [node.list, node.indexes];
    case "LastIndex":
      return [node.array];
    case "List":
      return node.items;
    case "AnonymousArray":
    case "AnonymousHash":
      return node.constant ? NO_SLOTS : node.items;
    case "Declaration":
    case "Local":
    case "Increment":
    case "Goto":
      return [node.target];
    case "Assignment":
    case "CompoundAssignment":
      return [node.target, node.value];
    case "Binary":
    case "Logical":
    case "Range":
      return [node.left, node.right];
    case "ComparisonChain":
      return node.operands;
    case "Unary":
    case "Reference":
    case "FileTest":
    case "Require":
      return [node.operand];
    case "Conditional":
      return [node.test, node.consequent, node.alternate];
    case "AnonymousSub":
    case "LexicalSub":
    case "SubDefinition":
    case "PhaseBlock":
    case "Format":
    case "Class":
      return [node.sub];
    case "Call":
      return [node.callee, ...(node.arguments ?? [])];
    case "MethodCall":
      return [node.invocant, node.method, ...node.arguments];
    case "Builtin":
      return [node.indirect, ...node.arguments];
    case "ListTransform":
      return [node.body, ...node.items];
    case "Sort":
      return [node.comparator, ...node.items];
    case "Match":
      return [node.subject, ...partsOf(node.pattern)];
    case "Substitution":
      return [node.subject, ...partsOf(node.pattern), node.replacement];
    case "QuoteRegex":
      return partsOf(node.pattern);
    case "Transliteration":
      return [node.subject];
    case "Do":
    case "EvalBlock":
    case "Defer":
      return [node.body];
    case "EvalString":
      return [node.source];
    case "Return":
      return [node.value];
    case "LoopJump":
      return [node.label];
    case "Block":
      return node.statements;
    case "Subroutine":
      return [...(node.signature ?? []).flatMap(({ variable, fallback }) => [variable, fallback]), node.body];
    case "ExpressionStatement":
      return [node.expression];
    case "If":
      return flatMap<Branch, Child>(node.branches, ({ test, body }) => [test, body]).concat(node.otherwise);
    case "While":
      return [node.initial, node.test, node.step, node.body, node.continuation];
    case "ModifierLoop":
    case "When":
      return [node.test, node.body];
    case "Foreach":
      return [...node.variables, node.list, node.body, node.continuation];
    case "BareBlock":
      return [node.body, node.continuation];
    case "Try":
      return [node.body, node.variable, node.handler, node.finalizer];
    case "Given":
      return [node.topic, node.body];
    case "Use":
      return [node.list];
  }
}

export function forEachChild(node: Node, visit: (child: Node) => void): void {
  const slots = slotsOf(node);
  for (let index = 0; index < slots.length; index++) {
    const child = slots[index];
    if (typeof child === "object") visit(child);
  }
}

/** For a walk that is after the strings of a program, and so goes into constant data too. */
export function forEachChildOrLiteral(node: Node, visit: (child: Node) => void): void {
  if (node.kind === "AnonymousArray" || node.kind === "AnonymousHash") for (const item of node.items) visit(item);
  else forEachChild(node, visit);
}

/** Whether the test holds for a node or for anything that running it runs, so not for the bodies of subs. */
export function contains(node: Node, test: (node: Node) => boolean): boolean {
  if (test(node)) return true;
  const slots = slotsOf(node);
  for (let index = 0; index < slots.length; index++) {
    const child = slots[index];
    if (typeof child === "object" && child.kind !== "Subroutine" && contains(child, test)) return true;
  }
  return false;
}
