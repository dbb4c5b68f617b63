import { isArguments } from "../analyze/arguments.ts";
import { flatten, isSingle, skipsValues } from "../analyze/arity.ts";
import { hasEffects } from "../analyze/effects.ts";
import { contains } from "../analyze/walk.ts";
import { isAggregate, isNamed } from "../ast/forms.ts";
import type { Assignment, Expression } from "../ast/index.ts";
import { aliases, cell, item } from "./aliases.ts";
import * as b from "./builders.ts";
import { callForAliases } from "./calls.ts";
import { conditional } from "./conditions.ts";
import { declare, localTargets } from "./declarations.ts";
import type { Want } from "./destination.ts";
import type { Emitter } from "./emitter.ts";
import { byContext, joinItems, list } from "./expression.ts";
import { namedPairs, namedSubscript } from "./operand-names.ts";
import { recycleWithScope } from "./optimized/recycling.ts";
import { elementAssignment } from "./optimized/swaps.ts";
import { localScalars } from "./optimized/unpacking.ts";
import { splitInto } from "./patterns.ts";
import { place, storeInLet } from "./places.ts";
import { aliasTargets } from "./refaliasing.ts";
import { container, hasCell } from "./variables.ts";

function isSkip(node: Expression): boolean {
  return node.kind === "Builtin" && node.name === "undef" && node.arguments.length === 0;
}

/** An array of what the runtime's `assignList` assigns to. */
function targetArray(e: Emitter, items: Expression[]): b.JsExpression {
  const one = (node: Expression): b.JsExpression => {
    if (node.kind === "Local") return b.index(localTargets(e, node.target, true), b.literal(0));
    return isSkip(node) ? b.undefinedValue() : cell(e, node, "assigned");
  };
  return joinItems(e, flatten(items), one, (node) => {
    if (isAggregate(node)) return b.array([container(e, node, true)]);
    if (node.kind === "Reference") return aliasTargets(e, node.operand);
    if (node.kind === "Declaration") return b.sequence([...declare(e, node), targetArray(e, [node.target])]);
    if (node.kind === "Local") return localTargets(e, node.target, true);
    if (node.kind === "Call" || node.kind === "MethodCall") return callForAliases(e, node, "targets", "assigned");
    if (node.kind === "Binary" && node.operator === "x")
      return e.call("repeatList", targetArray(e, [node.left]), e.call("valueIn", cell(e, node.right)));
    return node.kind === "Conditional"
      ? conditional(e, node, (branch) => targetArray(e, [branch]))
      : aliases(e, [node], "assigned");
  });
}

interface Target {
  node: Expression;
  /** Just declared, so that it holds nothing which the values could depend on. */
  fresh: boolean;
}

/** The targets, if each is one scalar or a whole container, so that each can be assigned to in line. */
function fixedTargets(e: Emitter, target: Expression, steps: b.JsExpression[]): Target[] | undefined {
  const nodes = flatten([target]);
  const isFixed = (node: Expression): boolean =>
    node.kind === "Declaration" ||
    isSkip(node) ||
    ((isAggregate(node) || isSingle(node)) && (nodes.length === 1 ? node.kind !== "Local" : !hasEffects(node)));
  // Perl finds every target before it assigns to any: `($i, $a[$i]) = ...`.
  const isIndirect = (node: Expression): boolean =>
    node.kind !== "Variable" && node.kind !== "Declaration" && !isSkip(node);
  const firstVariable = nodes.findIndex(
    (node) =>
      node.kind === "Variable" ||
      node.kind === "Dereference" ||
      (node.kind === "Element" && node.container.kind === "Dereference"),
  );
  const dependent = (node: Expression): boolean =>
    isIndirect(node) &&
    !(
      node.kind === "Element" &&
      node.container.kind === "Variable" &&
      !contains(node.key, ({ kind }) => kind === "Element") &&
      nodes.every(({ kind }) => kind === "Element")
    );
  if (!nodes.every(isFixed) || nodes.slice(Math.max(firstVariable, 0) + 1).some(dependent)) return undefined;
  return nodes.flatMap((node): Target[] => {
    if (node.kind !== "Declaration") return [{ node, fresh: false }];
    steps.push(...declare(e, node));
    return flatten([node.target]).map((declared) => ({
      node: declared,
      fresh:
        declared.kind !== "Variable" ||
        (node.declarator === "my" && declared.binding !== undefined && !e.variable(declared.binding).early),
    }));
  });
}

function store(e: Emitter, { node, fresh }: Target, value: b.JsExpression): b.JsExpression[] {
  if (isSkip(node)) return [];
  if (isAggregate(node)) return [b.method(container(e, node, true), "assign", value)];
  if (fresh && node.kind === "Variable" && !hasCell(e, node)) return [storeInLet(e, node, value, true)];
  const { steps, set } = place(e, node, true);
  return [...steps, set(value)];
}

/** The values of the right side. `split` is told how many are wanted. */
function valuesFor(e: Emitter, node: Assignment): b.JsExpression {
  const nodes = flatten([node.target.kind === "Declaration" ? node.target.target : node.target]);
  const splits = node.value.kind === "Builtin" && node.value.name === "split" && node.value.arguments.length < 3;
  if (splits && node.value.kind === "Builtin" && nodes.every(isSingle))
    return splitInto(e, node.value, nodes.length + 1);
  const fillsHash = nodes.length === 1 && isNamed(nodes[0], "%");
  return e.computed.get(node.value) ?? (fillsHash ? namedPairs : list)(e, [node.value]);
}

