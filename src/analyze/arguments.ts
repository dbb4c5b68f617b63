import type { BuiltinCall, Expression } from "../ast/index.ts";
import type { Node } from "./walk.ts";

/** `@_` */
export function isArguments(node: Node): boolean {
  return node.kind === "Variable" && node.sigil === "@" && !node.binding && node.name === "main::_";
}

/** `shift` from `@_`. */
export function isShift(node: Node): node is BuiltinCall {
  return node.kind === "Builtin" && node.name === "shift" && isArguments(node.arguments[0]);
}

/** A package scalar without magic. */
export function isOrdinaryScalar(node: Expression): boolean {
  return node.kind === "Variable" && node.sigil === "$" && /::(?:_$|[a-z_]\w*$)/i.test(node.name);
}

/** A glob none of whose variables is a punctuation variable. */
export function isOrdinaryGlob(node: Expression): boolean {
  return node.kind === "Variable" && node.sigil === "*" && /::[a-z]\w*$/i.test(node.name);
}
