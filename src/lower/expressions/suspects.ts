import { isArguments } from "../../analyze/arguments.ts";
import { flatten, isSingle } from "../../analyze/arity.ts";
import { isFolded, survivor } from "../../ast/folding.ts";
import { isLiteral, unwrap } from "../../ast/forms.ts";
import type { Expression, Variable } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import type { Lowering } from "../lowering.ts";
import { storedIn } from "../places/access.ts";
import { FETCH, placeOf } from "../places/place.ts";
import { container } from "../places/variables.ts";
import { joinedList, list } from "./expression.ts";
import { containerIn, fixedName, perlName, warnsOfUndefined } from "./operand-names.ts";

// Some list operators hand on the very scalars that they are given. Perl then finds the name of an undefined one among the
// variables further down.

/** The lists whose items an operator hands on. */
function sourcesOf(node: Expression): Expression[] | undefined {
  switch (node.kind) {
    case "List":
      return node.items;
    case "ListSlice":
      return [node.list];
    case "ListTransform":
      return node.name === "grep" ? node.items : undefined;
    case "Sort":
      return node.items;
    case "Conditional":
      return [node.consequent, node.alternate];
    case "Binary":
      return node.operator === "x" && node.left.kind === "List" ? [node.left] : undefined;
    case "Builtin":
      return node.name === "reverse" || node.name === "values" ? node.arguments : undefined;
    default:
      return undefined;
  }
}

/** The variables, and the elements and slices with literal subscripts, that an item of the list may be. */
function suspectsIn(l: Lowering, node: Expression): Expression[] {
  if (node.kind === "Variable") return "$@%".includes(node.sigil) && !isArguments(node) ? [node] : [];
  if (node.kind === "Element" || node.kind === "Slice") {
    const keys = node.kind === "Element" ? [node.key] : flatten([node.keys]);
    return containerIn(l, node) && !isArguments(node.container) && keys.every(isLiteral) ? [node] : [];
  }
  return (sourcesOf(node) ?? []).flatMap((source) => suspectsIn(l, source));
}

export function hasSuspects(l: Lowering, node: Expression): boolean {
  return warnsOfUndefined(l) && suspectsIn(l, node).length > 0;
}

/** The one operand that is no constant, all the way down, which perl blames without looking. */
function soleSuspect(expression: Expression): Expression | undefined {
  const node = unwrap(survivor(unwrap(expression)));
  if (node.kind === "Slice") return node.pairs ? undefined : node;
  if (node.kind === "Variable" || node.kind === "Element") return node;
  const others = node.kind === "Binary" ? [node.right] : [];
  const isPlain = node.kind === "List" || node.kind === "Binary" || node.kind === "Builtin";
  const sources = flatten(sourcesOf(node) ?? []).filter((source) => !isFolded(source));
  return isPlain && sources.length === 1 && others.every(isFolded) ? soleSuspect(sources[0]) : undefined;
}

/** For each item of the list, as `Blame` describes it. */
function blames(l: Lowering, node: Expression): ir.Expression {
  const sources = sourcesOf(node);
  if (sources) {
    const all = joinedList(sources.map((source) => ir.spread(blames(l, source))));
    const indexes = node.kind === "ListSlice" ? flatten([node.indexes]) : [];
    if (node.kind === "ListSlice" && indexes.every(isFolded)) return ir.op("slicedBlames", list(l, indexes), all);
    if (node.kind === "Builtin" && node.name === "reverse") return ir.method(all, "reverse");
    return node.kind === "List" ? all : ir.op("mingledBlames", all);
  }
  if (suspectsIn(l, node).length === 0)
    return ir.array([ir.literal(isFolded(node) ? false : isSingle(node) ? "" : null)]);
  if (node.kind === "Element" || node.kind === "Slice") {
    const keys = list(l, [node.kind === "Element" ? node.key : node.keys]);
    const pairs = ir.flag(node.kind === "Slice" && node.pairs);
    return ir.op("elementBlames", ir.literal(containerIn(l, node)), container(l, node.container, "read"), keys, pairs);
  }
  const variable = node as Variable;
  const name = ir.literal(perlName(variable));
  return variable.sigil === "$"
    ? ir.op("scalarBlames", name, storedIn(placeOf(l, variable, FETCH, [])))
    : ir.op("elementBlames", name, container(l, variable, "read"));
}

/** Notes a name for each undefined one of the `values` of such a list. */
export function namedAmong(l: Lowering, values: ir.Expression, node: Expression, rivals: boolean): ir.Expression {
  if (suspectsIn(l, node).length === 0) return values;
  const sole = rivals ? undefined : soleSuspect(node);
  const whole = sole && (sole.kind === "Variable" ? perlName(sole) : containerIn(l, sole));
  const fallback = (sole && sole.kind !== "Slice" && fixedName(l, sole)) || (whole && `within ${whole}`) || "";
  const held = l.temporary();
  const note = ir.op("noteBlames", held, blames(l, node), ir.literal(fallback));
  return ir.conditional(ir.method(ir.assign(held, values), "includes", ir.undefinedValue()), note, held);
}
