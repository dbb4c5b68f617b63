import { isNumeral } from "../../runtime/values/numerals.ts";
import { HINT_INTEGER } from "../../runtime/values/site.ts";
import type { VariableFacts } from "../analyze/index.ts";
import type { Binary, BinaryOperator, Expression } from "../ast/index.ts";
import * as b from "./builders.ts";
import type { Emitter } from "./emitter.ts";
import { place } from "./places.ts";
import { lexical } from "./variables.ts";

const DESCRIPTIONS: Partial<Record<BinaryOperator, string>> = {
  "+": "addition (+)",
  "-": "subtraction (-)",
  "*": "multiplication (*)",
  "/": "division (/)",
  "%": "modulus (%)",
  "==": "numeric eq (==)",
  "!=": "numeric ne (!=)",
  "<": "numeric lt (<)",
  ">": "numeric gt (>)",
  "<=": "numeric le (<=)",
  ">=": "numeric ge (>=)",
};

const known = new WeakMap<VariableFacts, boolean>();

/** `++` and the bit operators look for the mark, and a string that has it is not warned of a second time. */
function needsMark(variable: VariableFacts): boolean {
  const { sources, watchesNumericUse } = variable;
  const shows = (source: Expression | string): boolean => {
    if (typeof source === "string") return false;
    if (source.kind === "String") return watchesNumericUse || !isNumeral(source.value);
    return watchesNumericUse && source.kind === "Interpolation";
  };
  if (!known.has(variable)) known.set(variable, sources.some(shows));
  return known.get(variable) as boolean;
}

/** Arithmetic on a variable that holds a string marks it as a number, where that can show. Perl starts on the right. */
export function markNumericUse(e: Emitter, { operator, left, right }: Binary): b.JsExpression[] {
  const description = e.hasHint(HINT_INTEGER) ? undefined : DESCRIPTIONS[operator];
  if (!description) return [];
  return [right, left].flatMap((operand) => {
    if (operand.kind !== "Variable" || !operand.binding || !needsMark(e.variable(operand.binding))) return [];
    if (e.variable(operand.binding).boxed) return [e.call("numifyCell", lexical(e, operand), b.literal(description))];
    const { get, set } = place(e, operand);
    return [set(e.call("numified", get(), b.literal(description)))];
  });
}
