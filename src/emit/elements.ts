import { hasEffects } from "../analyze/effects.ts";
import type { Element, ListSlice, Slice } from "../ast/index.ts";
import * as b from "./builders.ts";
import type { Want } from "./destination.ts";
import type { Emitter } from "./emitter.ts";
import { fromList, list, scalar } from "./expression.ts";
import { constantKey } from "./literals.ts";
import { namedOperand, namedSubscript } from "./operand-names.ts";
import { container, globFor } from "./variables.ts";

export interface ElementParts {
  target: b.JsExpression;
  key: b.JsExpression;
  /** For a constant key of a hash. */
  field?: b.JsExpression;
}

/** `operation` is for the warning about an undefined key, where it is not a plain lookup. */
export function elementParts(e: Emitter, node: Element, operation?: string): ElementParts {
  const target = container(e, node.container, true);
  const name = node.container.sigil === "%" ? constantKey(node.key) : undefined;
  if (name === undefined && operation) return { target, key: namedSubscript(e, node.key, operation) };
  if (name === undefined)
    return { target, key: node.key.kind === "Variable" ? namedOperand(e, node.key) : scalar(e, node.key) };
  return {
    target,
    key: b.literal(name),
    field: e.constant(`{${name}`, `${name.slice(0, 24)}Key`, () => e.call("field", b.literal(name))),
  };
}

export function fetchElement({ target, key, field }: ElementParts): b.JsExpression {
  return field ? b.method(target, "field", field) : b.method(target, "get", key);
}

export function storeElement({ target, key, field }: ElementParts, value: b.JsExpression): b.JsExpression {
  return field ? b.method(target, "setField", field, value) : b.method(target, "set", key, value);
}

export function element(e: Emitter, node: Element): b.JsExpression {
  if (node.container.sigil === "*") return e.call("globSlot", globFor(e, node.container), scalar(e, node.key));
  const parts = elementParts(e, node);
  return e.facts.vivified.has(node) ? e.call("vivifyAt", parts.target, parts.key) : fetchElement(parts);
}

/** Applies a function of the runtime to each element of a slice. */
export function eachOfSlice(e: Emitter, node: Slice, action: string): b.JsExpression {
  return sliceCall(e, node, "eachOfSlice", e.runtime(action), node.pairs ? b.literal(true) : undefined);
}

/** Perl evaluates the subscripts before the container. */
function sliceCall(e: Emitter, node: Slice, name: string, ...rest: (b.JsExpression | undefined)[]): b.JsExpression {
  const steps: b.JsExpression[] = [];
  const operation = node.container.sigil === "%" ? "hash slice" : "array slice";
  const keys = list(e, [node.keys], (key) => namedSubscript(e, key, operation));
  const subscripts = hasEffects(node.container) && hasEffects(node.keys) ? e.stable(keys, steps) : keys;
  return b.sequence([...steps, e.call(name, container(e, node.container, true), subscripts, ...rest)]);
}

export function slice(e: Emitter, node: Slice, want: Want): b.JsExpression {
  if (e.facts.vivified.has(node)) return fromList(e, eachOfSlice(e, node, "vivifyAt"), want, "last");
  return fromList(e, sliceCall(e, node, node.pairs ? "pairSlice" : "slice"), want, "last");
}

export function listSlice(e: Emitter, node: ListSlice, want: Want): b.JsExpression {
  return fromList(e, e.call("listSlice", list(e, [node.indexes]), list(e, [node.list])), want, "last");
}
