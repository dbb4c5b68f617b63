import { unwrap } from "../ast/forms.ts";
import type { Binary, Binding, Expression } from "../ast/index.ts";
import { hasEffects } from "./effects.ts";
import { forEachChild, type Node } from "./walk.ts";

/** `KEY($a) <=> KEY($b)` or `KEY($a) cmp KEY($b)`, either way round. */
export interface Criterion {
  comparison: Binary;
  /** The one of `$a` and `$b` that is on the left. */
  parameter: Binding;
}

/** A text that is the same for expressions which differ only in the parameters. Those that it mentions are added to `found`. */
function outline(node: Node, parameters: Binding[], found: Set<Binding>): string {
  if (node.kind === "Variable" && node.binding && parameters.includes(node.binding)) {
    found.add(node.binding);
    return "#";
  }
  const parts = Object.entries(node).flatMap(([name, value]) =>
    name === "start" || typeof value === "object" ? [] : `${name}:${value}`,
  );
  forEachChild(node, (child) => parts.push(outline(child, parameters, found)));
  return parts.map((part) => `(${part.length}:${part})`).join("");
}

function criterionIn(comparison: Expression, parameters: Binding[]): Criterion | undefined {
  if (comparison.kind !== "Binary" || (comparison.operator !== "<=>" && comparison.operator !== "cmp"))
    return undefined;
  const [left, right] = [new Set<Binding>(), new Set<Binding>()];
  const alike = outline(comparison.left, parameters, left) === outline(comparison.right, parameters, right);
  const [parameter] = left;
  return alike && left.size === 1 && right.size === 1 && !right.has(parameter) ? { comparison, parameter } : undefined;
}

function alternatives(expression: Expression): Expression[] {
  const node = unwrap(expression);
  return node.kind === "Logical" && node.operator === "||"
    ? [...alternatives(node.left), ...alternatives(node.right)]
    : [node];
}

/** A comparator as a list of keys, each of which need be worked out only once for an item. */
export function criteriaOf(comparator: Expression, parameters: Binding[]): Criterion[] | undefined {
  if (hasEffects(comparator)) return undefined;
  const criteria = alternatives(comparator).map((node) => criterionIn(node, parameters));
  return criteria.every((criterion) => criterion !== undefined) ? criteria : undefined;
}
