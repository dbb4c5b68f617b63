import { isAggregate, isConstant } from "../ast/forms.ts";
import type { Assignment, Binding, Expression, Variable } from "../ast/index.ts";
import { flatten, isSingle } from "./arity.ts";
import type { Facts } from "./facts.ts";
import { contains, type Node } from "./walk.ts";

/** The targets of a list assignment with their values, if it has one plain value for each of its scalar variables. */
export function pairsIn({ target, value }: Assignment): [Variable, Expression][] | undefined {
  const plain = target.kind === "Declaration" && target.declarator === "my" && target.attributes.length === 0;
  const targets = plain ? target.target : target;
  if (targets.kind !== "List" || value.kind !== "List" || targets.items.length !== value.items.length) return undefined;
  if (!targets.items.every((item) => item.kind === "Variable" && item.sigil === "$") || !value.items.every(isSingle))
    return undefined;
  return targets.items.map((item, index) => [item as Variable, value.items[index]]);
}

/** Whether its items are values that nothing else can change while a loop goes through them. */
export function isCopied(node: Expression): boolean {
  if (node.kind === "List") return node.items.every(isCopied);
  if (node.kind === "Builtin" && node.name === "reverse") return node.arguments.every(isCopied);
  if (node.kind === "ListTransform") return node.name === "map" || node.items.every(isCopied);
  if (node.kind === "Builtin") return !/^(values|scalar|substr|vec|pos)$/.test(node.name);
  return /^(Range|Number|String|Interpolation|Anonymous.*|Sort|Match)$/.test(node.kind);
}

/** Whether its items are new, so that changing them changes nothing else. A closed program has no `:lvalue` subs. */
export function isTemporary(node: Expression, isClosed: boolean): boolean {
  const all = (items: Expression[]): boolean => items.every((item) => isTemporary(item, isClosed));
  switch (node.kind) {
    case "List":
    case "Sort":
      return all(node.items);
    case "ListTransform":
      return node.name === "map" || all(node.items);
    case "Builtin":
      return node.name === "reverse"
        ? all(node.arguments)
        : /^(?:keys|split|unpack|readline|readdir|glob)$/.test(node.name);
    case "Call":
      return isClosed && !node.constant;
    default:
      return node.kind === "Match" || (node.kind === "MethodCall" && isClosed);
  }
}

/** The lexicals among the items of a list that working out a later item may assign to. */
export function changedLater({ variables }: Facts, items: Expression[]): Set<Expression> {
  const changed = new Set<Expression>();
  const assigned = new Set<Binding | undefined>();
  let calls = false;
  const noteAssigned = (node: Node): false => {
    if (node.kind === "Variable") assigned.add(node.binding);
    return false;
  };
  const note = (node: Node): false => {
    calls ||= node.kind === "Call" || node.kind === "MethodCall";
    if ("target" in node && typeof node.target === "object") contains(node.target, noteAssigned);
    return false;
  };
  // What comes before the first variable cannot matter, however large it is.
  const first = items.findIndex(({ kind }) => kind === "Variable");
  for (const item of first < 0 ? [] : items.slice(first).reverse()) {
    const variable = item.kind === "Variable" && item.binding ? variables.get(item.binding) : undefined;
    if (!variable) contains(item, note);
    else if (assigned.has(variable.binding) || (calls && variable.captured && variable.sources.length > 1))
      changed.add(item);
  }
  return changed;
}

/** The containers, elements and slices whose very items a list would hold. */
export function lvaluesIn(list: Expression[]): Expression[] {
  return flatten(list).flatMap((node) => {
    if (node.kind === "Conditional") return lvaluesIn([node.consequent, node.alternate]);
    if (node.kind === "Logical" && isConstant(node.left)) return lvaluesIn([node.right]);
    if (node.kind === "Binary" && !isSingle(node)) return lvaluesIn([node.left]);
    return isAggregate(node) || node.kind === "Element" || (node.kind === "Slice" && !node.pairs) ? [node] : [];
  });
}
