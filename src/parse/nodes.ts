/** Builders and tests for the nodes that the parser makes in many places. */

import { isAscii } from "../../runtime/encodings/utf8.ts";
import { unwrap } from "../ast/forms.ts";
import type {
  Binding,
  Block,
  BuiltinCall,
  Call,
  EvalString,
  Expression,
  List,
  Located,
  Named,
  Sigil,
  StringLiteral,
  Subroutine,
  Variable,
} from "../ast/index.ts";

export function string(start: number, value: string, utf8 = false): StringLiteral {
  return { kind: "String", start, value, utf8 };
}

/** A name as a string. Only Unicode source can give one that is not ASCII. */
export function bareword(start: number, value: string): StringLiteral {
  return { kind: "String", start, value, utf8: !isAscii(value), bareword: true };
}

export function global(start: number, sigil: Sigil, name: string): Variable {
  return { kind: "Variable", start, sigil, name };
}

export function topic(start: number): Variable {
  return global(start, "$", "main::_");
}

export function dereference(start: number, sigil: Sigil, reference: Expression): Named {
  return { kind: "Dereference", start, sigil, reference };
}

export function list(start: number, items: Expression[], parenthesized: boolean): List {
  return { kind: "List", start, items, parenthesized };
}

export function builtin(start: number, name: string, operands: Expression[], parenthesized = false): BuiltinCall {
  return { kind: "Builtin", start, name, arguments: operands, parenthesized };
}

export function call(start: number, callee: Named, operands: Expression[] | undefined, ampersand = false): Call {
  return { kind: "Call", start, callee, arguments: operands, ampersand };
}

export function not(operand: Expression): Expression {
  return { kind: "Unary", start: operand.start, operator: "!", operand };
}

export function reference(operand: Expression): Expression {
  return { kind: "Reference", start: operand.start, operand };
}

export function blockOf({ start, line, pragmas }: Located, expression: Expression): Block {
  return { kind: "Block", start, statements: [{ kind: "ExpressionStatement", start, line, pragmas, expression }] };
}

/** A sub that the source does not spell as one. */
export function implicitSub(place: Located, name: string, body: Block, endLine: number): Subroutine {
  return {
    kind: "Subroutine",
    ...place,
    name,
    prototype: undefined,
    attributes: [],
    signature: undefined,
    body,
    endLine,
  };
}

export function isBareword(node: Expression): node is StringLiteral & { bareword: true } {
  return node.kind === "String" && node.bareword === true;
}

/** The sigil of what an operand names, seen through parentheses, `my` and `local`. */
export function sigilOf(node: Expression): Sigil | undefined {
  const inner = unwrap(node);
  if (inner.kind === "Declaration" || inner.kind === "Local") return sigilOf(inner.target);
  return inner.kind === "Variable" || inner.kind === "Dereference" ? inner.sigil : undefined;
}

/** `&name` without an argument list means the sub itself to the operators that ask for one. */
export function asSub(node: Expression): Expression {
  const inner = unwrap(node);
  return inner.kind === "Call" && inner.arguments === undefined ? inner.callee : node;
}

/** A literal has the UTF8 flag only if the source gives it a character beyond ASCII. */
export function verbatim(start: number, text: string, characters: boolean): StringLiteral {
  return string(start, text, characters && !isAscii(text));
}

export function evalString(start: number, source: Expression, visible: Binding[], bytes = false): EvalString {
  return { kind: "EvalString", start, source, bytes, visible };
}
