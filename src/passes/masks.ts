import * as ir from "../ir/index.ts";
import { contains, rewriteExpressions } from "../ir/walk.ts";
import { type Intervals, intervalsOf } from "./intervals.ts";
import { type Types, typesOf } from "./types.ts";

// Results of up to 64 bits that are masked or reduced at once need never be bigints. The runtime guards each shortcut.

function is<N extends ir.RuntimeName>(node: ir.Element, name: N): node is ir.Operation & { name: N } {
  return node.kind === "Operation" && node.name === name;
}

/** Whether it can be worked out before the operator that it would follow. */
function isInert(node: ir.Element): boolean {
  return (
    node.kind !== "Spread" &&
    !contains(node, ({ kind }) => kind !== "Read" && kind !== "Literal" && kind !== "Temporary")
  );
}

/** `A * B` or `A * B + C`, masked or reduced. */
function reducedProduct(
  intervals: Intervals,
  { name, operands: [sum, limit, limitNotes] }: ir.Operation,
): ir.Expression | undefined {
  const [product, term, termNotes] = is(sum, "add") ? sum.operands : [sum];
  if (!is(product, "multiply") || intervals.of(product) || !isInert(limit) || (term && !isInert(term)))
    return undefined;
  const [left, right, notes] = product.operands;
  const operands = [left, right, term ?? ir.literal(null), limit, notes, termNotes];
  return name === "modulo" ? ir.op("productModulo", ...operands, limitNotes) : ir.op("productMasked", ...operands);
}

function rename(node: ir.Operation, name: ir.RuntimeName): void {
  node.name = name;
}

/** Finds the shifts and complements of which only the low bits reach the mask. An object in between would see the rest. */
function narrow(types: Types, node: ir.Element): void {
  if (is(node, "shiftLeft")) rename(node, "shiftWordLeft");
  else if (is(node, "complement") && node.operands.length === 1) rename(node, "complementWord");
  else if ((is(node, "bitAnd") || is(node, "bitOr") || is(node, "bitXor")) && types.of(node) !== "any")
    for (const operand of node.operands) narrow(types, operand);
}

function isWordMask(node: ir.Element): boolean {
  return node.kind === "Literal" && typeof node.value === "number" && node.value >>> 0 === node.value;
}

export function narrowMaskedArithmetic(unit: ir.Unit): void {
  const [types, intervals] = [typesOf(unit), intervalsOf(unit)];
  rewriteExpressions(unit, (node) => {
    if (!is(node, "modulo") && !is(node, "bitAnd")) return node;
    const [left, right, notes] = node.operands;
    if (node.name === "bitAnd" && !isWordMask(right)) {
      const clears = is(left, "complement") && left.operands.length === 1 && isInert(right);
      return clears ? ir.op("complementAnd", left.operands[0], right, notes) : node;
    }
    const reduced = reducedProduct(intervals, node);
    if (!reduced && node.name === "bitAnd" && !intervals.of(left)) narrow(types, left);
    return reduced ? intervals.replacing(node, reduced) : node;
  });
}
