import type { Element, Expression } from "./expressions.ts";
import type { Statement, Unit } from "./statements.ts";
import type { Place } from "./variables.ts";

export type Node = Expression | Statement;

/** Gives what takes the place of each child. */
export interface Rewriter {
  expression(node: Expression): Expression;
  statements(nodes: Statement[]): Statement[];
}

function inElements(elements: Element[], by: Rewriter): void {
  for (let index = 0; index < elements.length; index++) {
    const element = elements[index];
    if (element.kind === "Spread") element.list = by.expression(element.list);
    else elements[index] = by.expression(element);
  }
}

function inPlace(place: Place, by: Rewriter): void {
  if (place.kind === "Cell") place.cell = by.expression(place.cell);
  else if (place.kind === "Element") {
    place.container = by.expression(place.container);
    place.key = by.expression(place.key);
  }
}

/** Rewrites the children of a node in place, in the order in which they run. */
export function rewriteChildren(node: Node, by: Rewriter): void {
  switch (node.kind) {
    case "Literal":
    case "Json":
    case "Regex":
    case "Name":
    case "Temporary":
    case "Arguments":
    case "Export":
    case "Lexical":
    case "Stored":
    case "Lend":
    case "Current":
    case "Line":
    case "Captures":
    case "Introduce":
    case "Jump":
      return;
    case "Operation":
      return inElements(node.operands, by);
    case "Read":
    case "Vivify":
      return inPlace(node.place, by);
    case "Write":
      inPlace(node.place, by);
      node.value = by.expression(node.value);
      return;
    case "Bind":
      node.value = by.expression(node.value);
      by.expression(node.target);
      return;
    case "Append":
      node.value = by.expression(node.value);
      return;
    case "Method":
      node.target = by.expression(node.target);
      return inElements(node.operands, by);
    case "Call":
      node.callee = by.expression(node.callee);
      node.items = by.expression(node.items);
      return;
    case "Invoke":
      node.block = by.expression(node.block);
      return;
    case "New":
      return inElements(node.operands, by);
    case "Member":
      node.target = by.expression(node.target);
      return;
    case "Index":
      node.list = by.expression(node.list);
      node.index = by.expression(node.index);
      return;
    case "List":
      return inElements(node.items, by);
    case "Fields":
      return inElements(node.values, by);
    case "Sequence":
      return inElements(node.steps, by);
    case "Unary":
    case "Yield":
      node.operand = by.expression(node.operand);
      return;
    case "Escape":
      node.thrown = by.expression(node.thrown);
      return;
    case "Binary":
    case "Logical":
      node.left = by.expression(node.left);
      node.right = by.expression(node.right);
      return;
    case "Conditional":
      node.test = by.expression(node.test);
      node.consequent = by.expression(node.consequent);
      node.alternate = by.expression(node.alternate);
      return;
    case "Evaluate":
      node.expression = by.expression(node.expression);
      return;
    case "Declare":
    case "Return":
      node.value &&= by.expression(node.value);
      return;
    case "Block":
    case "Sub":
    case "Labelled":
      node.body = by.statements(node.body);
      return;
    case "Scope":
      for (const entry of node.entries) if (entry.kind === "Save") entry.enter = by.expression(entry.enter);
      node.body = by.statements(node.body);
      return;
    case "If":
      node.test = by.expression(node.test);
      node.consequent = by.statements(node.consequent);
      node.alternate = by.statements(node.alternate);
      return;
    case "Loop":
      node.test &&= by.expression(node.test);
      node.body = by.statements(node.body);
      node.step &&= by.expression(node.step);
      return;
    case "Foreach": {
      const { source } = node;
      if (source.kind === "array") source.array = by.expression(source.array);
      else if (source.kind === "items") source.items = by.expression(source.items);
      else {
        source.first = by.expression(source.first);
        source.last = by.expression(source.last);
      }
      node.body = by.statements(node.body);
      return;
    }
    case "Try":
      node.body = by.statements(node.body);
      node.handler &&= by.statements(node.handler);
      node.finalizer &&= by.statements(node.finalizer);
      return;
    case "Switch":
      for (const each of node.cases) each.body = by.statements(each.body);
      return;
  }
}

/** Shows `visit` each node of a tree before its children, which it skips by giving false. */
export function walker(visit: (node: Node) => boolean | void): Rewriter {
  const by: Rewriter = {
    expression(node) {
      if (visit(node) !== false) rewriteChildren(node, by);
      return node;
    },
    statements(nodes) {
      for (const node of nodes) if (visit(node) !== false) rewriteChildren(node, by);
      return nodes;
    },
  };
  return by;
}

export function rewriteUnit(unit: Unit, by: Rewriter): void {
  unit.hoisted = by.statements(unit.hoisted);
  unit.body = by.statements(unit.body);
}

export function walk(unit: Unit, visit: (node: Node) => boolean | void): void {
  rewriteUnit(unit, walker(visit));
}

/** Rewrites each expression of a unit after its children. */
export function rewriteExpressions(unit: Unit, rewrite: (node: Expression) => Expression): void {
  const by: Rewriter = {
    expression(node) {
      rewriteChildren(node, by);
      return rewrite(node);
    },
    statements(nodes) {
      for (const node of nodes) rewriteChildren(node, by);
      return nodes;
    },
  };
  rewriteUnit(unit, by);
}

/** Whether the test holds for a node or for anything that running it runs, so not for the bodies of subs. */
export function contains(root: Node, test: (node: Node) => boolean): boolean {
  let found = test(root);
  if (!found)
    rewriteChildren(
      root,
      walker((node) => !(found ||= node.kind !== "Sub" && test(node)) && node.kind !== "Sub"),
    );
  return found;
}
