import { isNumeral } from "../../../runtime/values/numerals.ts";
import { charactersOf, Utf8String } from "../../../runtime/values/text.ts";
import { isSingle } from "../../analyze/arity.ts";
import { hasEffects, mayStore } from "../../analyze/effects.ts";
import { foldedValue } from "../../ast/folding.ts";
import { isNamed, unwrap } from "../../ast/forms.ts";
import type { Expression, Named } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import type { Lowering } from "../lowering.ts";
import { itemIn, settled, valueIn } from "../places/access.ts";
import { FETCH, isConstantValue, type Place, placeOf } from "../places/place.ts";
import { captureNumber, container } from "../places/variables.ts";
import { isNote } from "./late-reads.ts";
import { choiceIn } from "./operand-names.ts";

// Perl stacks scalars, not their values, so an operator sees what later operands do to earlier ones: `$i, $i++`.

/** Whether it may give a scalar that has another name. */
function mayGivePlace(expression: Expression): boolean {
  const node = unwrap(expression);
  switch (node.kind) {
    case "Variable":
    case "Dereference":
      return node.sigil === "$";
    case "Conditional":
      return mayGivePlace(node.consequent) || mayGivePlace(node.alternate);
    case "Logical":
      return mayGivePlace(node.left) || mayGivePlace(node.right);
    case "Increment":
      return node.prefix;
    default:
      return node.kind === "Element" || node.kind === "Assignment" || node.kind === "CompoundAssignment";
  }
}

function listsHash(node: Expression): boolean {
  if (node.kind === "Builtin") return node.name === "values" && isNamed(unwrap(node.arguments[0]), "%");
  return isNamed(node, "%") || (node.kind === "Slice" && !node.pairs && node.container.sigil === "%");
}

function hashListing(l: Lowering, node: Expression, steps: ir.Expression[]): ir.Expression {
  if (node.kind !== "Builtin") return ir.op("pairsOf", container(l, node as Named, "read"));
  const hash = l.stable(container(l, unwrap(node.arguments[0]) as Named, "change"), steps);
  return ir.op("slice", hash, ir.method(hash, "keys"));
}

/** Lists a hash, or a slice of one, now, and gives what has become of those elements. */
function readAgain(l: Lowering, listing: ir.Expression, steps: ir.Expression[]): ir.Expression {
  if (listing.kind !== "Operation" || !/^(?:pairsOf|slice|namedSlice|vivifiedSlice)$/.test(listing.name))
    return l.stable(listing, steps);
  const operands = (listing.operands as ir.Expression[]).map((operand) => l.stable(operand, steps));
  return ir.op("valuesAgain", operands[0], l.stable({ ...listing, operands }, steps), operands[1]);
}

/** Finds the scalar now, to be read later. */
function held(l: Lowering, node: Expression, steps: ir.Expression[], isText: boolean): Place {
  const place = placeOf(l, node, FETCH, steps);
  if (place.kind === "Lexical" || place.kind === "Cell") return settled(l, place, steps);
  if (place.kind === "Temporary" || place.kind === "Constant") return { ...place, value: l.stable(place.value, steps) };
  const of = place.kind === "Element" ? settled(l, place, steps) : undefined;
  if (isText && of?.field) {
    const found = l.stable(ir.op("fieldToRead", of.container, of.field), steps);
    return { kind: "Item", item: ir.op("fieldAgain", of.container, of.field, found), of };
  }
  return { kind: "Item", item: l.stable(itemIn(of ?? place, FETCH), steps), of };
}

/** Whether working out what is assigned to may change the scalar on the right, as in `$test ? $x = 1 : $y = $x`. */
export function changesValue(left: Expression, value: Expression): boolean {
  return /Conditional|Assignment/.test(left.kind) && mayStore(left) && mayGivePlace(value);
}

/** The value that it has by the time that the result is evaluated. */
export function readLater(l: Lowering, node: Expression, steps: ir.Expression[]): ir.Expression {
  return valueIn(held(l, unwrap(node), steps, false));
}

/**
 * Lowers the operands of an operator or a list. Those before one with effects are worked out in `steps`, as far as they
 * can be without being read. One of a `list` may give an array, and so may one of a sub's `values`, for a caller that wants that.
 * None of those, or of a `text`, is used as a number.
 */
