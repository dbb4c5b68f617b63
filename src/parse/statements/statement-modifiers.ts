/** `EXPR if ...`, `EXPR for ...` and their kin. */

import type { Expression, Located, Statement } from "../../ast/index.ts";
import { checkLogicalOperands, loopCondition, negatedCondition, whenCondition } from "../checks/conditions.ts";
import { checkVoidExpression } from "../checks/void-context.ts";
import { blockOf, topic } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { warnUntilStable } from "../reports/diagnostics.ts";
import { warnings } from "../reports/messages.ts";

export const MODIFIERS = new Set(["if", "unless", "while", "until", "for", "foreach", "when"]);

export function modified(
  parser: Parser,
  place: Located,
  body: Expression,
  modifier: string,
  operand: Expression,
): Statement {
  const { start } = place;
  if (/^(?:for|until|while)/.test(modifier) && operand.kind !== "Number") checkVoidExpression(parser, body, place);
  switch (modifier) {
    case "if":
    case "unless": {
      const operator = modifier === "if" ? "&&" : "||";
      checkLogicalOperands(parser, operator, operand, body);
      return {
        kind: "ExpressionStatement",
        ...place,
        expression: { kind: "Logical", start, operator, left: operand, right: body },
      };
    }
    case "while":
      return { kind: "ModifierLoop", ...place, test: loopCondition(parser, operand), body };
    case "until":
      return { kind: "ModifierLoop", ...place, test: negatedCondition(parser, operand), body };
    case "when":
      warnUntilStable(parser, warnings.experimentalSwitch("when"));
      return {
        kind: "When",
        ...place,
        test: whenCondition(operand),
        body: Object.assign(blockOf(place, body), { modified: true }),
      };
    default:
      return {
        kind: "Foreach",
        ...place,
        variables: [topic(start)],
        byReference: false,
        list: operand,
        body: Object.assign(blockOf(place, body), { modified: true }),
        continuation: undefined,
      };
  }
}
