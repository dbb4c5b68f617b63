import * as ir from "../ir/index.ts";
import { rewriteExpressions } from "../ir/walk.ts";
import { type Types, typesOf } from "./types.ts";

// Drops the tests, counts and marks that the type of a value settles.

/** The comparisons that give JavaScript's booleans. */
const TESTS: Record<string, ir.RuntimeName | undefined> = {
  "==": "equal",
  "!=": "unequal",
  "<": "less",
  ">": "greater",
  "<=": "atMost",
  ">=": "atLeast",
  eq: "sameText",
  ne: "differentText",
};

function hasNoCell(node: ir.Element): node is ir.Stored {
  return node.kind === "Stored" && node.variable.storage === "value";
}

function truthOf(types: Types, value: ir.Expression): ir.Expression {
  return types.of(value) === "boolean" ? value : ir.op("isTrue", value);
}

function simplified(types: Types, node: ir.Operation): ir.Expression {
  const operands = node.operands as ir.Expression[];
  const [first] = operands;
  switch (node.name) {
    case "isTrue":
      return types.of(first) === "boolean" ? first : node;
    case "not":
      return types.of(first) === "any" ? node : ir.not(truthOf(types, first));
    case "keep":
    case "temporary":
      return types.of(first) === "any" ? node : first;
    case "compared": {
      const name = TESTS[(first as ir.Literal).value as string];
      return name && operands.every((operand) => types.of(operand) !== "any")
        ? { ...node, name, operands: operands.slice(1) }
        : node;
    }
    case "buffered":
      return hasNoCell(first) ? first : node;
    case "lengthIn":
      return hasNoCell(first) ? { ...node, name: "length" } : node;
    default:
      return node;
  }
}

export function dropNeedlessChecks(unit: ir.Unit): void {
  const types = typesOf(unit);
  const isNumeric = (node: ir.Expression): boolean => types.of(node) === "number" || types.of(node) === "boolean";
  rewriteExpressions(unit, (node) => {
    if (node.kind === "Operation") return simplified(types, node);
    if (node.kind === "Read" && node.numeric && isNumeric(node)) node.numeric = false;
    const isNote =
      node.kind === "Logical" &&
      node.operator === "??" &&
      node.right.kind === "Operation" &&
      node.right.name === "noteUndefined";
    return isNote && isNumeric(node.left) ? node.left : node;
  });
}
