import { isArguments } from "../analyze/arguments.ts";
import { flatten, isSingle } from "../analyze/arity.ts";
import { isAggregate, isNamed, unwrap } from "../ast/forms.ts";
import type { Declaration, Expression, Local, Named, Variable } from "../ast/index.ts";
import * as b from "./builders.ts";
import { positionHolder, referent } from "./builtins.ts";
import { conditional } from "./conditions.ts";
import type { Want } from "./destination.ts";
import { eachOfSlice, elementParts } from "./elements.ts";
import type { Emitter } from "./emitter.ts";
import { expression, fromList, joinItems } from "./expression.ts";
import { declareVariable, keeperOf } from "./scope.ts";
import { globFor, lexical } from "./variables.ts";

/** Gives the scope the variables of a `my` or `state`. What it returns runs where the declaration stands. */
export function declare(e: Emitter, node: Declaration): b.JsExpression[] {
  const variables = flatten([node.target]).map((item) => (item.kind === "Reference" ? item.operand : item));
  const attributes = node.attributes.filter((attribute) => attribute !== "shared");
  return variables.flatMap((variable) => {
    if (variable.kind !== "Variable") return [];

    if (variable.binding) declareVariable(e, variable.binding);
    const keeper = variable.binding && keeperOf(e, variable.binding);
    const steps = keeper ? [b.method(keeper, "declare", lexical(e, variable))] : [];
    if (attributes.length === 0) return steps;
    const home = variable.binding?.class ? b.literal(variable.binding.class) : undefined;
    return [...steps, e.call("applyAttributes", referent(e, variable), b.array(attributes.map(b.literal)), home)];
  });
}

export function declaration(e: Emitter, node: Declaration, want: Want): b.JsExpression {
  const steps = declare(e, node);
  if (want === "void" && node.declarator === "our")
    for (const item of flatten([node.target])) if (item.kind === "Variable") e.glob(item.name);
  return b.sequence([...steps, want === "void" ? b.undefinedValue() : expression(e, node.target, want)]);
}

/** The glob of `local $name`, or of `local ${"name"}`. */
function localizedGlob(e: Emitter, node: Named): b.JsExpression {
  if (node.kind === "Variable" || node.sigil === "*") return globFor(e, node);
  e.needs.everything = true;
  return e.call("globToLocalize", expression(e, node.reference, "scalar"));
}

/** `*_`, whose array is a sub's `args`. */
export function isTopicGlob(node: Expression): boolean {
  return node.kind === "Variable" && node.sigil === "*" && node.name === "main::_";
}

export function localGlob(e: Emitter, node: Named): b.JsExpression {
  e.scope.localizes();
  const localized = e.call("localGlob", globFor(e, node));
  return isTopicGlob(node) ? b.sequence([localContainer(e, { ...node, sigil: "@" }), localized]) : localized;
}

/** Localizes a scalar, an element or a glob, and gives its new cell. */
export function localCell(e: Emitter, node: Expression, assigning: boolean): b.JsExpression {
  e.scope.localizes();
  const flag = assigning ? b.literal(true) : undefined;
  if (isNamed(node, "*")) return e.call("globCell", localGlob(e, node));
  if (isNamed(node, "$")) return e.call("localScalar", localizedGlob(e, node), flag);
  if (node.kind === "Declaration") return b.sequence([...declare(e, node), localCell(e, node.target, assigning)]);
  if (node.kind === "Conditional") return conditional(e, node, (branch) => localCell(e, unwrap(branch), assigning));
  if (node.kind === "Builtin" && node.name === "undef") return b.undefinedValue();
  if (node.kind === "Builtin" && node.name === "pos")
    return e.call("localCell", e.call("posCell", positionHolder(e, node.arguments[0])));
  // Perl accepts `local $#array`, and restores nothing.
  if (node.kind === "LastIndex")
    return node.array.kind === "Variable"
      ? e.call("lastIndexCell", referent(e, node.array))
      : e.fail("Can't localize through a reference");
  if (node.kind !== "Element") return e.fail("Can't localize this kind of expression");
  const { target, key } = elementParts(e, node);
  return e.call("localElement", target, key, flag);
}

export function localContainer(e: Emitter, node: Named): b.JsExpression {
  e.scope.localizes();
  if (isArguments(node))
    return e.call("localArguments", b.id("args"), b.arrow(["local"], b.assign(b.id("args"), b.id("local"))));
  return e.call(node.sigil === "@" ? "localArray" : "localHash", localizedGlob(e, node));
}

/** Localizes everything in a list, and gives an array of the targets that a list assignment takes. */
export function localTargets(e: Emitter, target: Expression, assigning: boolean): b.JsExpression {
  e.scope.localizes();
  return joinItems(
    e,
    flatten([target]),
    (node) => localCell(e, node, assigning),
    (node) => {
      if (node.kind === "Declaration") return localTargets(e, node.target, assigning);
      if (isAggregate(node)) return b.array([localContainer(e, node)]);
      return node.kind === "Slice"
        ? eachOfSlice(e, node, "localElement")
        : e.fail("Can't localize this kind of expression");
    },
  );
}

export function localValue(e: Emitter, node: Local, want: Want): b.JsExpression {
  if (isSingle(node)) {
    const target = unwrap(node.target);
    if (isNamed(target, "*")) return want === "void" ? localGlob(e, target) : e.call("globValue", localGlob(e, target));
    const skips = target.kind === "Builtin" && target.name === "undef";
    return want === "void" || skips ? localCell(e, target, false) : b.method(localCell(e, target, false), "get");
  }
  const targets = localTargets(e, node.target, false);
  if (want === "void") return targets;
  return fromList(
    e,
    e.call("valuesIn", e.call("aliasesOfTargets", targets)),
    want,
    isAggregate(node.target) ? "count" : "last",
  );
}

/** Runs the assignment of a `state` variable the first time only. */
export function onlyOnce(e: Emitter, variable: Variable, initialize: b.JsExpression): b.JsExpression {
  const flag = e.names.take(`${variable.name}Ready`);
  e.instance.push(b.declare("let", flag, b.literal(false)));
  return b.logical(b.id(flag), "||", b.sequence([b.assign(b.id(flag), b.literal(true)), initialize]));
}
