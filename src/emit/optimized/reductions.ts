import { HINT_INTEGER } from "../../../runtime/values/site.ts";
import { hasEffects } from "../../analyze/effects.ts";
import { intervalOf, naturalBound } from "../../analyze/intervals.ts";
import { unwrap } from "../../ast/forms.ts";
import type { Binary, Expression } from "../../ast/index.ts";
import * as b from "../builders.ts";
import type { Emitter } from "../emitter.ts";
import { scalar } from "../expression.ts";
import { namedOperands } from "../operand-names.ts";
import { unsigned } from "./numbers.ts";

// Results of up to 64 bits that are masked or reduced at once, which need then never be bigints.

function isOperator<O extends string>(node: Expression, operator: O): node is Binary & { operator: O } {
  return node.kind === "Binary" && node.operator === operator;
}

/** Stands for a left operand that has no name, where only the right one's notes are wanted. */
const NAMELESS: Expression = { kind: "List", items: [], parenthesized: true, start: 0 };

function rightOperand(e: Emitter, node: Expression): [b.JsExpression, b.JsExpression | undefined] {
  const { values, notes } = namedOperands(e, [NAMELESS, node]);
  return [values[1], notes];
}

/** `A * B` or `A * B + C`, masked or reduced. */
function reducedProduct(e: Emitter, node: Binary): b.JsExpression | undefined {
  const sum = unwrap(node.left);
  const term = isOperator(sum, "+") ? sum.right : undefined;
  const product = isOperator(sum, "+") ? unwrap(sum.left) : sum;
  if (!isOperator(product, "*") || intervalOf(e.facts, product) || hasEffects(node)) return undefined;
  const factors = namedOperands(e, [product.left, product.right]);
  const [addend, termNotes] = term ? rightOperand(e, term) : [b.literal(null)];
  const [limit, limitNotes] = rightOperand(e, node.right);
  const name = node.operator === "%" ? "productModulo" : "productMasked";
  return e.call(name, ...factors.values, addend, limit, factors.notes, termNotes, limitNotes);
}

/** Finds the shifts and complements of which only the low bits reach the mask. */
function narrow(e: Emitter, expression: Expression, narrowed: Expression[]): void {
  const node = unwrap(expression);
  if (e.computed.has(node)) return;
  if (node.kind === "Unary" && node.operator === "~")
    e.computed.set(node, e.call("complementWord", scalar(e, node.operand)));
  else if (isOperator(node, "<<")) {
    const { values, notes } = namedOperands(e, [node.left, node.right]);
    e.computed.set(node, e.call("shiftWordLeft", ...values, notes));
  } else if (node.kind === "Binary" && /^[&|^]$/.test(node.operator)) {
    narrow(e, node.left, narrowed);
    narrow(e, node.right, narrowed);
  }
  narrowed.push(node);
}

function isWordMask(node: Expression): boolean {
  return node.kind === "Number" && Number.isInteger(node.value) && node.value < 2 ** 32;
}

/** A number with the same low 32 bits as one that has a `naturalBound`. */
function lowBits(e: Emitter, expression: Expression): b.JsExpression {
  const node = unwrap(expression);
  const isCombined = node.kind === "Binary" && /^(?:[+*|^]|<<)$/.test(node.operator);
  if (!isCombined || [node.left, node.right].some((part) => naturalBound(e.facts, part) === Infinity))
    return scalar(e, node);
  const [left, right] = [lowBits(e, node.left), lowBits(e, node.right)];
  if (node.operator === "*") return b.method(b.id("Math"), "imul", left, right);
  return b.binary(left, node.operator as "+", right);
}

/** Known integers under a mask, or modulo a power of two. */
function maskedNatural(e: Emitter, { operator, left, right }: Binary): b.JsExpression | undefined {
  const value = right.kind === "Number" && Number.isInteger(right.value) ? Number(right.value) : -1;
  const mask = operator === "&" ? value : Number.isInteger(Math.log2(value)) ? value - 1 : -1;
  if (mask < 0 || mask >= 2 ** 32 || hasEffects(left) || naturalBound(e.facts, left) === Infinity) return undefined;
  return unsigned(mask === 2 ** 32 - 1 ? lowBits(e, left) : b.binary(lowBits(e, left), "&", b.literal(mask)), mask);
}

/** `plain` emits the operator as usual. */
export function reduction(e: Emitter, node: Binary, plain: () => b.JsExpression): b.JsExpression | undefined {
  if (!e.facts.optimize || (node.operator !== "%" && node.operator !== "&") || e.hasHint(HINT_INTEGER))
    return undefined;
  const natural = maskedNatural(e, node);
  if (natural) return natural;
  if (node.operator === "%") return reducedProduct(e, node);
  if (e.hasFeature("bitwise") || hasEffects(node)) return undefined;
  const left = unwrap(node.left);
  if (!isWordMask(node.right)) {
    if (left.kind !== "Unary" || left.operator !== "~") return undefined;
    return e.call("complementAnd", scalar(e, left.operand), ...rightOperand(e, node.right));
  }
  const fused = reducedProduct(e, node);
  if (fused) return fused;
  const narrowed: Expression[] = [];
  narrow(e, left, narrowed);
  const masked = plain();
  for (const part of narrowed) e.computed.delete(part);
  return masked;
}
