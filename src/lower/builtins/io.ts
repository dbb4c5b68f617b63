import { HINT_STRICT_REFS } from "../../../runtime/values/site.ts";
import { flatten } from "../../analyze/arity.ts";
import { numericArguments, storesLength } from "../../analyze/counting-formats.ts";
import { isNamed, unwrap } from "../../ast/forms.ts";
import type { BuiltinCall, Expression, FileTest } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import type { Want } from "../destination.ts";
import { list, scalar } from "../expressions/expression.ts";
import { namedList } from "../expressions/named-lists.ts";
import { namedOperand, perlName } from "../expressions/operand-names.ts";
import type { Lowering } from "../lowering.ts";
import { cell } from "../places/place.ts";
import { globFor } from "../places/variables.ts";
import { countingFormat } from "./strings.ts";

export function handleOperand(l: Lowering, operand: Expression, mayBeName = false): ir.Expression {
  const node = unwrap(operand);
  if (isNamed(node, "*")) return globFor(l, node);
  // Under `strict` an undefined handle is an error, which names no variable.
  return mayBeName || !l.hasHint(HINT_STRICT_REFS) ? namedOperand(l, node, mayBeName) : scalar(l, node);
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

export function newHandle(l: Lowering, operand: Expression): ir.Expression {
  const name = handleName(unwrap(operand));
  return name ? ir.op("vivifyGlob", cell(l, operand), ir.literal(name)) : handleOperand(l, operand);
}

export function fileTest(l: Lowering, node: FileTest): ir.Expression {
  if (node.operand.kind === "FileTest")
    return ir.op("stackedFileTest", ir.literal(node.test), fileTest(l, node.operand));
  return ir.op("fileTest", ir.literal(node.test), handleOperand(l, node.operand, true));
}

/** The glob that `print` writes to, or null for the selected one. */
function outputGlob(l: Lowering, operand: Expression | undefined): ir.Expression {
  if (!operand) return ir.literal(null);
  const node = unwrap(operand);
  return isNamed(node, "*") ? globFor(l, node) : ir.op("globOf", scalar(l, node));
}

/** Whether the tables of encodings must be linked, because the call's layers are computed or name one. */
function mayNameEncoding({ name, arguments: operands }: BuiltinCall): boolean {
  if (!((name === "open" && operands.length > 2) || (name === "binmode" && operands.length > 1))) return false;
  const layers = unwrap(operands[1]);
  return layers.kind !== "String" || layers.value.includes("encoding");
}

/** The functions of input and output whose calls their declarations cannot describe. */
export function ioCall(l: Lowering, node: BuiltinCall, want: Want): ir.Expression | undefined {
  const { name, indirect } = node;
  if (name === "printf" && storesLength(node))
    return ir.op(name, outputGlob(l, indirect), ir.array([ir.literal("%s"), countingFormat(l, node)]));
  if (name === "print" || name === "say" || name === "printf") {
    const formatted = name === "printf" ? [false, ...numericArguments(flatten(node.arguments)[0])] : undefined;
    return ir.op(
      name,
      outputGlob(l, indirect),
      namedList(l, node.arguments, { rivals: true, formatted, operation: name, late: true }),
    );
  }
  if (name === "eof" && node.parenthesized && node.arguments.length === 0) return ir.op("eofOfFiles");
  if (name === "close" && node.arguments.length === 1 && isNamed(unwrap(node.arguments[0]), "*"))
    return ir.op("closeBareword", handleOperand(l, node.arguments[0]));
  if (name === "glob" && node.arguments.length === 1)
    return ir.op("expandGlob", l.context(want), scalar(l, node.arguments[0]), ir.literal(node.start));
  if (mayNameEncoding(node)) l.predefine("PerlIO");
  return indirect && ir.op(`${name as "exec" | "system"}As`, scalar(l, indirect), list(l, node.arguments));
}
