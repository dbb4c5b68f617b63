import { hasEffects } from "../analyze/effects.ts";
import { seesExtent } from "../analyze/extents.ts";
import { isAggregate, isListTarget, isLiteral, isNamed, unwrap } from "../ast/forms.ts";
import type { Assignment, CompoundAssignment, Expression, Increment, Variable } from "../ast/index.ts";
import { cell } from "./aliases.ts";
import * as b from "./builders.ts";
import { passesTest } from "./conditions.ts";
import { storedValue } from "./constructors.ts";
import { declare, localCell, onlyOnce } from "./declarations.ts";
import type { Want } from "./destination.ts";
import type { Emitter } from "./emitter.ts";
import { expression, scalar } from "./expression.ts";
import { listAssignment } from "./list-assignment.ts";
import { namedOperands } from "./operand-names.ts";
import { applyOperator } from "./operators.ts";
import { extension } from "./optimized/appending.ts";
import { numberOperation } from "./optimized/numbers.ts";
import { tally } from "./optimized/tallies.ts";
import { cellPlace, type Place, place } from "./places.ts";
import { aliasAssignment } from "./refaliasing.ts";
import { mayBeBuffer, stringAssignment } from "./strings.ts";
import { container, globFor, hasCell } from "./variables.ts";

/** Perl evaluates the right side first. That can be seen only if one side has effects and the other is not fixed. */
function needsValueFirst(target: Expression, value: Expression): boolean {
  const variable = target.kind === "Declaration" ? target.target : target;
  if (isLiteral(value) || (variable.kind === "Variable" && (variable.binding || !hasEffects(value)))) return false;
  return (
    hasEffects(value) ||
    hasEffects(target) ||
    ((target.kind === "Element" ? target.container : target).kind === "Dereference" && value.kind !== "Variable")
  );
}

function scalarAssignment(e: Emitter, node: Assignment): b.JsExpression {
  const target = unwrap(node.target);
  // Perl does nothing to assign a variable to itself, so even a constant allows it.
  if (
    target.kind === "Variable" &&
    target.binding &&
    node.value.kind === "Variable" &&
    node.value.binding === target.binding &&
    hasCell(e, target)
  )
    return e.call("assignToItself", cell(e, target));
  const steps: b.JsExpression[] = [];
  const computed = storedValue(e, node.value);
  const value = needsValueFirst(target, node.value) ? e.stable(computed, steps) : computed;
  const localized = target.kind === "Local" ? unwrap(target.target) : undefined;
  const named = localized ?? target;
  if (isNamed(named, "*")) {
    // What is assigned may be a name.
    e.needs.everything ||= e.typeOf(node.value) !== "any";
    const glob = e.stable(globFor(e, named), steps);
    if (localized) e.scope.localizes();
    const isTopic = named.kind === "Variable" && named.name === "main::_";
    const held = isTopic ? e.stable(value, steps) : value;
    steps.push(e.call(localized ? "assignLocalGlob" : "assignGlob", glob, held));
    if (isTopic) {
      const install = b.arrow(["value"], b.assign(b.id("args"), b.id("value")));
      steps.push(e.call("followArguments", held, b.id("args"), install, b.literal(localized !== undefined)));
    }
    return b.sequence([...steps, glob]);
  }
  if (localized) return b.sequence([...steps, b.method(localCell(e, localized, true), "set", value)]);
  const { steps: reach, set } = place(e, target, true);
  return b.sequence([...steps, ...reach, set(value)]);
}

/** The value of an assignment is its variable's, which a tied or special one may make other than what was assigned. */
function isReadBack(e: Emitter, { target }: Assignment | CompoundAssignment, want: Want): boolean {
  return want !== "void" && target.kind === "Variable" && target.sigil === "$" && hasCell(e, target);
}

function isGlobTarget(target: Expression): boolean {
  return isNamed(unwrap(target.kind === "Local" ? target.target : target), "*");
}

export function assignment(e: Emitter, node: Assignment, want: Want): b.JsExpression {
  const { target } = node;
  if (target.kind === "Declaration" && target.declarator === "state" && target.target.kind === "Variable") {
    const initialize = assignment(e, { ...node, target: target.target }, "void");
    return b.sequence([
      ...declare(e, target),
      onlyOnce(e, target.target, initialize),
      expression(e, target.target, want),
    ]);
  }
  if (isListTarget(target)) return listAssignment(e, node, want);
  if (target.kind === "Reference") return aliasAssignment(e, target, node.value);
  if (isReadBack(e, node, want)) return b.method(assignedCell(e, node, false) as b.JsExpression, "get");
  const assigned = (want === "void" ? stringAssignment(e, node) : undefined) ?? scalarAssignment(e, node);
  return isGlobTarget(target) && want !== "void" ? e.call("globValue", assigned) : assigned;
}

