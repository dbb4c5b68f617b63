import { isHoisted } from "../../analyze/index.ts";
import type { CompoundAssignment } from "../../ast/index.ts";
import * as b from "../builders.ts";
import type { Emitter } from "../emitter.ts";

/** `$text .= ...` in a loop, where only one `$text` grows at a time. */
export function extension(
  e: Emitter,
  { operator, target }: CompoundAssignment,
  ...operands: (b.JsExpression | undefined)[]
): b.JsExpression | undefined {
  const variable = operator === "." && target.kind === "Variable" && target.binding && e.variable(target.binding);
  if (!variable || variable.boxed || (variable.captured && !isHoisted(variable))) return undefined;
  if (!e.jumpTargets.some(({ kind }) => kind === "loop")) return undefined;
  const growth = e.constant(variable, `${variable.binding.name}Growth`, () => b.construct(e.runtime("Growth")));
  return e.call("extend", growth, ...operands);
}
