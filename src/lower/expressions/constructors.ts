import { MAX_FIELDS } from "../../../runtime/values/shape.ts";
import { isArguments } from "../../analyze/arguments.ts";
import { flatten, isSingle } from "../../analyze/arity.ts";
import { isAggregate, isLiteral, isNamed, unwrap } from "../../ast/forms.ts";
import type { AnonymousArray, AnonymousHash, Expression, Reference } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import { referent } from "../builtins/builtins.ts";
import type { Want } from "../destination.ts";
import type { Lowering } from "../lowering.ts";
import { item } from "../places/access.ts";
import { aliases } from "../places/aliases.ts";
import { declare } from "../places/declarations.ts";
import { ALIAS, cell, FETCH } from "../places/place.ts";
import { codeTarget, container } from "../places/variables.ts";
import { choiceOfItems, conditional } from "./conditions.ts";
import { fromList, joinItems, list, scalar } from "./expression.ts";
import { constantKey } from "./literals.ts";
import { namedPairs } from "./named-lists.ts";

/** A value that is about to be stored. A new array or hash then need not be a temporary first. */
export function storedValue(l: Lowering, node: Expression): ir.Expression {
  if (node.kind === "AnonymousArray") return anonymousArray(l, node, true);
  return node.kind === "AnonymousHash" ? anonymousHash(l, node, true) : scalar(l, node);
}

export function anonymousArray(l: Lowering, node: AnonymousArray, stored = false): ir.Expression {
  return ir.op(
    stored ? "storedArray" : "anonymousArray",
    list(l, node.items, (item) => storedValue(l, item)),
  );
}

export function anonymousHash(l: Lowering, node: AnonymousHash, stored = false): ir.Expression {
  const items = flatten(node.items);
  const last = items.at(-1);
  // The pairs of a hash at the end need not be listed.
  if (last && isNamed(last, "%") && items.length % 2 === 1 && items.slice(0, -1).every(isLiteral))
    return ir.op("merged", ir.op("anonymousHash", list(l, items.slice(0, -1))), container(l, last, "read"));
  const keys = items.filter((_, index) => index % 2 === 0).map(constantKey);
  const isRecord =
    items.length % 2 === 0 &&
    keys.length <= MAX_FIELDS &&
    !keys.includes(undefined) &&
    new Set(keys).size === keys.length &&
    items.every(isSingle);
  if (!isRecord || items.length === 0) return ir.op("anonymousHash", namedPairs(l, items));
  const shape = l.constant(`shape ${JSON.stringify(keys)}`, "fields", () =>
    ir.op("shape", ir.array(keys.map(ir.literal))),
  );
  const values = list(
    l,
    items.filter((_, index) => index % 2 === 1),
    (item) => storedValue(l, item),
  );
  return ir.op(stored ? "storedRecord" : "record", shape, values);
}

function referenceTo(l: Lowering, node: Expression): ir.Expression {
  if (node.kind === "List") return referenceTo(l, node.items[0]);
  if (isArguments(node)) return ir.op("owned", ir.ARGUMENTS);
  if (isNamed(node, "&")) {
    l.needs.everything ||= node.kind === "Dereference";
    return ir.op("codeReference", codeTarget(l, node));
  }
  if (isNamed(node, "*") || isWhole(node) || (node.kind === "Local" && isNamed(node.target, "*")))
    return referent(l, node);
  // The code holds its literals, so a weak reference to one lasts.
  const held =
    isLiteral(node) && node.kind !== "String"
      ? l.constant(node, "literal", () => ir.op("retain", cell(l, node)))
      : cell(l, node);
  return ir.method(held, "reference");
}

function isWhole(node: Expression): boolean {
  return isAggregate(node.kind === "Declaration" || node.kind === "Local" ? node.target : node);
}

/** In `\(@a, $b)` the array is one referent, but in `\(@a)` each element is. */
function referencesTo(l: Lowering, node: Expression): ir.Expression {
  if (node.kind === "Declaration" && node.target.kind === "List")
    return ir.sequence([...declare(l, node), referencesTo(l, node.target)]);
  const operand = (part: Expression): ir.Expression => {
    const inner = part.kind === "List" && part.items.length === 1 && !isWhole(part.items[0]) ? part.items[0] : part;
    return isWhole(inner) ? ir.array([referenceTo(l, inner)]) : referencesTo(l, inner);
  };
  if (node.kind === "Conditional") return conditional(l, node, operand);
  if (node.kind === "Logical" && node.operator !== "//" && isWhole(node.right)) {
    const toLeft = (chosen: ir.Expression): ir.Expression => ir.array([ir.op("referenceTo", chosen)]);
    return choiceOfItems(l, node.operator, item(l, node.left, FETCH), operand(node.right), toLeft);
  }
  if (node.kind !== "List" || (node.items.length === 1 && isWhole(node.items[0]))) {
    const whole = unwrap(node);
    const items = isNamed(whole, "@")
      ? ir.method(container(l, whole, "read"), "cells")
      : aliases(l, [node], isAggregate(whole) ? FETCH : ALIAS);
    return ir.method(items, "map", ir.runtime("referenceTo"));
  }
  return joinItems(
    node.items,
    (item) => referenceTo(l, item),
    (item) => (isWhole(item) ? ir.array([referenceTo(l, item)]) : referencesTo(l, item)),
  );
}

export function reference(l: Lowering, node: Reference, want: Want): ir.Expression {
  if (isSingle(node)) return referenceTo(l, node.operand);
  const references = fromList(l, referencesTo(l, node.operand), want, "last");
  const toUndefined = ir.method(ir.op("readOnly", ir.undefinedValue()), "reference");
  return want === "scalar" ? ir.logical(references, "??", toUndefined) : references;
}
