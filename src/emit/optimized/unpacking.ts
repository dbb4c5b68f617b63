import { isArguments } from "../../analyze/arguments.ts";
import { flatten } from "../../analyze/arity.ts";
import type { Assignment } from "../../ast/index.ts";
import * as b from "../builders.ts";
import { localCell } from "../declarations.ts";
import type { Emitter } from "../emitter.ts";
import { list } from "../expression.ts";

/** A value with a count for the new variable that it goes to. `@_` fetches and counts in one step. */
export function counted(e: Emitter, value: b.JsExpression): b.JsExpression {
  if (value.type === "Literal") return value;
  if (value.type === "CallExpression" && value.callee.type === "MemberExpression") {
    const { object, property } = value.callee;
    const method =
      object.type === "Identifier" && object.name === "args" && property.type === "Identifier" && property.name;
    const [index] = value.arguments;
    if (method === "shift") return b.method(b.id("args"), "take");
    if (method === "get" && index.type === "Literal" && Number.isInteger(index.value))
      return b.method(b.id("args"), "copy", index);
  }
  return e.call("retain", value);
}

/** `local ($x, $y) = ...` in void context, as one `local` after another. */
export function localScalars(e: Emitter, { target, value }: Assignment): b.JsExpression | undefined {
  const variables = target.kind === "Local" ? flatten([target.target]) : [];
  if (!e.facts.optimize || variables.length === 0 || value.kind === "Builtin" || e.computed.has(value))
    return undefined;
  // Perl localizes them all first, which shows only with a special variable or one that is named twice.
  const names = variables.map((node) => (node.kind === "Variable" && node.sigil === "$" ? node.name : ""));
  if (!names.every((name) => /::(?:_$|[a-z_]\w*$)/i.test(name)) || new Set(names).size < names.length) return undefined;
  const steps: b.JsExpression[] = [];
  const values = isArguments(value) ? undefined : e.stable(list(e, [value]), steps);
  const valueAt = (index: b.JsExpression): b.JsExpression =>
    values ? b.index(values, index) : b.method(b.id("args"), "get", index);
  return b.sequence([
    ...steps,
    ...variables.map((node, index) => b.method(localCell(e, node, true), "set", valueAt(b.literal(index)))),
  ]);
}
