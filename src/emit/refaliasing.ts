import { isNamed } from "../ast/forms.ts";
import type { Expression, Reference } from "../ast/index.ts";
import * as b from "./builders.ts";
import { conditional } from "./conditions.ts";
import { declare, localCell, localContainer, localTargets } from "./declarations.ts";
import { eachOfSlice, elementParts } from "./elements.ts";
import type { Emitter } from "./emitter.ts";
import { scalar } from "./expression.ts";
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

/** The operand of a `\` that is assigned to, as an array of targets. An array that is `alone` in parentheses stands for its elements. */
export function aliasTargets(e: Emitter, node: Expression, alone = false): b.JsExpression {
  switch (node.kind) {
    case "List":
      return b.array(node.items.map((item) => b.spread(aliasTargets(e, item, node.items.length === 1))));
    case "Conditional":
      return conditional(e, node, (branch) => aliasTargets(e, branch));
    case "Declaration":
      return b.sequence([...declare(e, node), aliasTargets(e, node.target, alone)]);
    case "Local":
      return b.sequence([localTargets(e, node.target, true), aliasTargets(e, node.target)]);
    case "Slice":
      return eachOfSlice(e, node, "elementTarget");
    case "Element": {
      const { target, key } = elementParts(e, node);
      return b.array([e.call("elementTarget", target, key)]);
    }
    default:
      if (alone && isNamed(node, "@")) return b.array([e.call("elementsTarget", container(e, node, true))]);
      return b.array([e.call("aliasTarget", b.arrow(["value"], rebind(e, node, b.id("value"))))]);
  }
}

/** `\$x = \$y` */
export function aliasAssignment(e: Emitter, target: Reference, value: Expression): b.JsExpression {
  const steps: b.JsExpression[] = [];
  const reference = e.stable(scalar(e, value), steps);
  return b.sequence([...steps, rebind(e, target.operand, reference), reference]);
}
