import { splitName } from "../../../runtime/symbols/stash.ts";
import { hooks } from "../../../runtime/values/hooks.ts";
import { CATEGORIES, levelIn } from "../../../runtime/values/warning-categories.ts";
import { flatten, isSingle } from "../../analyze/arity.ts";
import { hasEffects } from "../../analyze/effects.ts";
import { isLiteral, unwrap } from "../../ast/forms.ts";
import type { Expression, Variable } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import type { Lowering } from "../lowering.ts";
import { valueIn } from "../places/access.ts";
import { elementPlace } from "../places/elements.ts";
import { ASSIGN, cell } from "../places/place.ts";
import { container } from "../places/variables.ts";
import { expression, joinItems, list, scalar } from "./expression.ts";
import { inOrder } from "./operands.ts";

// "Use of uninitialized value $x in ...": telling the runtime what operands are called, where that warning is on.

const UNINITIALIZED = CATEGORIES.indexOf("uninitialized");

function warnsOfUndefined(l: Lowering): boolean {
  const bits = l.site.pragmas.warnings;
  // Where no pragma has spoken, any file may set `$^W`.
  return hooks.forcedWarnings ?? (bits === undefined || levelIn(bits, UNINITIALIZED) !== "off");
}

export function perlName(node: Variable): string {
  const [home, last] = splitName(node.name);
  if (node.binding || home !== "main") return node.sigil + node.name;
  if (last.charCodeAt(0) >= 32) return node.sigil + last;
  const caret = `^${String.fromCharCode(last.charCodeAt(0) + 64)}${last.slice(1)}`;
  return node.sigil + (last.length > 1 ? `{${caret}}` : caret);
}

export function variableIn(l: Lowering, operand: Expression): string | undefined {
  const node = unwrap(operand);
  if (node.kind !== "Variable" || node.sigil !== "$" || !warnsOfUndefined(l)) return undefined;
  return perlName(node);
}

/** A value whose name is noted if it is undefined. */
export function noted(value: ir.Expression, name: string | undefined): ir.Expression {
  return name === undefined ? value : ir.logical(value, "??", ir.op("noteUndefined", ir.literal(name)));
}

/** Fetches an element of a named array or hash so that its name is noted. */
function notedElement(l: Lowering, operand: Expression, rivals: boolean): ir.Expression | undefined {
  const node = unwrap(operand);
  if (node.kind !== "Element" || node.container.kind !== "Variable" || node.container.sigil === "*") return undefined;
  if (!warnsOfUndefined(l) || l.computed.has(node) || l.computed.has(operand)) return undefined;
  const name = perlName(node.container);
  const constant =
    isLiteral(node.key) ||
    ((node.key.kind === "Unary" || node.key.kind === "Reference") && isLiteral(node.key.operand));
  if (!constant && node.key.kind !== "Variable") return noted(scalar(l, node), rivals ? "" : `within ${name}`);
  const found = l.found.get(node);
  const place = found?.kind === "Item" && found.of?.kind === "Element" ? found.of : elementPlace(l, node);
  const key = found || place.key.kind === "Literal" ? place.key : l.temporary();
  const value = found
    ? valueIn(found)
    : ir.read(key.kind === "Temporary" ? { ...place, key: ir.assign(key, place.key) } : place);
  const form = rivals ? ir.literal(constant ? "constant" : "variable") : undefined;
  return ir.logical(value, "??", ir.op("noteElement", place.container, key, ir.literal(name), form));
}

function hasRivals(operands: Expression[]): boolean {
  return operands.filter((operand) => !isLiteral(operand)).length > 1;
}

/** An operand of a function or of a list operator. */
export function namedOperand(l: Lowering, node: Expression, rivals = false): ir.Expression {
  const name = variableIn(l, node);
  return name ? noted(scalar(l, node), name) : (notedElement(l, node, rivals) ?? scalar(l, node));
}

/** The same for an operand that is passed as its cell. */
export function namedCell(l: Lowering, node: Expression, held: ir.Expression = cell(l, node, ASSIGN)): ir.Expression {
  const name = variableIn(l, node);
  return name ? ir.op("namedCell", held, ir.literal(name)) : held;
}

/** A subscript of a slice, or of `exists` or `delete`. */
export function namedSubscript(l: Lowering, node: Expression, operation: string): ir.Expression {
  const name = variableIn(l, node);
  return name ? ir.op("namedSubscript", scalar(l, node), ir.literal(name), ir.literal(operation)) : scalar(l, node);
}

/** The keys and values that fill a hash, of which only a key is warned about. */
export function namedPairs(l: Lowering, items: Expression[]): ir.Expression {
  const nodes = flatten(items);
  if (!warnsOfUndefined(l) || !nodes.every(isSingle)) return list(l, items);
  const keys = new Set(nodes.filter((node, index) => index % 2 === 0 && node.kind === "Variable"));
  return list(l, nodes, (node) => (keys.has(node) ? namedOperand(l, node) : scalar(l, node)));
}

/** The list of an operator that warns of each undefined item, such as `join` or `print`. */
export function namedList(l: Lowering, items: Expression[], afterHandle = false): ir.Expression {
  if (!warnsOfUndefined(l)) return list(l, items);
  const nodes = flatten(items);
  const rivals = afterHandle || hasRivals(nodes);
  const one = (node: Expression): ir.Expression => namedOperand(l, node, rivals);
  if (nodes.some(hasEffects) || nodes.every(isSingle)) return list(l, nodes, one);
  return joinItems(nodes, one, (node) => {
    if (node.kind === "Slice" && !node.pairs && node.container.kind === "Variable")
      return ir.op(
        "namedSlice",
        container(l, node.container, "change"),
        list(l, [node.keys]),
        ir.literal(perlName(node.container)),
      );
    const values = expression(l, node, "list");
    return node.kind === "Variable" && node.sigil === "@"
      ? ir.op("namedElements", values, ir.literal(perlName(node)))
      : values;
  });
}

export interface NamedOperands {
  values: ir.Expression[];
  /** The operator's last argument: see `OperandNotes`. */
  notes: ir.Expression | undefined;
}

/**
 * The operands of an operator, with what must run before them added to `steps`. Given `target`, it assigns to that, which
 * is its left operand and is not among these.
 */
export function namedOperands(
  l: Lowering,
  operands: Expression[],
  steps: ir.Expression[],
  target?: Expression,
): NamedOperands {
  const rivals = hasRivals(target ? [target, ...operands] : operands);
  const names = target ? [`=${variableIn(l, target) ?? ""}`] : [];
  const values = inOrder(l, operands, steps, (node) => {
    const element = notedElement(l, node, rivals);
    names.push(element ? "*" : (variableIn(l, node) ?? ""));
    return element ?? scalar(l, node);
  });
  const notes = names.join(",").replace(/,$/, "");
  return { values, notes: notes ? ir.literal(notes) : undefined };
}
