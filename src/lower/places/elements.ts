import { isArguments } from "../../analyze/arguments.ts";
import { hasEffects } from "../../analyze/effects.ts";
import { isFolded } from "../../ast/folding.ts";
import { unwrap } from "../../ast/forms.ts";
import type { Element, Expression, ListSlice, Named, Slice } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import type { Want } from "../destination.ts";
import { fromList, list, scalar } from "../expressions/expression.ts";
import { constantKey, isWord } from "../expressions/literals.ts";
import { namedOperand, namedSubscript } from "../expressions/operand-names.ts";
import { asNumber } from "../expressions/operands.ts";
import type { Lowering } from "../lowering.ts";
import { unfetchedList } from "./unfetched.ts";
import { container, globFor } from "./variables.ts";

export type ElementPlace = ir.Place & { kind: "Element" };

function sliceName({ sigil }: Named): string {
  return sigil === "%" ? "hash slice" : "array slice";
}

function subscript(l: Lowering, node: Element, given?: string): ir.Expression {
  const { key, container, ofSlice } = node;
  const operation = ofSlice ? sliceName(container) : given;
  const value = operation ? namedSubscript(l, key, operation) : namedOperand(l, key);
  if (container.sigil !== "@") return value;
  // Only a variable as the index makes it "array or hash lookup" to a warning.
  return isWord(key) ? ir.op("toInteger", asNumber(l, value), ir.literal("array element")) : asNumber(l, value);
}

/** `operation` is for the warning about an undefined key, where it is not a plain lookup. */
export function elementPlace(l: Lowering, node: Element, operation?: string): ElementPlace {
  const of = node.container.sigil === "%" ? "hash" : "array";
  const target = container(l, node.container, "change");
  const name = of === "hash" ? constantKey(node.key) : undefined;
  if (name === undefined)
    return { kind: "Element", of, container: target, key: subscript(l, node, operation), field: undefined };
  const field = l.constant(`{${name}`, `${name.slice(0, 24)}Key`, () => ir.op("field", ir.literal(name)));
  return { kind: "Element", of, container: target, key: ir.literal(name), field };
}

export function element(l: Lowering, node: Element): ir.Expression {
  if (node.container.sigil === "*") return ir.op("globSlot", globFor(l, node.container), scalar(l, node.key));
  return ir.read(elementPlace(l, node));
}

/** The subscripts of a slice. Indexes keep the mark of having been used as numbers. `operation` is for a warning. */
export function subscriptsOf(l: Lowering, node: Slice | ListSlice, operation?: string): ir.Expression {
  const one = (key: Expression): ir.Expression => (operation ? namedSubscript(l, key, operation) : scalar(l, key));
  if (node.kind === "Slice" && node.container.sigil === "%") return list(l, [node.keys], one);
  const keys = unwrap(node.kind === "Slice" ? node.keys : node.indexes);
  if (keys.kind === "Variable" && keys.sigil === "@" && !isArguments(keys))
    return ir.op("numericElements", container(l, keys, "read"));
  return list(l, [keys], (key) => (isFolded(key) ? one(key) : asNumber(l, one(key), key)));
}

/** Applies a function of the runtime to each element of a slice. */
export function eachOfSlice(l: Lowering, node: Slice, action: ir.RuntimeName): ir.Expression {
  return sliceCall(l, node, "eachOfSlice", ir.runtime(action), ir.flag(node.pairs));
}

/** Perl evaluates the subscripts before the container. */
export function sliceCall(
  l: Lowering,
  node: Slice,
  name: ir.RuntimeName,
  ...rest: (ir.Expression | undefined)[]
): ir.Expression {
  const steps: ir.Expression[] = [];
  const keys = subscriptsOf(l, node, sliceName(node.container));
  const subscripts = hasEffects(node.container) && hasEffects(node.keys) ? l.stable(keys, steps) : keys;
  return ir.sequence([...steps, ir.op(name, container(l, node.container, "change"), subscripts, ...rest)]);
}

export function slice(l: Lowering, node: Slice, want: Want): ir.Expression {
  return fromList(l, sliceCall(l, node, node.pairs ? "pairSlice" : "slice"), want, "last");
}

export function listSlice(l: Lowering, node: ListSlice, want: Want): ir.Expression {
  const [indexes, unfetched] = [subscriptsOf(l, node), unfetchedList(l, [node.list])];
  const chosen = ir.op("listSlice", indexes, unfetched ?? list(l, [node.list]));
  return fromList(l, unfetched ? ir.op("fetchFirst", chosen) : chosen, want, "last");
}
