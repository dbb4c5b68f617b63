import type { Assignment, Expression, Variable } from "../ast/index.ts";
import { isSingle } from "./arity.ts";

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
  if (node.kind === "Builtin") return !/^(values|scalar|substr|vec|pos)$/.test(node.name);
  return (
    /^(Range|Number|String|Interpolation|Anonymous.*|Sort|Match)$/.test(node.kind) ||
    (node.kind === "ListTransform" && node.name === "map")
  );
}
