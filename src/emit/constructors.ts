import { MAX_FIELDS } from "../../runtime/values/shape.ts";
import { isArguments } from "../analyze/arguments.ts";
import { flatten, isSingle } from "../analyze/arity.ts";
import { isAggregate, isLiteral, isNamed } from "../ast/forms.ts";
import type { AnonymousArray, AnonymousHash, Expression, Reference } from "../ast/index.ts";
import { aliases, cell } from "./aliases.ts";
import * as b from "./builders.ts";
import { referent } from "./builtins.ts";
import { declare } from "./declarations.ts";
import type { Want } from "./destination.ts";
import type { Emitter } from "./emitter.ts";
import { fromList, joinItems, list, scalar } from "./expression.ts";
import { constantKey } from "./literals.ts";
import { namedPairs } from "./operand-names.ts";
import { codeTarget, container } from "./variables.ts";

/** A value that is about to be stored. A new array or hash then need not be a temporary first. */
export function storedValue(e: Emitter, node: Expression): b.JsExpression {
  if (node.kind === "AnonymousArray") return anonymousArray(e, node, true);
  return node.kind === "AnonymousHash" ? anonymousHash(e, node, true) : scalar(e, node);
}

export function anonymousArray(e: Emitter, node: AnonymousArray, stored = false): b.JsExpression {
  return e.call(
    stored || !e.facts.counting ? "storedArray" : "anonymousArray",
    list(e, node.items, (item) => storedValue(e, item)),
  );
}

export function anonymousHash(e: Emitter, node: AnonymousHash, stored = false): b.JsExpression {
  const items = flatten(node.items);
  const last = items.at(-1);
  // The pairs of a hash at the end need not be listed.
  if (e.facts.optimize && last && isNamed(last, "%") && items.length % 2 === 1 && items.slice(0, -1).every(isLiteral))
    return e.call("merged", e.call("anonymousHash", list(e, items.slice(0, -1))), container(e, last, false));
  const keys = items.filter((_, index) => index % 2 === 0).map(constantKey);
  const isRecord =
    items.length % 2 === 0 &&
    keys.length <= MAX_FIELDS &&
    !keys.includes(undefined) &&
    new Set(keys).size === keys.length &&
    items.every(isSingle);
  if (!isRecord || items.length === 0) return e.call("anonymousHash", namedPairs(e, items));
  const shape = e.constant(`shape ${JSON.stringify(keys)}`, "fields", () =>
    e.call("shape", b.array(keys.map(b.literal))),
  );
  const values = list(
    e,
    items.filter((_, index) => index % 2 === 1),
    (item) => storedValue(e, item),
  );
  return e.call(stored || !e.facts.counting ? "storedRecord" : "record", shape, values);
}

function referenceTo(e: Emitter, node: Expression): b.JsExpression {
  if (node.kind === "List") return referenceTo(e, node.items[0]);
  if (isArguments(node)) return e.call("owned", b.id("args"));
  if (isNamed(node, "&")) {
    e.needs.everything ||= node.kind === "Dereference";
    return e.call("codeReference", codeTarget(e, node));
  }
  if (isNamed(node, "*") || isWhole(node) || (node.kind === "Local" && isNamed(node.target, "*")))
    return referent(e, node);
  return b.method(cell(e, node), "reference");
}

function isWhole(node: Expression): boolean {
  return isAggregate(node.kind === "Declaration" || node.kind === "Local" ? node.target : node);
}

/** In `\(@a, $b)` the array is one referent, but in `\(@a)` each element is. */
function referencesTo(e: Emitter, node: Expression): b.JsExpression {
  if (node.kind === "Declaration" && node.target.kind === "List")
    return b.sequence([...declare(e, node), referencesTo(e, node.target)]);
  const each = (items: Expression): b.JsExpression =>
    b.method(aliases(e, [items], "alias"), "map", e.runtime("referenceTo"));
  if (node.kind !== "List" || (node.items.length === 1 && isWhole(node.items[0]))) return each(node);
  return joinItems(
    e,
    node.items,
    (item) => referenceTo(e, item),
    (item) => (isWhole(item) ? b.array([referenceTo(e, item)]) : referencesTo(e, item)),
  );
}

export function reference(e: Emitter, node: Reference, want: Want): b.JsExpression {
  return isSingle(node) ? referenceTo(e, node.operand) : fromList(e, referencesTo(e, node.operand), want, "last");
}
