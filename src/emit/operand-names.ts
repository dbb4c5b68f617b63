import { splitName } from "../../runtime/symbols/stash.ts";
import { hooks } from "../../runtime/values/hooks.ts";
import { CATEGORIES, levelIn } from "../../runtime/values/warning-categories.ts";
import { flatten, isSingle } from "../analyze/arity.ts";
import { hasEffects } from "../analyze/effects.ts";
import { isLiteral, unwrap } from "../ast/forms.ts";
import type { Expression, Variable } from "../ast/index.ts";
import { cell } from "./aliases.ts";
import * as b from "./builders.ts";
import type { Emitter } from "./emitter.ts";
import { expression, joinItems, list, scalar } from "./expression.ts";
import { argumentName } from "./optimized/positional.ts";
import { container } from "./variables.ts";

// "Use of uninitialized value $x in ...": telling the runtime what operands are called, where that warning is on.

const UNINITIALIZED = CATEGORIES.indexOf("uninitialized");

function warnsOfUndefined(e: Emitter): boolean {
  const bits = e.site.pragmas.warnings;
  return (
    hooks.forcedWarnings ??
    (bits === undefined ? hooks.warnsByDefault || e.facts.switchesWarnings : levelIn(bits, UNINITIALIZED) !== "off")
  );
}

export function perlName(node: Variable): string {
  const [home, last] = splitName(node.name);
  if (node.binding || home !== "main") return node.sigil + node.name;
  if (last.charCodeAt(0) >= 32) return node.sigil + last;
  const caret = `^${String.fromCharCode(last.charCodeAt(0) + 64)}${last.slice(1)}`;
  return node.sigil + (last.length > 1 ? `{${caret}}` : caret);
}

export function variableIn(e: Emitter, operand: Expression): string | undefined {
  const node = unwrap(operand);
  if (node.kind !== "Variable" || node.sigil !== "$" || !warnsOfUndefined(e)) return undefined;
  return e.typeOf(node) === "number" || argumentName(e, node, false) ? undefined : perlName(node);
}

/** Fetches an element of a named array or hash so that its name is noted. */
function notedElement(e: Emitter, operand: Expression, rivals: boolean): b.JsExpression | undefined {
  const node = unwrap(operand);
  const argument = warnsOfUndefined(e) ? argumentName(e, node, rivals) : undefined;
  if (argument) return e.call("named", scalar(e, node), argument);
  if (
    node.kind !== "Element" ||
    node.container.kind !== "Variable" ||
    node.container.sigil === "*" ||
    !warnsOfUndefined(e)
  )
    return undefined;
  const name = perlName(node.container);
  const constant =
    isLiteral(node.key) ||
    ((node.key.kind === "Unary" || node.key.kind === "Reference") && isLiteral(node.key.operand));
  if (!constant && node.key.kind !== "Variable")
    return e.call("named", scalar(e, node), b.literal(rivals ? "" : `within ${name}`));
  const form = rivals ? b.literal(constant ? "constant" : "variable") : undefined;
  return e.call("namedElement", container(e, node.container, true), namedOperand(e, node.key), b.literal(name), form);
}

function hasRivals(operands: Expression[]): boolean {
  return operands.filter((operand) => !isLiteral(operand)).length > 1;
}

/** An operand of a function or of a list operator. */
export function namedOperand(e: Emitter, node: Expression, rivals = false): b.JsExpression {
  const name = variableIn(e, node);
  return name ? e.call("named", scalar(e, node), b.literal(name)) : (notedElement(e, node, rivals) ?? scalar(e, node));
}

/** The same for an operand that is passed as its cell. */
export function namedCell(e: Emitter, node: Expression, held: b.JsExpression = cell(e, node)): b.JsExpression {
  const name = variableIn(e, node);
  return name ? e.call("namedCell", held, b.literal(name)) : held;
}

/** A subscript of a slice, or of `exists` or `delete`. */
export function namedSubscript(e: Emitter, node: Expression, operation: string): b.JsExpression {
  const name = variableIn(e, node);
  return name ? e.call("namedSubscript", scalar(e, node), b.literal(name), b.literal(operation)) : scalar(e, node);
}

/** The keys and values that fill a hash, of which only a key is warned about. */
export function namedPairs(e: Emitter, items: Expression[]): b.JsExpression {
  const nodes = flatten(items);
  if (!warnsOfUndefined(e) || !nodes.every(isSingle)) return list(e, items);
  const keys = new Set(nodes.filter((node, index) => index % 2 === 0 && node.kind === "Variable"));
  return list(e, nodes, (node) => (keys.has(node) ? namedOperand(e, node) : scalar(e, node)));
}

/** The list of an operator that warns of each undefined item, such as `join` or `print`. */
export function namedList(e: Emitter, items: Expression[], afterHandle = false): b.JsExpression {
  if (!warnsOfUndefined(e)) return list(e, items);
  const nodes = flatten(items);
  const rivals = afterHandle || hasRivals(nodes);
  const one = (node: Expression): b.JsExpression => namedOperand(e, node, rivals);
  if (nodes.some(hasEffects) || nodes.every(isSingle)) return list(e, nodes, one);
  return joinItems(e, nodes, one, (node) => {
    if (node.kind === "Slice" && !node.pairs && node.container.kind === "Variable" && !e.facts.vivified.has(node))
      return e.call(
        "namedSlice",
        container(e, node.container, true),
        list(e, [node.keys]),
        b.literal(perlName(node.container)),
      );
    const values = expression(e, node, "list");
    return node.kind === "Variable" && node.sigil === "@"
      ? e.call("namedElements", values, b.literal(perlName(node)))
      : values;
  });
}

export interface NamedOperands {
  values: b.JsExpression[];
  /** The operator's last argument: see `OperandNotes`. */
  notes: b.JsExpression | undefined;
}

/** The operands of an operator. Given `target`, it assigns to that, which is its left operand and is not among these. */
export function namedOperands(e: Emitter, operands: Expression[], target?: Expression): NamedOperands {
  const rivals = hasRivals(target ? [target, ...operands] : operands);
  const names = target ? [`=${variableIn(e, target) ?? ""}`] : [];
  const values = operands.map((node) => {
    const noted = notedElement(e, node, rivals);
    names.push(noted ? "*" : (variableIn(e, node) ?? ""));
    return noted ?? scalar(e, node);
  });
  const notes = names.join(",").replace(/,$/, "");
  return { values, notes: notes ? b.literal(notes) : undefined };
}
