import { power } from "../../runtime/ops/arithmetic.ts";
import type { Numeric } from "../../runtime/values/value.ts";
import * as ir from "../ir/index.ts";
import { rewriteExpressions } from "../ir/walk.ts";

// `2**32` becomes a number, which later passes know the size of. V8 folds the cheaper operators itself.

function numberIn(node: ir.Element): Numeric | undefined {
  const value = node.kind === "Literal" ? node.value : undefined;
  return typeof value === "number" || typeof value === "bigint" ? value : undefined;
}

export function foldPowers(unit: ir.Unit): void {
  rewriteExpressions(unit, (node) => {
    if (node.kind !== "Operation" || node.name !== "power") return node;
    const [base, exponent] = node.operands.map(numberIn);
    return base === undefined || exponent === undefined ? node : ir.literal(power(base, exponent) as Numeric);
  });
}
