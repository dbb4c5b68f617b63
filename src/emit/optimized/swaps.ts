import { flatten, isSingle } from "../../analyze/arity.ts";
import { hasEffects } from "../../analyze/effects.ts";
import type { Assignment, Element, Expression } from "../../ast/index.ts";
import * as b from "../builders.ts";
import { elementParts, storeElement } from "../elements.ts";
import type { Emitter } from "../emitter.ts";
import { scalar } from "../expression.ts";
import { hasCell } from "../variables.ts";

const MOST_ELEMENTS = 8;

/** A slice as its elements, if it has a fixed number and its container can be named again for each. */
function elementsOf(e: Emitter, node: Expression): Expression[] {
  if (node.kind !== "Slice" || node.pairs) return [node];
  const { container, start } = node;
  const keys = flatten([node.keys]);
  const repeatable =
    container.kind === "Variable" || (container.reference.kind === "Variable" && !hasCell(e, container.reference));
  return repeatable && keys.length > 0 && keys.every(isSingle)
    ? keys.map((key) => ({ kind: "Element", container, key, start }))
    : [node];
}

function isElement(node: Expression): node is Element {
  return node.kind === "Element" && node.container.sigil !== "*";
}

/** `@a[$i, $j] = @a[$j, $i]` and its kin in void context, without lists or cells. */
export function elementAssignment(e: Emitter, node: Assignment): b.JsExpression | undefined {
  if (flatten([node.value]).length > MOST_ELEMENTS) return undefined;
  if (!e.facts.optimize || hasEffects(node.target) || hasEffects(node.value)) return undefined;
  const [targets, sources] = [node.target, node.value].map((side) =>
    flatten([side]).flatMap((item) => elementsOf(e, item)),
  );
  if (targets.length !== sources.length || targets.length < 2 || targets.length > MOST_ELEMENTS) return undefined;
  if (!targets.every(isElement) || !sources.every(isSingle)) return undefined;
  const steps: b.JsExpression[] = [];
  const values = sources.map((source) =>
    e.stable(e.typeOf(source) === "any" ? e.held("temporary", scalar(e, source)) : scalar(e, source), steps),
  );
  const places = targets.map((target) => {
    const parts = elementParts(e, target);
    return { ...parts, target: e.stable(parts.target, steps), key: e.stable(parts.key, steps) };
  });
  return b.sequence([...steps, ...places.map((parts, index) => storeElement(parts, values[index]))]);
}
