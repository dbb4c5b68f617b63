import { isNamed } from "../../ast/forms.ts";
import type { Expression, Reference } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import { conditional } from "../expressions/conditions.ts";
import { scalar } from "../expressions/expression.ts";
import type { Lowering } from "../lowering.ts";
import { declare, localCell, localContainer, localTargets } from "./declarations.ts";
import { eachOfSlice, elementPlace } from "./elements.ts";
import { container, globFor, lexical } from "./variables.ts";

/** Makes `target` another name for what `reference` points to. */
export function rebind(l: Lowering, target: Expression, reference: ir.Expression): ir.Expression {
  switch (target.kind) {
    case "Declaration":
      return ir.sequence([...declare(l, target), rebind(l, target.target, reference)]);
    case "Local": {
      const inner = target.target;
      const saved =
        inner.kind === "Variable" && inner.sigil !== "$" ? localContainer(l, inner) : localCell(l, inner, true);
      return ir.sequence([saved, rebind(l, inner, reference)]);
    }
    case "Element": {
      const parts = elementPlace(l, target);
      return ir.method(parts.container, "bind", parts.key, ir.op("aliasedBy", reference, ir.literal("$")));
    }
    case "Variable": {
      const sigil = ir.literal(target.sigil);
      if (!target.binding) return ir.op("aliasSlot", globFor(l, target), reference, sigil);
      return ir.assign(lexical(l, target), ir.op("replace", ir.op("aliasedBy", reference, sigil), lexical(l, target)));
    }
    case "Call":
      return rebind(l, target.callee, reference);
    default:
      return l.fail("Experimental aliasing via reference is not supported for this kind of target");
  }
}

/** The operand of a `\` that is assigned to, as an array of targets. An array that is `alone` in parentheses stands for its elements. */
export function aliasTargets(l: Lowering, node: Expression, alone = false): ir.Expression {
  switch (node.kind) {
    case "List":
      return ir.array(node.items.map((item) => ir.spread(aliasTargets(l, item, node.items.length === 1))));
    case "Conditional":
      return conditional(l, node, (branch) => aliasTargets(l, branch));
    case "Declaration":
      return ir.sequence([...declare(l, node), aliasTargets(l, node.target, alone)]);
    case "Local":
      return ir.sequence([localTargets(l, node.target, true), aliasTargets(l, node.target)]);
    case "Slice":
      return eachOfSlice(l, node, "elementTarget");
    case "Element": {
      const { container: target, key } = elementPlace(l, node);
      return ir.array([ir.op("elementTarget", target, key)]);
    }
    default:
      if (alone && isNamed(node, "@")) return ir.array([ir.op("elementsTarget", container(l, node, "change"))]);
      return ir.array([ir.op("aliasTarget", ir.arrow(["value"], rebind(l, node, ir.id("value"))))]);
  }
}

/** `\$x = \$y` */
export function aliasAssignment(l: Lowering, target: Reference, value: Expression): ir.Expression {
  const steps: ir.Expression[] = [];
  const reference = l.stable(scalar(l, value), steps);
  return ir.sequence([...steps, rebind(l, target.operand, reference), reference]);
}
