import { HINT_INTEGER } from "../../../runtime/values/site.ts";
import { hasEffects } from "../../analyze/effects.ts";
import { unwrap } from "../../ast/forms.ts";
import type { CompoundAssignment, Increment } from "../../ast/index.ts";
import type * as b from "../builders.ts";
import type { Want } from "../destination.ts";
import { elementParts } from "../elements.ts";
import type { Emitter } from "../emitter.ts";
import { constantKey } from "../literals.ts";
import { namedOperands } from "../operand-names.ts";

/** `$hash{$key}++`, and in void context `++$hash{$key}` and `$hash{$key} += ...`. */
export function tally(e: Emitter, node: Increment | CompoundAssignment, want: Want): b.JsExpression | undefined {
  const element = unwrap(node.target);
  if (want !== "void" && (node.kind !== "Increment" || node.prefix)) return undefined;
  if (!e.facts.optimize || element.kind !== "Element" || element.container.sigil !== "%") return undefined;
  if (constantKey(element.key) !== undefined || e.hasHint(HINT_INTEGER)) return undefined;
  if (node.kind === "Increment" ? node.operator !== "++" : node.operator !== "+" || hasEffects(node.value))
    return undefined;
  const { target, key } = elementParts(e, element);
  if (node.kind === "Increment") return e.call(want === "void" ? "incrementAt" : "postIncrementAt", target, key);
  const { values, notes } = namedOperands(e, [node.value], node.target);
  return e.call("addAt", target, key, values[0], notes);
}
