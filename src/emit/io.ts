import { HINT_STRICT_REFS } from "../../runtime/values/site.ts";
import { storesLength } from "../analyze/counting-formats.ts";
import { isNamed, unwrap } from "../ast/forms.ts";
import type { BuiltinCall, Expression, FileTest } from "../ast/index.ts";
import { cell } from "./aliases.ts";
import * as b from "./builders.ts";
import type { Want } from "./destination.ts";
import type { Emitter } from "./emitter.ts";
import { list, scalar } from "./expression.ts";
import { namedList, namedOperand, perlName } from "./operand-names.ts";
import { piecewise } from "./optimized/printing.ts";
import { countingFormat } from "./strings.ts";
import { globFor } from "./variables.ts";

export function handleOperand(e: Emitter, operand: Expression, mayBeName = false): b.JsExpression {
  const node = unwrap(operand);
  if (isNamed(node, "*")) return globFor(e, node);
  // Under `strict` an undefined handle is an error, which names no variable.
  return mayBeName || !e.hasHint(HINT_STRICT_REFS) ? namedOperand(e, node, mayBeName) : scalar(e, node);
}

/** The name that a glob made by `open` shows in messages. */
function handleName(node: Expression): string | undefined {
  if (node.kind === "Declaration" || node.kind === "Local") return handleName(node.target);
  if (node.kind === "Element")
    return node.container.kind === "Variable"
      ? `$${perlName(node.container).slice(1)}${node.container.sigil === "@" ? "[...]" : "{...}"}`
      : "__ANONIO__";
  return !isNamed(node, "$") ? undefined : node.kind === "Variable" ? perlName(node) : "_GEN_0";
}

export function newHandle(e: Emitter, operand: Expression): b.JsExpression {
  const name = handleName(unwrap(operand));
  return name ? e.call("vivifyGlob", cell(e, operand), b.literal(name)) : handleOperand(e, operand);
}

export function fileTest(e: Emitter, node: FileTest): b.JsExpression {
  if (node.operand.kind === "FileTest")
    return e.call("stackedFileTest", b.literal(node.test), fileTest(e, node.operand));
  return e.call("fileTest", b.literal(node.test), handleOperand(e, node.operand, true));
}

/** The glob that `print` writes to, or null for the selected one. */
function outputGlob(e: Emitter, operand: Expression | undefined): b.JsExpression {
  if (!operand) return b.literal(null);
  const node = unwrap(operand);
  return isNamed(node, "*") ? globFor(e, node) : e.call("globOf", scalar(e, node));
}

/** Whether the tables of encodings must be linked, because the call's layers are computed or name one. */
function mayNameEncoding({ name, arguments: operands }: BuiltinCall): boolean {
  if (!((name === "open" && operands.length > 2) || (name === "binmode" && operands.length > 1))) return false;
  const layers = unwrap(operands[1]);
  return layers.kind !== "String" || layers.value.includes("encoding");
}

/** The functions of input and output whose calls their declarations cannot describe. */
export function ioCall(e: Emitter, node: BuiltinCall, want: Want): b.JsExpression | undefined {
  const { name, indirect } = node;
  if (name === "printf" && storesLength(node))
    return e.call(name, outputGlob(e, indirect), b.array([b.literal("%s"), countingFormat(e, node)]));
  if (name === "print" || name === "say" || name === "printf") {
    const [target, values] = [outputGlob(e, indirect), namedList(e, node.arguments, true)];
    return (name === "printf" ? undefined : piecewise(e, name, target, values)) ?? e.call(name, target, values);
  }
  if (name === "eof" && node.parenthesized && node.arguments.length === 0) return e.call("eofOfFiles");
  if (name === "close" && node.arguments.length === 1 && isNamed(unwrap(node.arguments[0]), "*"))
    return e.call("closeBareword", handleOperand(e, node.arguments[0]));
  if (name === "glob" && node.arguments.length === 1)
    return e.call("expandGlob", e.context(want), scalar(e, node.arguments[0]), b.literal(node.start));
  if (mayNameEncoding(node)) e.predefine("PerlIO");
  return indirect && e.call(`${name}As`, scalar(e, indirect), list(e, node.arguments));
}
