import { HINT_INTEGER } from "../../../runtime/values/site.ts";
import { criteriaOf } from "../../analyze/sort-keys.ts";
import { parametersOf } from "../../analyze/topics.ts";
import type { Block, Sort } from "../../ast/index.ts";
import { soleExpression } from "../blocks.ts";
import * as b from "../builders.ts";
import type { Emitter } from "../emitter.ts";
import { namedOperands } from "../operand-names.ts";
import { functionOf } from "./parameters.ts";

/** The criteria for `sortByKeys`, if the comparator can be taken apart. */
export function sortKeys(e: Emitter, node: Sort, comparator: Block): b.JsExpression | undefined {
  const parameters = parametersOf(node);
  const only = soleExpression(e, comparator);
  if (!only || e.hasHint(HINT_INTEGER) || parameters.some((parameter) => e.variable(parameter).boxed)) return undefined;
  const criteria = criteriaOf(only, parameters)?.map(({ comparison, parameter }) => {
    let notes: b.JsExpression | undefined;
    const key = functionOf(e, [parameter], () => {
      const operands = namedOperands(e, [comparison.left, comparison.right]);
      notes = operands.notes;
      return [b.returns(operands.values[0])];
    });
    const flag = (holds: boolean): b.JsExpression | undefined => (holds ? b.literal(true) : undefined);
    return b.object({
      key,
      numeric: flag(comparison.operator === "<=>"),
      descending: flag(parameter === parameters[1]),
      notes,
    });
  });
  return criteria && b.array(criteria);
}
