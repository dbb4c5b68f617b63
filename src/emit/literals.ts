import { codePointsOf, hasStandIns } from "../../runtime/values/code-points.ts";
import type { Expression, NumberLiteral, StringLiteral, VersionLiteral } from "../ast/index.ts";
import * as b from "./builders.ts";
import type { Emitter } from "./emitter.ts";

/** A code point beyond Unicode has no fixed form in a JavaScript string. */
function characters(e: Emitter, text: string): b.JsExpression {
  return hasStandIns(text) ? e.call("fromCodePoints", b.array(codePointsOf(text).map(b.literal))) : b.literal(text);
}

export function literal(e: Emitter, node: NumberLiteral | StringLiteral | VersionLiteral): b.JsExpression {
  // `__FILE__` has become a string by now.
  if (node.kind === "String" && !node.utf8 && node.value === e.site.pragmas.file) return e.withPath(node.value);
  const value = typeof node.value === "string" ? characters(e, node.value) : b.literal(node.value);
  if (node.kind === "Version")
    return e.call(
      "versionString",
      value,
      b.literal(node.text),
      node.number === undefined ? undefined : b.literal(node.number),
    );
  return node.kind === "String" && node.utf8
    ? e.constant(`"${node.value}`, "text", () => e.call("utf8", value))
    : value;
}

/** The text of a constant hash key that needs no UTF8 flag. */
export function constantKey(node: Expression): string | undefined {
  return node.kind === "String" && !node.utf8 ? node.value : undefined;
}
