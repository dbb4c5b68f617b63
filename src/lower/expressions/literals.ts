import { codePointsOf, hasStandIns } from "../../../runtime/values/code-points.ts";
import { isNumeral } from "../../../runtime/values/numerals.ts";
import type { Expression, NumberLiteral, StringLiteral, VersionLiteral } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import type { Lowering } from "../lowering.ts";

/** A code point beyond Unicode has no fixed form in a JavaScript string. */
function characters(text: string): ir.Expression {
  return hasStandIns(text) ? ir.op("fromCodePoints", ir.array(codePointsOf(text).map(ir.literal))) : ir.literal(text);
}

export function literal(l: Lowering, node: NumberLiteral | StringLiteral | VersionLiteral): ir.Expression {
  // `__FILE__` has become a string by now.
  if (node.kind === "String" && !node.utf8 && node.value === l.site.pragmas.file) return l.withPath(node.value);
  const value = typeof node.value === "string" ? characters(node.value) : ir.literal(node.value);
  if (node.kind === "Version")
    return ir.op(
      "versionString",
      value,
      ir.literal(node.text),
      node.number === undefined ? undefined : ir.literal(node.number),
    );
  return node.kind === "String" && node.utf8 ? l.constant(`"${node.value}`, "text", () => ir.op("utf8", value)) : value;
}

/** The text of a constant hash key that needs no UTF8 flag. */
export function constantKey(node: Expression): string | undefined {
  return node.kind === "String" && !node.utf8 ? node.value : undefined;
}

/** A literal that is no number. Used as one, it is warned of only the first time, for which it needs a lasting cell. */
export function isWord(node: Expression): boolean {
  return node.kind === "String" && !isNumeral(node.value);
}
