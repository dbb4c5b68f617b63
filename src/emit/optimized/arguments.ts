import { flatten } from "../../analyze/arity.ts";
import { hasEffects } from "../../analyze/effects.ts";
import { isNamed } from "../../ast/forms.ts";
import type { Expression, Variable } from "../../ast/index.ts";
import { aliases, item } from "../aliases.ts";
import type * as b from "../builders.ts";
import { elementParts } from "../elements.ts";
import type { Emitter } from "../emitter.ts";
import { joinItems } from "../expression.ts";
import { container } from "../variables.ts";

/** The arguments of a named sub. Elements move to cells only if the sub that has the name at the time could tell. */
export function argumentsFor(e: Emitter, callee: Variable, items: Expression[]): b.JsExpression {
  const nodes = flatten(items);
  const lastEffect = nodes.findLastIndex(hasEffects);
  const isFinal = (node: Expression): boolean => lastEffect < 0 || nodes.indexOf(node) >= lastEffect;
  const one = (node: Expression): b.JsExpression => {
    if (node.kind !== "Element" || node.container.sigil === "*" || !isFinal(node)) return item(e, node, "pass");
    const { target, key, field } = elementParts(e, node);
    return e.call(field ? "fieldFor" : "elementFor", e.glob(callee.name), target, field ?? key);
  };
  const many = (node: Expression): b.JsExpression =>
    isNamed(node, "@") && isFinal(node)
      ? e.call("elementsFor", e.glob(callee.name), container(e, node, true))
      : aliases(e, [node], "pass");
  return joinItems(e, nodes, one, many);
}
