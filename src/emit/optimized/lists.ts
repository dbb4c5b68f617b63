import { unpacksBytes } from "../../ast/forms.ts";
import type { Expression } from "../../ast/index.ts";
import * as b from "../builders.ts";
import { declaredOperands } from "../builtins.ts";
import type { Emitter } from "../emitter.ts";

const MOST_PARTS = 32;

/** For where a bare value may stand for a list of one, so that the result of a call needs no array around it. */
export function orBare(list: b.JsExpression): b.JsExpression {
  const [only, second] = list.type === "ArrayExpression" ? list.elements : [];
  if (only && !second && only.type !== "SpreadElement") return only;
  const isWrapped =
    list.type === "CallExpression" && list.callee.type === "Identifier" && list.callee.name === "listOf";
  return isWrapped ? (list.arguments[0] as b.JsExpression) : list;
}

function partOf(element: b.JsElement): b.JsExpression {
  return element.type === "SpreadElement" ? orBare(element.argument) : element;
}

/** An array literal. One that spreads is slow and leaves spare room, so the runtime builds it instead. */
export function joinedList(e: Emitter, elements: b.JsElement[]): b.JsExpression {
  const spreads = elements.length <= MOST_PARTS && elements.some(({ type }) => type === "SpreadElement");
  return e.facts.optimize && spreads ? e.call("flatList", ...elements.map(partOf)) : b.array(elements);
}

/** The list of a loop, if it is `unpack "C*"`. */
export function unpackedBytes(e: Emitter, node: Expression): b.JsExpression | undefined {
  return e.facts.optimize && unpacksBytes(node) ? e.call("unpackBytes", ...declaredOperands(e, node, 1)) : undefined;
}
