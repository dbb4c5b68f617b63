import { flatten, isSingle } from "../../analyze/arity.ts";
import type { Expression } from "../../ast/index.ts";
import { flatMap } from "../../flat-map.ts";
import * as ir from "../../ir/index.ts";
import { builtinCall } from "../builtins/builtins.ts";
import { fileTest } from "../builtins/io.ts";
import { transliteration } from "../builtins/strings.ts";
import type { Want } from "../destination.ts";
import type { Lowering } from "../lowering.ts";
import { valueIn } from "../places/access.ts";
import { assignment, compoundAssignment, increment } from "../places/assignment.ts";
import { declaration, localValue } from "../places/declarations.ts";
import { element, listSlice, slice } from "../places/elements.ts";
import { container, namedValue } from "../places/variables.ts";
import { farJump } from "../statements/jumps.ts";
import { anonymousSub } from "../subs.ts";
import { table } from "../tables.ts";
import { doExpression, evalExpression, evalString, requireExpression } from "./blocks.ts";
import { call } from "./calls.ts";
import { conditional, logical } from "./conditions.ts";
import { anonymousArray, anonymousHash, reference } from "./constructors.ts";
import { literal } from "./literals.ts";
import { listTransform } from "./map-grep.ts";
import { inOrder } from "./operands.ts";
import { binary, comparisonChain, interpolation, range, unary } from "./operators.ts";
import { match, quoteRegex, substitution } from "./patterns.ts";
import { sort } from "./sort.ts";

/**
 * Visitors give a `Value` in scalar context and a fresh `Value[]` in list context, and either for the caller's.
 * One whose node `isSingle` is asked only for scalar or void context.
 */
function visit(l: Lowering, node: Expression, want: Want): ir.Expression {
  switch (node.kind) {
    case "Number":
    case "String":
    case "Version":
      return literal(l, node);
    case "Interpolation":
      return interpolation(l, node);
    case "Variable":
    case "Dereference":
      return namedValue(l, node, want);
    case "Element":
      return element(l, node);
    case "Slice":
      return slice(l, node, want);
    case "ListSlice":
      return listSlice(l, node, want);
    case "LastIndex":
      return ir.binary(ir.method(container(l, node.array, "change"), "size"), "-", ir.literal(1));
    case "List":
      return commaList(l, node.items, want);
    case "Declaration":
      return declaration(l, node, want);
    case "Local":
      return localValue(l, node, want);
    case "Assignment":
      return assignment(l, node, want);
    case "CompoundAssignment":
      return compoundAssignment(l, node, want);
    case "Binary":
      return binary(l, node, want);
    case "ComparisonChain":
      return comparisonChain(l, node);
    case "Logical":
      return logical(l, node, want);
    case "Unary":
      return unary(l, node);
    case "Increment":
      return increment(l, node, want);
    case "Conditional":
      return conditional(l, node, (branch) => expression(l, branch, want));
    case "Range":
      return range(l, node, want);
    case "Reference":
      return reference(l, node, want);
    case "AnonymousArray":
      return anonymousArray(l, node);
    case "AnonymousHash":
      return anonymousHash(l, node);
    case "AnonymousSub":
      return anonymousSub(l, node.sub);
    case "Call":
    case "MethodCall":
      return call(l, node, want);
    case "Builtin":
      return builtinCall(l, node, want);
    case "FileTest":
      return fileTest(l, node);
    case "ListTransform":
      return listTransform(l, node, want);
    case "Sort":
      return sort(l, node, want);
    case "Match":
      return match(l, node, want);
    case "Substitution":
      return substitution(l, node, want);
    case "QuoteRegex":
      return quoteRegex(l, node);
    case "Transliteration":
      return transliteration(l, node);
    case "Do":
      return doExpression(l, node, want);
    case "EvalBlock":
      return evalExpression(l, node, want);
    case "EvalString":
      return evalString(l, node, want);
    case "Require":
      return requireExpression(l, node);
    case "Return":
    case "LoopJump":
    case "Goto":
      return farJump(l, node);
  }
}

export function expression(l: Lowering, node: Expression, want: Want): ir.Expression {
  const computed = l.computed.size > 0 ? l.computed.get(node) : undefined;
  if (computed) return computed;
  const found = l.found.size > 0 ? l.found.get(node) : undefined;
  if (found) return valueIn(found);
  if ((want === "list" || want === "caller") && isSingle(node))
    return want === "list" ? ir.array([scalar(l, node)]) : scalar(l, node);
  return l.located(visit(l, node, want), node.start);
}

