import type * as ir from "../ir/index.ts";
import { contains, type Node, type Rewriter, rewriteChildren, rewriteUnit } from "../ir/walk.ts";
import { type Types, typesOf } from "./types.ts";

// A statement that cannot warn, die, call anything or leave a temporary need not record its line, unless it must free
// the temporaries of the one before.

/** These cannot fail on numbers. */
const ARITHMETIC = new Set<ir.RuntimeName>([
  ...["sumOf", "differenceOf", "productOf", "bitAnd", "bitOr", "bitXor", "shiftLeft", "shiftRight", "isTrue"],
  ...["equal", "unequal", "less", "greater", "atMost", "atLeast"],
] as ir.RuntimeName[]);

const COUNTING = new Set<ir.RuntimeName>(["increment", "decrement"]);

function isPrivate(place: ir.Place): place is ir.Place & { kind: "Lexical" } {
  return place.kind === "Lexical" && place.variable.storage === "value" && !place.variable.captured;
}

function needsLine(types: Types, node: Node): boolean {
  switch (node.kind) {
    case "Read":
      return !isPrivate(node.place);
    case "Write":
      return !isPrivate(node.place) || (node.place.variable.counted && !node.fresh);
    case "Operation":
      if (COUNTING.has(node.name)) return types.of(node.operands[0]) !== "number";
      return !ARITHMETIC.has(node.name) || node.operands.slice(0, 2).some((operand) => types.of(operand) !== "number");
    case "Binary":
    case "Bind":
    case "Conditional":
    case "Current":
    case "Evaluate":
    case "Jump":
    case "Literal":
    case "Logical":
    case "Return":
    case "Sequence":
    case "Temporary":
    case "Unary":
      return false;
    default:
      return true;
  }
}

export function isLine(node: ir.Statement): boolean {
  return node.kind === "Evaluate" && node.expression.kind === "Line";
}

/** A sub starts with no temporaries of its own. */
function spareFreeing(body: ir.Statement[]): void {
  const first = body.find(({ kind }) => kind !== "Declare");
  if (first?.kind === "Scope") spareFreeing(first.body);
  else if (first?.kind === "Evaluate" && first.expression.kind === "Line") first.expression.frees = false;
}

export function dropLines(unit: ir.Unit): void {
  const types = typesOf(unit);
  const isSilent = (node: Node): boolean =>
    node.kind === "If"
      ? isSilent(node.test) && node.consequent.every(isSilent) && node.alternate.every(isSilent)
      : !contains(node, (part) => needsLine(types, part));
  const by: Rewriter = {
    expression(node) {
      rewriteChildren(node, by);
      if (node.kind === "Sub" && node.parameters) spareFreeing(node.body);
      return node;
    },
    statements(nodes) {
      for (const node of nodes) rewriteChildren(node, by);
      let followsSilence = true;
      return nodes.filter((node, index) => {
        if (!isLine(node)) return true;
        let silent = true;
        for (let next = index + 1; silent && next < nodes.length && !isLine(nodes[next]); next++)
          silent = isSilent(nodes[next]);
        const isNeeded = !(silent && followsSilence);
        // Going back to a line frees nothing, so what was left before it is still there.
        const frees = node.kind === "Evaluate" && node.expression.kind === "Line" && node.expression.frees;
        followsSilence = silent && (frees || followsSilence);
        return isNeeded;
      });
    },
  };
  rewriteUnit(unit, by);
}
