import * as ir from "../../ir/index.ts";

// Perl fetches a tied scalar only when the operator comes to it. See `runtime/values/unfetched.ts`.

/** Has an operand that is read from a variable give an `Unfetched` if that is tied. */
export function readLate(operand: ir.Expression): ir.Expression {
  switch (operand.kind) {
    case "Read":
      return operand.place.kind === "Element" && operand.place.container.kind !== "Arguments"
        ? operand
        : { ...operand, late: true };
    case "Sequence":
      return ir.sequence([...operand.steps.slice(0, -1), readLate(operand.steps[operand.steps.length - 1])]);
    case "Conditional":
      return { ...operand, consequent: readLate(operand.consequent), alternate: readLate(operand.alternate) };
    case "Logical":
      if (operand.operator !== "??") return operand;
      return isNote(operand.right)
        ? { ...operand, left: readLate(operand.left) }
        : { ...operand, right: readLate(operand.right) };
    case "Operation":
      return operand.name === "valueIn" ? { ...operand, name: "listed" } : operand;
    default:
      return operand;
  }
}

export function isNote(value: ir.Expression): boolean {
  return value.kind === "Operation" && value.name.startsWith("note");
}

/** The same for a part of a list, whose container may be tied. */
export function listLate(part: ir.Expression): ir.Expression {
  if (part.kind === "Method")
    return part.name === "values" && part.target.kind !== "Arguments" ? ir.op("unfetchedElements", part.target) : part;
  if (part.kind !== "Operation") return part;
  const [first, ...rest] = part.operands as ir.Expression[];
  switch (part.name) {
    case "namedElements":
      return { ...part, operands: [listLate(first), ...rest] };
    case "passedValues":
      return { ...part, name: "unfetchedArguments" };
    case "pairsOf":
      return { ...part, name: "unfetchedPairs" };
    case "slice":
    case "namedSlice":
    case "vivifiedSlice":
      return ir.op("unfetchedSlice", first, ...rest, ir.flag(part.name === "vivifiedSlice"));
    default:
      return part;
  }
}

/** The same for the operand of an operator, where that is just a variable. */
export function lateVariable(operand: ir.Expression): ir.Expression {
  return operand.kind === "Read" && operand.place.kind !== "Element" ? { ...operand, late: true } : operand;
}