/** Assigns in line, and gives the number of values. */
function assignFixed(
  e: Emitter,
  node: Assignment,
  targets: Target[],
  steps: b.JsExpression[],
  counted: boolean,
): b.JsExpression {
  const fresh = targets.every((target) => target.fresh);
  const rest = targets.findIndex((target) => isAggregate(target.node));
  if (fresh && !counted && isArguments(node.value)) {
    const args = b.id("args");
    const valueAt = (index: number): b.JsExpression =>
      index === rest ? b.method(args, "rest", b.literal(index)) : b.method(args, "get", b.literal(index));
    return b.sequence([
      ...steps,
      ...targets.slice(0, rest < 0 ? undefined : rest + 1).flatMap((target, index) => store(e, target, valueAt(index))),
      b.undefinedValue(),
    ]);
  }
  const computed = valuesFor(e, node);
  if (
    rest === 0 &&
    targets.length === 1 &&
    !counted &&
    targets[0].node.kind === "Variable" &&
    (targets[0].node.binding || !hasEffects(node.value))
  )
    return b.sequence([...steps, ...store(e, targets[0], computed)]);
  const needsHold = !fresh && targets.length > 1;
  const singles =
    computed.type === "ArrayExpression" &&
    rest < 0 &&
    computed.elements.length <= 16 &&
    computed.elements.every((item) => item?.type !== "SpreadElement");
  if (singles) {
    const sources = flatten([node.value]);
    const values = (computed.elements as b.JsExpression[]).map((value, index) => {
      const plain = sources.length === computed.elements.length && e.typeOf(sources[index]) !== "any";
      return e.stable(needsHold && !plain ? e.held("temporary", value) : value, steps);
    });
    return b.sequence([
      ...steps,
      ...targets.flatMap((target, index) => store(e, target, values[index] ?? b.undefinedValue())),
      b.literal(values.length),
    ]);
  }
  const values = e.stable(needsHold ? e.held("keep", computed) : computed, steps);
  const count = counted ? e.stable(b.member(values, "length"), steps) : b.undefinedValue();
  const valueAt = (index: number): b.JsExpression => {
    if (rest < 0 || index < rest) return b.index(values, b.literal(index));
    if (index > rest) return isAggregate(targets[index].node) ? b.array([]) : b.undefinedValue();
    return index === 0 ? values : b.method(values, "slice", b.literal(index));
  };
  return b.sequence([...steps, ...targets.flatMap((target, index) => store(e, target, valueAt(index))), count]);
}

export function listAssignmentAliases(e: Emitter, node: Assignment): b.JsExpression {
  const given = skipsValues(node) ? aliases(e, [node.value], "alias") : valuesFor(e, node);
  return e.call("assignedList", given, targetArray(e, [node.target]));
}

/** `@a = reverse @a` moves the elements themselves, so one that does not exist stays so. */
function reversalInPlace(e: Emitter, { target, value }: Assignment): b.JsExpression | undefined {
  if (value.kind !== "Builtin" || value.name !== "reverse" || value.arguments.length !== 1) return undefined;
  const [source] = value.arguments;
  if (source.kind !== "Variable" || source.sigil !== "@" || target.kind !== "Variable") return undefined;
  const isSame = target.sigil === "@" && target.name === source.name && target.binding === source.binding;
  return isSame ? e.call("reverseInPlace", container(e, target, true)) : undefined;
}

function hashSliceAssignment(e: Emitter, node: Assignment): b.JsExpression | undefined {
  const { target } = node;
  if (!e.facts.optimize || target.kind !== "Slice" || target.pairs || target.container.sigil !== "%") return undefined;
  if (hasEffects(target.container)) return undefined;
  const values = valuesFor(e, node);
  const keys = list(e, [target.keys], (key) => namedSubscript(e, key, "hash slice"));
  return e.call("assignSlice", values, container(e, target.container, true), keys);
}

/** In scalar context a list assignment counts its values; in list context it gives its targets. */
export function listAssignment(e: Emitter, node: Assignment, want: Want): b.JsExpression {
  const steps: b.JsExpression[] = [];
  if (want === "list" || want === "caller") {
    const values = e.stable(valuesFor(e, node), steps);
    const targets = e.stable(targetArray(e, [node.target]), steps);
    const asList = (): b.JsExpression => e.call("valuesIn", e.call("assignedList", values, targets));
    return b.sequence([...steps, byContext(e, want, asList, () => e.call("assignList", values, targets))]);
  }
  const direct =
    want === "void"
      ? (reversalInPlace(e, node) ??
        elementAssignment(e, node) ??
        localScalars(e, node) ??
        hashSliceAssignment(e, node))
      : undefined;
  if (direct) return direct;
  recycleWithScope(e, node);
  const targets = fixedTargets(e, node.target, steps);
  return targets
    ? assignFixed(e, node, targets, steps, want === "scalar")
    : e.call("assignList", valuesFor(e, node), targetArray(e, [node.target]));
}

/** What an lvalue sub returns in list context. An array or hash stays whole, for a list assignment to fill. */
export function returnedTargets(e: Emitter, node: Expression): b.JsExpression {
  const many = (part: Expression): b.JsExpression =>
    isAggregate(part) ? b.array([e.call("whole", container(e, part, true))]) : aliases(e, [part], "returned");
  return joinItems(e, flatten([node]), (part) => item(e, part, "returned"), many);
}
