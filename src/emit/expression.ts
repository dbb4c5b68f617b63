import { flatten, isSingle } from "../analyze/arity.ts";
import { hasEffects } from "../analyze/effects.ts";
import { changedLater } from "../analyze/lists.ts";
import { flatMap } from "../ast/flat-map.ts";
import type { Expression } from "../ast/index.ts";
import { cell } from "./aliases.ts";
import { assignment, compoundAssignment, increment } from "./assignment.ts";
import { doExpression, evalExpression, evalString, requireExpression } from "./blocks.ts";
import * as b from "./builders.ts";
import { builtinCall } from "./builtins.ts";
import { methodCall, subCall } from "./calls.ts";
import { conditional, logical } from "./conditions.ts";
import { anonymousArray, anonymousHash, reference } from "./constructors.ts";
import { declaration, localValue } from "./declarations.ts";
import type { Want } from "./destination.ts";
import { element, listSlice, slice } from "./elements.ts";
import type { Emitter } from "./emitter.ts";
import { fileTest } from "./io.ts";
import { farJump } from "./jumps.ts";
import { listTransform, sort } from "./list-operators.ts";
import { literal } from "./literals.ts";
import { binary, comparisonChain, interpolation, range, unary } from "./operators.ts";
import { joinedList } from "./optimized/lists.ts";
import { match, quoteRegex, substitution } from "./patterns.ts";
import { transliteration } from "./strings.ts";
import { anonymousSub } from "./subs.ts";
import { table } from "./tables.ts";
import { container, hasCell, namedValue } from "./variables.ts";

/**
 * Visitors give a `Value` in scalar context and a fresh `Value[]` in list context, and either for the caller's.
 * One whose node `isSingle` is asked only for scalar or void context.
 */
function visit(e: Emitter, node: Expression, want: Want): b.JsExpression {
  switch (node.kind) {
    case "Number":
    case "String":
    case "Version":
      return literal(e, node);
    case "Interpolation":
      return interpolation(e, node);
    case "Variable":
    case "Dereference":
      return namedValue(e, node, want);
    case "Element":
      return element(e, node);
    case "Slice":
      return slice(e, node, want);
    case "ListSlice":
      return listSlice(e, node, want);
    case "LastIndex":
      return b.binary(b.method(container(e, node.array, true), "size"), "-", b.literal(1));
    case "List":
      return commaList(e, node.items, want);
    case "Declaration":
      return declaration(e, node, want);
    case "Local":
      return localValue(e, node, want);
    case "Assignment":
      return assignment(e, node, want);
    case "CompoundAssignment":
      return compoundAssignment(e, node, want);
    case "Binary":
      return binary(e, node, want);
    case "ComparisonChain":
      return comparisonChain(e, node);
    case "Logical":
      return logical(e, node, want);
    case "Unary":
      return unary(e, node);
    case "Increment":
      return increment(e, node, want);
    case "Conditional":
      return conditional(e, node, (branch) => expression(e, branch, want));
    case "Range":
      return range(e, node, want);
    case "Reference":
      return reference(e, node, want);
    case "AnonymousArray":
      return anonymousArray(e, node);
    case "AnonymousHash":
      return anonymousHash(e, node);
    case "AnonymousSub":
      return anonymousSub(e, node.sub);
    case "Call":
      return subCall(e, node, want);
    case "MethodCall":
      return methodCall(e, node, want);
    case "Builtin":
      return builtinCall(e, node, want);
    case "FileTest":
      return fileTest(e, node);
    case "ListTransform":
      return listTransform(e, node, want);
    case "Sort":
      return sort(e, node, want);
    case "Match":
      return match(e, node, want);
    case "Substitution":
      return substitution(e, node, want);
    case "QuoteRegex":
      return quoteRegex(e, node);
    case "Transliteration":
      return transliteration(e, node);
    case "Do":
      return doExpression(e, node, want);
    case "EvalBlock":
      return evalExpression(e, node, want);
    case "EvalString":
      return evalString(e, node, want);
    case "Require":
      return requireExpression(e, node);
    case "Return":
    case "LoopJump":
    case "Goto":
      return farJump(e, node);
  }
}

