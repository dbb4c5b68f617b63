import * as b from "../builders.ts";
import type { Emitter } from "../emitter.ts";

const MOST_PARTS = 32;

/** A part may be a bare value, so the result of a call needs no array around it. */
function partOf(element: b.JsElement): b.JsExpression {
  if (element.type !== "SpreadElement") return element;
  const { argument } = element;
  const isWrapped =
    argument.type === "CallExpression" && argument.callee.type === "Identifier" && argument.callee.name === "listOf";
  return isWrapped ? (argument.arguments[0] as b.JsExpression) : argument;
}

/** An array literal. One that spreads is slow and leaves spare room, so the runtime builds it instead. */
export function joinedList(e: Emitter, elements: b.JsElement[]): b.JsExpression {
  const spreads = elements.length <= MOST_PARTS && elements.some(({ type }) => type === "SpreadElement");
  return e.facts.optimize && spreads ? e.call("flatList", ...elements.map(partOf)) : b.array(elements);
}
