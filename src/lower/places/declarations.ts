import { isArguments } from "../../analyze/arguments.ts";
import { flatten, isSingle } from "../../analyze/arity.ts";
import { isAggregate, isNamed, unwrap } from "../../ast/forms.ts";
import type { Declaration, Expression, Local, Named, Variable } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import { referent } from "../builtins/builtins.ts";
import type { Want } from "../destination.ts";
import { conditional } from "../expressions/conditions.ts";
import { expression, fromList, joinItems, scalar } from "../expressions/expression.ts";
import type { Lowering } from "../lowering.ts";
import { declareVariable, keeperOf } from "../scope.ts";
import { eachOfSlice, elementPlace } from "./elements.ts";
import { targetArray } from "./list-assignment.ts";
import { ASSIGN, cell } from "./place.ts";
import { globFor, lexical } from "./variables.ts";

/** Gives the scope the variables of a `my` or `state`. What it returns runs where the declaration stands. */
export function declare(l: Lowering, node: Declaration): ir.Expression[] {
  const variables = flatten([node.target]).map((item) => (item.kind === "Reference" ? item.operand : item));
  const attributes = node.attributes.filter((attribute) => attribute !== "shared");
  return variables.flatMap((variable) => {
    if (variable.kind !== "Variable") return [];

    if (variable.binding) declareVariable(l, variable.binding);
    const keeper = variable.binding && keeperOf(l, variable.binding);
    const steps = keeper ? [ir.method(keeper, "declare", lexical(l, variable))] : [];
    if (attributes.length === 0) return steps;
    const home = variable.binding?.class ? ir.literal(variable.binding.class) : undefined;
    return [...steps, ir.op("applyAttributes", referent(l, variable), ir.array(attributes.map(ir.literal)), home)];
  });
}

/** Whether it declares a variable that holds nothing yet. */
export function isFresh(l: Lowering, node: Expression): boolean {
  if (node.kind !== "Declaration" || node.declarator !== "my" || node.attributes.length > 0) return false;
  const binding = node.target.kind === "Variable" ? node.target.binding : undefined;
  if (binding === undefined) return true;
  const { early, pinned, lingers, redeclared } = l.factsOf(binding);
  return !(early || pinned || lingers || redeclared);
}

/** Compiling `our @name` gives the glob an array, which a built module must do for itself. */
function declareGlobal(l: Lowering, { name, sigil }: Variable): void {
  const glob = l.glob(name);
  if (l.options.standalone && (sigil === "@" || sigil === "%"))
    l.hoisted.push(ir.statement(ir.op("declareVariable", glob, ir.literal(sigil))));
}

export function declaration(l: Lowering, node: Declaration, want: Want): ir.Expression {
  const steps = declare(l, node);
  if (want === "void" && node.declarator === "our")
    for (const item of flatten([node.target])) if (item.kind === "Variable") declareGlobal(l, item);
  return ir.sequence([...steps, want === "void" ? ir.undefinedValue() : expression(l, node.target, want)]);
}

/** The glob of `local $name`, or of `local ${"name"}`. */
function localizedGlob(l: Lowering, node: Named): ir.Expression {
  if (node.kind === "Variable" || node.sigil === "*") return globFor(l, node);
  l.needs.everything = true;
  return ir.op("globToLocalize", expression(l, node.reference, "scalar"));
}

/** `*_`, whose array is a sub's `args`. */
export function isTopicGlob(node: Expression): boolean {
  return node.kind === "Variable" && node.sigil === "*" && node.name === "main::_";
}

export function localGlob(l: Lowering, node: Named): ir.Expression {
  l.scope.localizes();
  const localized = ir.op("localGlob", globFor(l, node));
  return isTopicGlob(node) ? ir.sequence([localContainer(l, { ...node, sigil: "@" }), localized]) : localized;
}

/** Localizes a scalar, an element or a glob, and gives its new cell. */
export function localCell(l: Lowering, node: Expression, assigning: boolean): ir.Expression {
  l.scope.localizes();
  const flag = assigning ? ir.literal(true) : undefined;
  if (isNamed(node, "*")) return ir.op("globCell", localGlob(l, node));
  if (isNamed(node, "$")) return ir.op("localScalar", localizedGlob(l, node), flag);
  if (node.kind === "Declaration") return ir.sequence([...declare(l, node), localCell(l, node.target, assigning)]);
  if (node.kind === "Conditional") return conditional(l, node, (branch) => localCell(l, unwrap(branch), assigning));
  // `local undef $x` undefines the variable for good.
  if (node.kind === "Builtin" && node.name === "undef") return scalar(l, node);
  if (node.kind === "Local")
    return ir.sequence([localCell(l, unwrap(node.target), false), localCell(l, unwrap(node.target), assigning)]);
  // Perl accepts any other lvalue, such as `local $#array` or `local pos`, and restores nothing.
  if (node.kind !== "Element") return cell(l, node, ASSIGN);
  const { container: target, key } = elementPlace(l, node);
  return ir.op("localElement", target, key, flag);
}

export function localContainer(l: Lowering, node: Named): ir.Expression {
  l.scope.localizes();
  if (isArguments(node))
    return ir.op("localArguments", ir.ARGUMENTS, ir.arrow(["local"], ir.assign(ir.ARGUMENTS, ir.id("local"))));
  return ir.op(node.sigil === "@" ? "localArray" : "localHash", localizedGlob(l, node));
}

/** Localizes everything in a list, and gives an array of the targets that a list assignment takes. */
export function localTargets(l: Lowering, target: Expression, assigning: boolean): ir.Expression {
  l.scope.localizes();
  return joinItems(
    flatten([target]),
    (node) => localCell(l, node, assigning),
    (node) => {
      if (node.kind === "Declaration") return localTargets(l, node.target, assigning);
      if (isAggregate(node)) return ir.array([localContainer(l, node)]);
      if (node.kind === "Local")
        return ir.sequence([localTargets(l, node.target, false), localTargets(l, node.target, assigning)]);
      return node.kind === "Slice" ? eachOfSlice(l, node, "localElement") : targetArray(l, [node]);
    },
  );
}

export function localValue(l: Lowering, node: Local, want: Want): ir.Expression {
  if (isSingle(node)) {
    const target = unwrap(node.target);
    if (isNamed(target, "*")) return want === "void" ? localGlob(l, target) : ir.op("globValue", localGlob(l, target));
    const skips = target.kind === "Builtin" && target.name === "undef";
    return want === "void" || skips ? localCell(l, target, false) : ir.method(localCell(l, target, false), "get");
  }
  const targets = localTargets(l, node.target, false);
  if (want === "void") return targets;
  return fromList(
    l,
    ir.op("valuesIn", ir.op("aliasesOfTargets", targets)),
    want,
    isAggregate(node.target) ? "count" : "last",
  );
}

/** Runs the assignment of a `state` variable the first time only. */
export function onlyOnce(l: Lowering, variable: Variable, initialize: ir.Expression): ir.Expression {
  const flag = l.names.take(`${variable.name}Ready`);
  l.instance.push(ir.declare("let", flag, ir.literal(false)));
  return ir.logical(ir.id(flag), "||", ir.sequence([ir.assign(ir.id(flag), ir.literal(true)), initialize]));
}