export function inOrder(
  l: Lowering,
  nodes: Expression[],
  steps: ir.Expression[],
  lower: (node: Expression) => ir.Expression,
  of?: "list" | "text" | "values",
): ir.Expression[] {
  const lastEffect = nodes.length > 1 ? nodes.findLastIndex(hasEffects) : -1;
  const lastStore = lastEffect > 0 ? nodes.findLastIndex(mayStore) : -1;
  const isLate = (node: Expression, index: number): boolean => {
    if (index >= lastEffect || l.computed.has(node)) return false;
    if (!isSingle(node) && (of === "list" || of === "values"))
      return of === "list" && index < lastStore && (isNamed(node, "@") || listsHash(node));
    const { kind } = unwrap(node);
    return mayGivePlace(node) && (index < lastStore || (kind !== "Element" && kind !== "Dereference"));
  };
  if (lastEffect <= 0 || !nodes.some(isLate)) return nodes.map((node) => lower(node));
  return nodes.map((node, index) => {
    if (index > lastEffect || isConstantValue(node) || captureNumber(node)) return lower(node);
    if (!isLate(node, index)) return l.stable(lower(node), steps);
    if (isNamed(node, "@")) return ir.invoke(l.stable(ir.op("listedElements", container(l, node, "read")), steps));
    if (of === "list" && listsHash(node))
      return readAgain(l, node.kind === "Slice" ? lower(node) : hashListing(l, node, steps), steps);
    const inner = unwrap(node);
    l.found.set(inner, held(l, inner, steps, of === "text" || of === "values"));
    const operand = lower(node);
    l.found.delete(inner);
    return operand;
  });
}

/** Whether it is one constant to perl, though no literal of bytes, and a string that is no number. */
function mayBeWarnedOfOnce(node: Expression, operand: ir.Expression): boolean {
  const value = operand.kind === "Literal" ? null : foldedValue(node);
  return (typeof value === "string" || value instanceof Utf8String) && !isNumeral(charactersOf(value));
}

/** Has an operand that is read from a place, or is a constant, keep the mark of having been used as a number. */
export function asNumber(l: Lowering, operand: ir.Expression, node?: Expression): ir.Expression {
  if (node && mayBeWarnedOfOnce(node, operand))
    return ir.method(
      l.constant(node, "nonNumber", () => ir.op("numericConstant")),
      "of",
      operand,
    );
  switch (operand.kind) {
    case "Read":
      return { ...operand, numeric: true };
    case "Literal":
      // So it is warned of only once.
      return typeof operand.value === "string" && !isNumeral(operand.value)
        ? l.constant(operand, "nonNumber", () => ir.op("numeric", operand))
        : operand;
    case "Sequence":
      return ir.sequence([...operand.steps.slice(0, -1), asNumber(l, operand.steps[operand.steps.length - 1])]);
    case "Conditional": {
      const inner = node && unwrap(node);
      const choice = inner?.kind === "Do" ? choiceIn(l, inner) : inner;
      const [first, second] = choice?.kind === "Conditional" ? [choice.consequent, choice.alternate] : [];
      return {
        ...operand,
        consequent: asNumber(l, operand.consequent, first),
        alternate: asNumber(l, operand.alternate, second),
      };
    }
    case "Logical":
      return operand.operator === "??"
        ? {
            ...operand,
            left: asNumber(l, operand.left, isNote(operand.right) ? node : undefined),
            right: asNumber(l, operand.right),
          }
        : operand;
    case "Method":
      return operand.name === "get" && node && unwrap(node).kind === "Call"
        ? { ...operand, name: "asNumber" }
        : operand;
    case "Operation":
      // What `ref` gives for no reference is false, and so a number.
      if (operand.name === "ref") return ir.logical(operand, "||", ir.literal(false));
      if (operand.name === "namedSubscript")
        return { ...operand, operands: operand.operands.with(0, asNumber(l, operand.operands[0] as ir.Expression)) };
      return operand.name === "valueIn" ? { ...operand, name: "numericIn" } : operand;
    default:
      return operand;
  }
}