function logicalAssignment(
  e: Emitter,
  node: CompoundAssignment,
  { steps, get, set }: Place,
  want: Want,
): b.JsExpression {
  const old = want === "void" ? get() : e.stable(get(), steps);
  const assigned = set(storedValue(e, node.value));
  if (node.operator === "//") return b.sequence([...steps, b.logical(old, "??", assigned)]);
  const keeps = passesTest(e, node.operator as "&&" | "||", old);
  return b.sequence([
    ...steps,
    want === "void" ? b.logical(keeps, "||", assigned) : b.conditional(keeps, old, assigned),
  ]);
}

function operateOn(e: Emitter, node: CompoundAssignment, target: Place, want: Want): b.JsExpression {
  const { operator } = node;
  if (operator === "&&" || operator === "||" || operator === "//") return logicalAssignment(e, node, target, want);
  const { values, notes } = namedOperands(e, [node.value], node.target);
  const value = hasEffects(node.value) ? e.stable(values[0], target.steps) : values[0];
  const old = target.get();
  const result =
    numberOperation(e, { operator, left: node.target, right: node.value }, old, value) ??
    extension(e, node, old, value, notes) ??
    applyOperator(e, operator, old, value, notes);
  return b.sequence([...target.steps, target.set(result)]);
}

function isSameVariable(first: Expression, second: Expression): boolean {
  return first.kind === "Variable" && second.kind === "Variable" && first.name === second.name;
}

export function compoundAssignment(e: Emitter, node: CompoundAssignment, want: Want): b.JsExpression {
  if (!/^(&&|\|\||\/\/)$/.test(node.operator) && isReadBack(e, node, want))
    return b.method(assignedCell(e, node, false) as b.JsExpression, "get");
  const target = unwrap(node.target);
  if (isAggregate(target) && node.operator === "x") {
    const steps: b.JsExpression[] = [];
    const array = e.stable(container(e, target, true), steps);
    steps.push(b.method(array, "assign", e.call("repeatList", b.method(array, "values"), scalar(e, node.value))));
    return b.sequence([...steps, b.method(array, want === "list" ? "values" : "size")]);
  }
  if (node.operator === "." && want === "void" && mayBeBuffer(e, target) && !isSameVariable(target, node.value)) {
    const { values, notes } = namedOperands(e, [node.value], target);
    return e.call("append", cell(e, target), values[0], notes);
  }
  // An element comes to exist before the right side runs, and even where `&&=` then leaves it undefined.
  if (target.kind === "Element" && (node.operator === "&&" || seesExtent(node.value, target.container)))
    return operateOn(e, node, cellPlace(e, cell(e, target, "assigned")), want);
  return tally(e, node, want) ?? operateOn(e, node, place(e, target), want);
}

function stepOn(e: Emitter, node: Increment, { steps, get, set }: Place, want: Want): b.JsExpression {
  const step = node.operator === "++" ? "increment" : "decrement";
  if (node.prefix || want === "void") return b.sequence([...steps, set(e.call(step, get()))]);
  const type = e.typeOf(node.target);
  const old = e.stable(type === "any" ? e.held("temporary", get()) : get(), steps);
  const result = node.operator === "++" && type !== "number" ? b.logical(old, "??", b.literal(0)) : old;
  return b.sequence([...steps, set(e.call(step, old)), result]);
}

export function increment(e: Emitter, node: Increment, want: Want): b.JsExpression {
  return tally(e, node, want) ?? stepOn(e, node, place(e, node.target), want);
}

/** An assignment as an lvalue: `($copy = $text) =~ s/a/b/`. Undefined where only its value can be had, or need be. */
export function assignedCell(
  e: Emitter,
  node: Assignment | CompoundAssignment | Increment,
  passing: boolean,
): b.JsExpression | undefined {
  const target = unwrap(node.target);
  const variable = (target.kind === "Declaration" ? target.target : target) as Variable;
  if (node.kind === "Increment" ? !node.prefix : isListTarget(node.kind === "Assignment" ? node.target : target))
    return undefined;
  if (target.kind === "Reference" || isGlobTarget(target)) return undefined;
  if (passing && (node.kind !== "Assignment" || (variable.kind === "Variable" && !hasCell(e, variable))))
    return undefined;
  if (variable.kind === "Variable") return b.sequence([expression(e, node, "void"), cell(e, variable)]);
  const steps: b.JsExpression[] = [];
  if (node.kind === "Assignment") {
    const value = e.stable(scalar(e, node.value), steps);
    const held = e.stable(cell(e, target, "assigned"), steps);
    return b.sequence([...steps, b.method(held, "set", value), held]);
  }
  const held = e.stable(cell(e, target, "assigned"), steps);
  const through: Place = { steps, get: () => b.method(held, "get"), set: (value) => b.method(held, "set", value) };
  return b.sequence([
    node.kind === "Increment" ? stepOn(e, node, through, "void") : operateOn(e, node, through, "void"),
    held,
  ]);
}
