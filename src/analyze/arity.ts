import { isAggregate, isListTarget, unwrap } from "../ast/forms.ts";
import type { Assignment, Binding, Expression, Transliteration } from "../ast/index.ts";
import { builtins } from "../builtins/index.ts";
import { flatMap } from "../flat-map.ts";

// Which expressions are one value in every context, and which are lists.

/** The items of nested lists, in order. */
export function flatten(nodes: Expression[]): Expression[] {
  if (nodes.length === 1) return nodes[0].kind === "List" ? flatten(nodes[0].items) : nodes;
  return nodes.some((node) => node.kind === "List")
    ? flatMap(nodes, (node) => (node.kind === "List" ? flatten(node.items) : [node]))
    : nodes;
}

export function isBuiltin(node: Expression, name: string): boolean {
  return node.kind === "Builtin" && node.name === name;
}

/** Whether it gives exactly one value in list context, the same as in scalar context. */
export function isSingle(node: Expression): boolean {
  switch (node.kind) {
    case "Variable":
    case "Dereference":
      return !isAggregate(node);
    case "List":
      return node.items.length === 1 && isSingle(node.items[0]);
    case "Declaration":
    case "Local":
      return isSingle(node.target);
    case "Assignment":
      return !isListTarget(node.target);
    case "CompoundAssignment":
      return !isAggregate(unwrap(node.target));
    case "Binary":
      return !(node.operator === "x" && node.left.kind === "List");
    case "Logical":
      return isSingle(node.right);
    case "Conditional":
      return isSingle(node.consequent) && isSingle(node.alternate);
    case "Reference":
      return !isListTarget(node)
        ? isSingleReferent(node.operand)
        : node.operand.kind === "List" && isSingle(node.operand);
    case "Builtin":
      if (node.name === "delete") return isSingle(node.arguments[0]);
      return !builtins.get(node.name)?.context;
    case "Call":
      return node.inlined !== undefined;
    case "ListTransform":
      return node.name === "any" || node.name === "all";
    case "Slice":
    case "ListSlice":
    case "Range":
    case "MethodCall":
    case "Sort":
    case "Match":
    case "Do":
    case "EvalBlock":
    case "EvalString":
      return false;
    default:
      return true;
  }
}

/** `\@a` is one reference, while `\f()` is one for each value. */
function isSingleReferent(node: Expression): boolean {
  return isAggregate(node) || node.kind === "Declaration" || node.kind === "Local" || isSingle(node);
}

/** Whether a `tr///` leaves its subject as it is: it returns a copy, or only counts. */
export function onlyReads({ search, replacement, flags }: Transliteration): boolean {
  if (/[rs]/.test(flags)) return flags.includes("r");
  return replacement.length === 0 ? !flags.includes("d") : !flags.includes("c") && `${search}` === `${replacement}`;
}

/** Whether `undef` is among the targets of a list assignment, whose result then holds the item that it skips. */
export function skipsValues({ target }: Assignment): boolean {
  return flatten([target]).some((node) => node.kind === "Builtin" && node.name === "undef");
}

/** The variables of `my $x = ... if TEST`. */
export function conditionallyDeclared(statement: Expression): Binding[] {
  if (statement.kind !== "Logical") return [];
  const right = unwrap(statement.right);
  const declaration = right.kind === "Assignment" ? right.target : right;
  if (declaration.kind !== "Declaration" || declaration.declarator !== "my") return [];
  return flatten([declaration.target]).flatMap((item) => (item.kind === "Variable" && item.binding) || []);
}