export function scalar(l: Lowering, node: Expression): ir.Expression {
  return expression(l, node, "scalar");
}

const MOST_PARTS = 32;

/** For where a bare value may stand for a list of one, so that the result of a call needs no array around it. */
export function orBare(list: ir.Expression): ir.Expression {
  if (list.kind === "List" && list.items.length === 1 && list.items[0].kind !== "Spread") return list.items[0];
  return list.kind === "Operation" && list.name === "listOf" ? (list.operands[0] as ir.Expression) : list;
}

/** One fresh array of values and lists. V8 is slow to spread, so the runtime joins a few lists instead. */
export function joinedList(parts: ir.Element[]): ir.Expression {
  if (parts.length === 1 && parts[0].kind === "Spread") return parts[0].list;
  const elements = flatMap(parts, (part) =>
    part.kind === "Spread" && part.list.kind === "List" ? part.list.items : [part],
  );
  if (elements.length > MOST_PARTS || !elements.some(({ kind }) => kind === "Spread")) return ir.array(elements);
  return ir.op("flatList", ...elements.map((part) => (part.kind === "Spread" ? orBare(part.list) : part)));
}

/** Joins what `one` makes of single items and `many` of the others. */
export function joinItems(
  nodes: Expression[],
  one: (node: Expression) => ir.Expression,
  many: (node: Expression) => ir.Expression,
): ir.Expression {
  return joinedList(nodes.map((node) => (isSingle(node) ? one(node) : ir.spread(many(node)))));
}

/** Expressions in list context, as a fresh array of values. `operand` lowers the single ones, and `finish` has the last word on each part. */
export function list(
  l: Lowering,
  items: Expression[],
  operand: (node: Expression) => ir.Expression = (node) => scalar(l, node),
  finish: (part: ir.Expression, isOne: boolean) => ir.Expression = (lowered) => lowered,
): ir.Expression {
  const nodes = flatten(items);
  const tabulated = table(l, nodes);
  if (tabulated) return tabulated;
  const steps: ir.Expression[] = [];
  const parts = inOrder(
    l,
    nodes,
    steps,
    (node) => (isSingle(node) ? operand(node) : expression(l, node, "list")),
    "list",
  );
  return ir.sequence([
    ...steps,
    joinedList(
      parts.map((part, index) => (isSingle(nodes[index]) ? finish(part, true) : ir.spread(finish(part, false)))),
    ),
  ]);
}

/** A list for any context, where a scalar gets its `last` item or its `count`. */
export function fromList(l: Lowering, values: ir.Expression, want: Want, scalarIs: "last" | "count"): ir.Expression {
  if (want === "caller") return ir.op(scalarIs === "last" ? "listOrLast" : "listOrCount", l.context(want), values);
  if (want !== "scalar") return values;
  return scalarIs === "last" ? ir.method(values, "at", ir.literal(-1)) : ir.member(values, "length");
}

/** The value of `()`. */
export function emptyList(l: Lowering, want: Want): ir.Expression {
  return want === "caller" ? ir.op("nothing", l.context(want)) : want === "list" ? ir.array([]) : ir.undefinedValue();
}

/** Chooses at run time, for an operator that does different work in list context. */
export function byContext(
  l: Lowering,
  want: Want,
  asList: () => ir.Expression,
  asScalar: () => ir.Expression,
): ir.Expression {
  if (want !== "caller") return want === "list" ? asList() : asScalar();
  return ir.conditional(ir.binary(l.context(want), "===", l.context("list")), asList(), asScalar());
}

function commaList(l: Lowering, items: Expression[], want: Want): ir.Expression {
  if (want === "list") return list(l, items);
  const last = items.at(-1);
  if (!last) return emptyList(l, want);
  if (items.length === 1) return expression(l, last, want);
  if (want !== "caller") return ir.sequence(items.map((item) => expression(l, item, item === last ? want : "void")));
  if (items.every(isSingle)) return fromList(l, list(l, items), want, "last");
  const steps: ir.Expression[] = [];
  const lower = (item: Expression): ir.Expression =>
    isSingle(item) ? scalar(l, item) : ir.op("listOf", expression(l, item, want));
  const parts = inOrder(l, items, steps, lower, "values");
  const all = joinedList(parts.map((part, index) => (isSingle(items[index]) ? part : ir.spread(part))));
  return ir.sequence([...steps, fromList(l, all, want, "last")]);
}
