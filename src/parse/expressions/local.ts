import type { Expression } from "../../ast/index.ts";
import { checkLocalizable } from "../checks/lvalues.ts";
import { list, reference } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { allowDeclaredReference, checkMissingParentheses } from "./declarations.ts";
import { parseExpression } from "./expressions.ts";
import { Precedence } from "./operators.ts";

export function parseLocal(parser: Parser, start: number): Expression {
  const target = parseExpression(parser, Precedence.shift);
  if (target.kind === "Variable") checkMissingParentheses(parser, "local");
  if (holdsReference(target)) allowDeclaredReference(parser);
  return localized(parser, start, target);
}

function holdsReference(node: Expression): boolean {
  return node.kind === "Reference" || (node.kind === "List" && node.items.some(holdsReference));
}

/** `local (\$a, $b)` is `(\local $a, local $b)`. */
function localized(parser: Parser, start: number, target: Expression, referenced = false): Expression {
  if (target.kind === "Reference") return reference(localized(parser, start, target.operand, true));
  if (target.kind === "List" && (referenced || holdsReference(target))) {
    return list(
      start,
      target.items.map((item) => localized(parser, start, item)),
      true,
    );
  }
  checkLocalizable(parser, target);
  return { kind: "Local", start, target };
}
