import { flatten, isListTarget } from "../analyze/arity.ts";
import type { Assignment, Expression } from "../ast/index.ts";
import * as b from "./builders.ts";
import { declare, localCell, localContainer } from "./declarations.ts";
import type { Want } from "./destination.ts";
import { elementParts } from "./elements.ts";
import type { Emitter } from "./emitter.ts";
import { fromList, list, scalar } from "./expression.ts";
import { place } from "./places.ts";
import { container, globFor, lexical } from "./variables.ts";

/** Makes `target` another name for what `reference` points to. */
export function rebind(e: Emitter, target: Expression, reference: b.JsExpression): b.JsExpression {
  switch (target.kind) {
    case "Declaration":
      return b.sequence([...declare(e, target), rebind(e, target.target, reference)]);
    case "Local": {
      const inner = target.target;
      const saved =
        inner.kind === "Variable" && inner.sigil !== "$" ? localContainer(e, inner) : localCell(e, inner, true);
      return b.sequence([saved, rebind(e, inner, reference)]);
    }
    case "Element": {
      const parts = elementParts(e, target);
      return b.method(parts.target, "bind", parts.key, e.call("aliasedBy", reference, b.literal("$")));
    }
    case "Variable": {
      const sigil = b.literal(target.sigil);
      if (!target.binding) return e.call("aliasSlot", globFor(e, target), reference, sigil);
      return b.assign(lexical(e, target), e.call("replace", e.call("aliasedBy", reference, sigil), lexical(e, target)));
    }
    case "Call":
      return rebind(e, target.callee, reference);
    default:
      return e.fail("Experimental aliasing via reference is not supported for this kind of target");
  }
}

/** `\$x = \$y`, `\(@a) = ...`, `(\$x, \@y) = ...` */
export function aliasAssignment(e: Emitter, node: Assignment, want: Want): b.JsExpression {
  const steps: b.JsExpression[] = [];
  if (node.target.kind === "Reference" && !isListTarget(node.target)) {
    const reference = e.stable(scalar(e, node.value), steps);
    return b.sequence([...steps, rebind(e, node.target.operand, reference), reference]);
  }
  const values = e.stable(e.call("keep", list(e, [node.value])), steps);
  let next = 0;
  for (const item of flatten([node.target])) {
    let operand = item.kind === "Reference" ? item.operand : undefined;
    if (operand?.kind === "Declaration" && operand.target.kind === "List") {
      steps.push(...declare(e, operand));
      operand = operand.target;
    }
    const only = operand?.kind === "List" && operand.items.length === 1 ? operand.items[0] : undefined;
    if (only?.kind === "Variable" && only.sigil === "@")
      steps.push(e.call("aliasElements", container(e, only, true), b.method(values, "slice", b.literal(next))));
    else if (operand)
      for (const target of flatten([operand])) steps.push(rebind(e, target, b.index(values, b.literal(next++))));
    else {
      const plain = place(e, item, true);
      steps.push(...plain.steps, plain.set(b.index(values, b.literal(next++))));
    }
  }
  return b.sequence([...steps, fromList(e, values, want, "count")]);
}
