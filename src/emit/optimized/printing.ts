import * as b from "../builders.ts";
import type { Emitter } from "../emitter.ts";

const FEWEST_PIECES = 4;

function interpolatedParts(value: b.JsElement | null): b.JsElement[] | undefined {
  const isJoined =
    value?.type === "CallExpression" && value.callee.type === "Identifier" && value.callee.name === "interpolate";
  return isJoined ? value.arguments : undefined;
}

/** `print` or `say` of many pieces in a loop. `values` is its list. */
export function piecewise(
  e: Emitter,
  name: string,
  target: b.JsExpression,
  values: b.JsExpression,
): b.JsExpression | undefined {
  const isRepeated = e.jumpTargets.some(({ kind }) => kind === "loop");
  // A bundle for a browser is to be small.
  if (!e.facts.optimize || e.options.standalone || !isRepeated || values.type !== "ArrayExpression") return undefined;
  const parts = values.elements.length === 1 ? interpolatedParts(values.elements[0]) : undefined;
  if ((parts ?? values.elements).length < FEWEST_PIECES) return undefined;
  const flags = name === "say" ? [parts !== undefined, true] : parts ? [true] : [];
  return e.call("printPieces", target, parts ? b.array(parts) : values, ...flags.map(b.literal));
}
