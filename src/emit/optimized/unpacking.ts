import { isArguments, isOrdinaryGlob, isOrdinaryScalar, unpacks } from "../../analyze/arguments.ts";
import { flatten } from "../../analyze/arity.ts";
import { isNamed } from "../../ast/forms.ts";
import type { Assignment, Statement, Variable } from "../../ast/index.ts";
import * as b from "../builders.ts";
import { localCell, localGlob } from "../declarations.ts";
import type { Emitter } from "../emitter.ts";
import { list } from "../expression.ts";
import { lexical } from "../variables.ts";

/** `@_` can fetch an element and count it in one step. */
function countedArgument(value: b.JsExpression): b.JsExpression | undefined {
  if (value.type !== "CallExpression" || value.callee.type !== "MemberExpression") return undefined;
  const { object, property } = value.callee;
  const method =
    object.type === "Identifier" && object.name === "args" && property.type === "Identifier" && property.name;
  const [index] = value.arguments;
  if (method === "shift") return b.method(b.id("args"), "take");
  return method === "get" && index.type === "Literal" && Number.isInteger(index.value)
    ? b.method(b.id("args"), "copy", index)
    : undefined;
}

/** A value with a count for the new variable that it goes to. */
export function counted(e: Emitter, value: b.JsExpression): b.JsExpression {
  return value.type === "Literal" ? value : (countedArgument(value) ?? e.call("retain", value));
}

/** An argument goes straight into the cell of a `my` that a sub starts with, which nothing else has seen yet. */
export function unpackedInto(e: Emitter, node: Variable, value: b.JsExpression): b.JsExpression | undefined {
  const variable = node.binding && e.variable(node.binding);
  const isNew =
    e.facts.optimize && variable?.boxed && !variable.early && !variable.pinned && e.site === e.sub?.body?.statements[0];
  const argument = isNew && unpacks(e.site as Statement) ? countedArgument(value) : undefined;
  return argument && b.assign(b.member(lexical(e, node), "value"), argument);
}

/** `local ($x, *y) = ...` in void context, as one `local` after another. */
export function localScalars(e: Emitter, { target, value }: Assignment): b.JsExpression | undefined {
  const variables = target.kind === "Local" ? flatten([target.target]) : [];
  if (!e.facts.optimize || variables.length === 0 || value.kind === "Builtin" || e.computed.has(value))
    return undefined;
  // Perl localizes them all first, which shows only with a special variable or one that is named twice.
  const names = new Set(variables.map((node) => (node as Variable).name));
  if (!variables.every((node) => isOrdinaryScalar(node) || isOrdinaryGlob(node)) || names.size < variables.length)
    return undefined;
  // What is assigned to a glob may be a name.
  e.needs.everything ||= variables.some(isOrdinaryGlob);
  const steps: b.JsExpression[] = [];
  const values = isArguments(value) ? undefined : e.stable(list(e, [value]), steps);
  const valueAt = (index: b.JsExpression): b.JsExpression =>
    values ? b.index(values, index) : b.method(b.id("args"), "get", index);
  return b.sequence([
    ...steps,
    ...variables.map((node, index) =>
      isNamed(node, "*")
        ? e.call("assignGlob", localGlob(e, node), valueAt(b.literal(index)))
        : b.method(localCell(e, node, true), "set", valueAt(b.literal(index))),
    ),
  ]);
}