export function expression(e: Emitter, node: Expression, want: Want): b.JsExpression {
  const computed = e.computed.size > 0 ? e.computed.get(node) : undefined;
  if (computed) return computed;
  if ((want === "list" || want === "caller") && isSingle(node))
    return want === "list" ? b.array([scalar(e, node)]) : scalar(e, node);
  return e.located(visit(e, node, want), node.start);
}

export function scalar(e: Emitter, node: Expression): b.JsExpression {
  return expression(e, node, "scalar");
}

/** Joins what `one` makes of single items and `many` of the others into one fresh array. */
export function joinItems(
  e: Emitter,
  nodes: Expression[],
  one: (node: Expression, index: number) => b.JsExpression,
  many: (node: Expression) => b.JsExpression,
): b.JsExpression {
  if (nodes.length === 1 && !isSingle(nodes[0])) return many(nodes[0]);
  const elements = flatMap(nodes, (node, index): b.JsElement[] => {
    if (isSingle(node)) return [one(node, index)];
    const items = many(node);
    return items.type === "ArrayExpression" ? (items.elements as b.JsElement[]) : [b.spread(items)];
  });
  return joinedList(e, elements);
}

/** Expressions in list context, as a fresh array of values. `operand` emits the single ones. */
export function list(
  e: Emitter,
  items: Expression[],
  operand: (node: Expression) => b.JsExpression = (node) => scalar(e, node),
): b.JsExpression {
  const nodes = flatten(items);
  const tabulated = table(e, nodes);
  if (tabulated) return tabulated;
  // Perl stacks variables, not their values, so it sees what later items do to them: `($x, change_x())`.
  const lastEffect = nodes.length > 1 ? nodes.findLastIndex(hasEffects) : -1;
  const changed = lastEffect > 0 ? changedLater(e.facts, nodes) : undefined;
  const isLate = (node: Expression, index: number): boolean =>
    index < lastEffect &&
    node.kind === "Variable" &&
    node.sigil === "$" &&
    (hasCell(e, node) || changed?.has(node) === true);
  const joined = joinItems(
    e,
    nodes,
    (node, index) => (isLate(node, index) ? cell(e, node) : operand(node)),
    (node) => expression(e, node, "list"),
  );
  return lastEffect > 0 && nodes.some(isLate) ? e.call("valuesIn", joined) : joined;
}

/** A list for any context, where a scalar gets its `last` item or its `count`. */
export function fromList(e: Emitter, values: b.JsExpression, want: Want, scalarIs: "last" | "count"): b.JsExpression {
  if (want === "caller") return e.call(scalarIs === "last" ? "listOrLast" : "listOrCount", e.context(want), values);
  if (want !== "scalar") return values;
  return scalarIs === "last" ? b.method(values, "at", b.literal(-1)) : b.member(values, "length");
}

/** The value of `()`. */
export function emptyList(e: Emitter, want: Want): b.JsExpression {
  return want === "caller" ? e.call("nothing", e.context(want)) : want === "list" ? b.array([]) : b.undefinedValue();
}

/** Chooses at run time, for an operator that does different work in list context. */
export function byContext(
  e: Emitter,
  want: Want,
  asList: () => b.JsExpression,
  asScalar: () => b.JsExpression,
): b.JsExpression {
  if (want !== "caller") return want === "list" ? asList() : asScalar();
  return b.conditional(b.binary(e.context(want), "===", e.context("list")), asList(), asScalar());
}

function commaList(e: Emitter, items: Expression[], want: Want): b.JsExpression {
  if (want === "list") return list(e, items);
  const last = items.at(-1);
  if (!last) return emptyList(e, want);
  if (items.length === 1) return expression(e, last, want);
  if (want !== "caller") return b.sequence(items.map((item) => expression(e, item, item === last ? want : "void")));
  if (items.every(isSingle)) return fromList(e, list(e, items), want, "last");
  const inCallers = (item: Expression): b.JsExpression => e.call("listOf", expression(e, item, want));
  return fromList(
    e,
    joinItems(e, items, (item) => scalar(e, item), inCallers),
    want,
    "last",
  );
}
