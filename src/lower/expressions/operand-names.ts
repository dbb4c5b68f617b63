import { splitName } from "../../../runtime/symbols/stash.ts";
import { hooks } from "../../../runtime/values/hooks.ts";
import { elementName, type Search } from "../../../runtime/values/operand-names.ts";
import { CATEGORIES, levelIn } from "../../../runtime/values/warning-categories.ts";
import { isArguments } from "../../analyze/arguments.ts";
import { contains, type Node } from "../../analyze/walk.ts";
import { foldedValue, isFolded, survivor } from "../../ast/folding.ts";
import { isLiteral, isNamed, isSameVariable, isTopic, opensScope, unwrap } from "../../ast/forms.ts";
import type { BuiltinCall, Conditional, Do, Element, Expression, Logical, Variable } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import type { Lowering } from "../lowering.ts";
import { cellIn, valueIn } from "../places/access.ts";
import { type ElementPlace, elementPlace } from "../places/elements.ts";
import { ASSIGN, cell, type Demand, type Place, placeOf } from "../places/place.ts";
import { foldedBlock, inlinedDo, needsScope, sharesLine } from "./blocks.ts";
import { conditional, logical } from "./conditions.ts";
import { expression, scalar } from "./expression.ts";
import { namedAmong } from "./suspects.ts";

// "Use of uninitialized value $x in ...": telling the runtime what an operand is called, where that warning is on.
// Perl looks down the operand's tree for a variable. Where there are `rivals`, other operands that could be the undefined
// one, it names only a variable that is the very scalar.

const UNINITIALIZED = CATEGORIES.indexOf("uninitialized");

export function warnsOfUndefined(l: Lowering): boolean {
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

/** What an assignment or a declaration gives is its target. */
function targetIn(operand: Expression): Expression {
  const node = unwrap(operand);
  const { kind } = node;
  if (kind === "Assignment") return node.target.kind === "List" ? node : targetIn(node.target);
  return kind === "CompoundAssignment" || kind === "Declaration" || kind === "Local" ? targetIn(node.target) : node;
}

export function variableIn(l: Lowering, operand: Expression): string | undefined {
  const node = targetIn(operand);
  if (node.kind !== "Variable" || node.sigil !== "$" || !warnsOfUndefined(l)) return undefined;
  return perlName(node);
}

/** The name of the array or hash that an element or slice is of. */
export function containerIn(l: Lowering, operand: Expression): string | undefined {
  const node = targetIn(operand);
  if ((node.kind !== "Element" && node.kind !== "Slice") || !warnsOfUndefined(l)) return undefined;
  return node.container.kind === "Variable" && node.container.sigil !== "*" ? perlName(node.container) : undefined;
}

/** The name of a variable, or of an element with a literal subscript. */
export function fixedName(l: Lowering, operand: Expression): string | undefined {
  const [node, whole] = [targetIn(operand), containerIn(l, operand)];
  const key = node.kind === "Element" ? node.key : node.kind === "Slice" ? unwrap(node.keys) : undefined;
  const value = whole && key && !contains(key, ({ kind }) => kind === "Call") ? foldedValue(key) : null;
  return whole && value !== null ? elementName(whole, value) : variableIn(l, node);
}

export function hasRivals(operands: Expression[]): boolean {
  return operands.filter((operand) => !isFolded(operand)).length > 1;
}

/** A value whose name is noted if it is undefined. */
export function noted(value: ir.Expression, name: string | undefined): ir.Expression {
  return name === undefined ? value : ir.logical(value, "??", ir.op("noteUndefined", ir.literal(name)));
}

/** The same for the value of an element that has been found. */
export function notedAt(value: ir.Expression, place: ElementPlace, name: string, form?: Search): ir.Expression {
  const note = ir.op("noteElement", place.container, place.key, ir.literal(name), form ? ir.literal(form) : undefined);
  return ir.logical(value, "??", note);
}

/** A slice of one, as that element. */
export function soleElement(node: Expression): Element | undefined {
  if (node.kind !== "Slice" || node.pairs) return undefined;
  const [key, { container, start }] = [unwrap(node.keys), node];
  return isLiteral(key) || isNamed(key, "$") ? { kind: "Element", container, key, start, ofSlice: true } : undefined;
}

function searchFor({ key, ofSlice }: Element, rivals: boolean): Search | undefined {
  const isVariable = key.kind === "Variable" && !ofSlice;
  if (rivals) return isVariable ? "variable" : isFolded(key) ? "constant" : "computed";
  const isFixed = isFolded(key) || (key.kind === "Reference" && isLiteral(key.operand));
  return isVariable || (isFixed && !ofSlice) ? undefined : "within";
}

function notedElement(l: Lowering, node: Element, name: string, rivals: boolean): ir.Expression {
  const found = l.found.get(node);
  const place = found?.kind === "Item" && found.of?.kind === "Element" ? found.of : elementPlace(l, node);
  const key = found || place.key.kind === "Literal" ? place.key : l.temporary();
  const value = found
    ? valueIn(found)
    : ir.read(key === place.key ? place : { ...place, key: ir.assign(key as ir.Temporary, place.key) });
  return notedAt(value, { ...place, key }, name, searchFor(node, rivals));
}

export function isFixedElement(l: Lowering, node: Expression): node is Element {
  return node.kind === "Element" && isLiteral(node.key) && containerIn(l, node) !== undefined;
}

/** Notes the name for what stands for the value of a variable, or of an element with a literal subscript. */
export function notedAs(l: Lowering, value: ir.Expression, node: Expression, rivals: boolean): ir.Expression {
  return isFixedElement(l, node)
    ? notedAt(value, elementPlace(l, node), containerIn(l, node) as string, searchFor(node, rivals))
    : noted(value, variableIn(l, node));
}

/** Either of two operands, so that a name or the lack of one is noted whichever it is. */
function notedChoice(l: Lowering, node: Expression, rivals: boolean): ir.Expression {
  return notedOperand(l, node, rivals) ?? noted(scalar(l, node), isLiteral(node) ? undefined : "");
}

/** Only `&&` can give a left operand that is undefined. */
function notedLogical(l: Lowering, node: Logical, rivals: boolean): ir.Expression {
  const contested = rivals || hasRivals([node.left, node.right]);
  const operand = (side: Expression): ir.Expression =>
    side === node.left && node.operator !== "&&" ? scalar(l, side) : notedChoice(l, side, contested);
  return logical(l, node, "scalar", operand);
}

/** Perl blames the only operand of a function whose result is undefined. */
function notedResult(l: Lowering, node: BuiltinCall, rivals: boolean): ir.Expression | undefined {
  const operand = node.arguments.length === 1 ? unwrap(node.arguments[0]) : undefined;
  if (!operand) return undefined;
  if (node.name === "scalar") return notedOperand(l, operand, rivals);
  if (rivals) return undefined;
  const isTaken =
    (node.name === "shift" || node.name === "pop") && operand.kind === "Variable" && !isArguments(operand);
  const name = isTaken
    ? `within ${perlName(operand)}`
    : node.name === "length" || node.name === "delete"
      ? fixedName(l, operand)
      : undefined;
  return name === undefined ? undefined : noted(scalar(l, node), name);
}

/** What is left of `do { if (CONSTANT) { ... } else { ... } }`, if that is one expression. */
function foldedBranch({ body }: Do): Expression | undefined {
  const [chosen, ...others] = foldedBlock(body)?.statements ?? [];
  return chosen?.kind === "ExpressionStatement" && others.length === 0 ? chosen.expression : undefined;
}

/** What is left of an operand once perl has folded its constant tests. */
export function chosenOperand(l: Lowering, expression: Expression): Expression {
  const node = unwrap(expression);
  const rest = node.kind === "Do" ? (inlinedDo(l, node) ?? foldedBranch(node) ?? node) : survivor(node);
  return rest === node ? node : chosenOperand(l, rest);
}

/** The name of the one operand that is no constant, all the way down, which perl blames without looking. */
export function soleName(l: Lowering, expression: Expression): string | undefined {
  const node = chosenOperand(l, expression);
  const operands =
    node.kind === "Binary"
      ? [node.left, node.right]
      : node.kind === "Unary"
        ? [node.operand]
        : node.kind === "Builtin" && node.name !== "substr"
          ? node.arguments
          : [];
  const suspects = operands.filter((operand) => !isFolded(operand));
  if (node.kind === "Element" && node.ofSlice && containerIn(l, node)) return `within ${containerIn(l, node)}`;
  if (node.kind === "Variable" && node.sigil === "@" && warnsOfUndefined(l)) return `within ${perlName(node)}`;
  return suspects.length === 1 ? soleName(l, suspects[0]) : fixedName(l, node);
}

/** The name of a variable, if it also stands somewhere within another operand. */
export function nameWithin(l: Lowering, variable: Expression, operand: Expression): string | undefined {
  const isThere = contains(operand, (node) => node.kind === "Variable" && isSameVariable(variable, node));
  return isThere ? variableIn(l, variable) : undefined;
}

/** `do { if (TEST) { EXPRESSION } else { ... } }` as a choice. Its first branch gives the very scalar, and the second a copy. */
export function choiceIn(l: Lowering, { body: { statements }, start }: Do): Conditional | undefined {
  const [only] = statements;
  if (statements.length !== 1 || only.kind !== "If" || !only.otherwise || only.branches.length > 1) return undefined;
  const [{ test, negated, body }] = only.branches;
  const consequent = inlinedDo(l, { kind: "Do", body, start });
  const isInline = only.line === l.site.line && only.pragmas === l.site.pragmas && !only.labels && !needsScope(only);
  if (negated || !consequent || !isInline || !sharesLine(l, body) || contains(only, copiesOrLeaves)) return undefined;
  return { kind: "Conditional", test, consequent, alternate: { kind: "Do", body: only.otherwise, start }, start };
}

function copiesOrLeaves(node: Node): boolean {
  return node.kind === "Return" || opensScope(node);
}

/** The value of `whole`, which is the very scalar that `source` gives. */
function notedWith(l: Lowering, whole: Expression, source: Expression, rivals: boolean): ir.Expression | undefined {
  const node = soleElement(unwrap(source)) ?? unwrap(source);
  return isFixedElement(l, node) || variableIn(l, node) ? notedAs(l, scalar(l, whole), node, rivals) : undefined;
}

/** Whether a name may be found in it at all. */
function hasName(operand: Expression): boolean {
  const node = targetIn(operand);
  if (node.kind === "Conditional") return hasName(node.consequent) || hasName(node.alternate);
  if (node.kind === "Logical") return hasName(node.right) || (node.operator === "&&" && hasName(node.left));
  return (node.kind === "Element" || node.kind === "Slice" ? node.container : node).kind === "Variable";
}

/** An operand that notes one name whenever it is undefined. Nothing if perl would find none. */
export function notedOperand(l: Lowering, operand: Expression, rivals: boolean): ir.Expression | undefined {
  const node = unwrap(operand);
  const variable = variableIn(l, node);
  if (variable && rivals && isTopic(node)) return ir.logical(scalar(l, operand), "??", ir.op("noteTopic"));
  if (variable) return noted(scalar(l, operand), variable);
  if (!warnsOfUndefined(l) || l.computed.has(node) || l.computed.has(operand)) return undefined;
  const whole = containerIn(l, node);
  if (whole && node.kind === "Element") return notedElement(l, node, whole, rivals);
  if (l.found.has(node)) return undefined;
  switch (node.kind) {
    case "Assignment":
    case "CompoundAssignment": {
      const name = fixedName(l, node);
      return name === undefined ? undefined : noted(scalar(l, node), name);
    }
    case "Slice": {
      const element = soleElement(node);
      return whole && element ? notedElement(l, element, whole, rivals) : undefined;
    }
    case "Conditional":
      if (!hasName(node)) return undefined;
      return conditional(l, node, (branch) => notedChoice(l, branch, rivals || !isFolded(node.test)));
    case "Logical":
      return hasName(node) ? notedLogical(l, node, rivals) : undefined;
    case "Dereference": {
      const reference = node.reference.kind === "Do" ? inlinedDo(l, node.reference) : node.reference;
      const name = node.sigil === "$" && reference?.kind === "Reference" ? variableIn(l, reference.operand) : undefined;
      return name === undefined ? undefined : noted(scalar(l, node), name);
    }
    case "Do": {
      const inlined = inlinedDo(l, node);
      if (inlined) return notedOperand(l, inlined, rivals);
      const chosen = foldedBranch(node);
      if (chosen) return contains(node.body, opensScope) ? undefined : notedWith(l, node, chosen, rivals);
      const choice = choiceIn(l, node);
      if (!choice || isFolded(choice.test) || !(hasName(choice.consequent) || isFolded(choice.consequent)))
        return undefined;
      return conditional(l, choice, (branch) =>
        branch === choice.consequent ? notedChoice(l, branch, true) : noted(scalar(l, branch), ""),
      );
    }
    case "List": {
      const last = node.items.at(-1);
      const named = last && notedOperand(l, last, rivals || hasRivals(node.items));
      return named && ir.sequence([...node.items.slice(0, -1).map((item) => expression(l, item, "void")), named]);
    }
    case "ListSlice":
      return ir.method(namedAmong(l, expression(l, node, "list"), node, rivals), "at", ir.literal(-1));
    case "Substitution":
      // Where nothing matches, `/r` gives the subject itself.
      return node.pattern.flags.includes("r") ? notedWith(l, node, node.subject, rivals) : undefined;
    case "Builtin":
      return notedResult(l, node, rivals);
    default:
      return undefined;
  }
}

/** The operand of a function. */
export function namedOperand(l: Lowering, node: Expression, rivals = false): ir.Expression {
  return notedOperand(l, node, rivals) ?? scalar(l, node);
}

/** The same for an operand that is passed as its cell, or as what `access` makes of its place. */
export function namedCell(
  l: Lowering,
  node: Expression,
  demand: Demand = ASSIGN,
  access: (place: Place, demand: Demand) => ir.Expression = cellIn,
  rivals = false,
): ir.Expression {
  const steps: ir.Expression[] = [];
  const place = placeOf(l, node, demand, steps);
  const name = place.kind === "Element" ? containerIn(l, node) : fixedName(l, node);
  if (!name) return ir.sequence([...steps, access(place, demand)]);
  const key = place.kind === "Element" ? l.stable(place.key, steps) : undefined;
  const held = access(key ? { ...(place as ElementPlace), key } : place, demand);
  return ir.op(
    access === cellIn ? "namedTarget" : "namedCell",
    ir.sequence([...steps, held]),
    ir.literal(name),
    key,
    rivals && place.kind === "Element" ? place.container : undefined,
  );
}

/** The cell of a target, and its name if that is fixed, for an operation that may not come to warn of it. */
export function cellAndName(l: Lowering, operand: Expression): [cell: ir.Expression, name: ir.Expression | undefined] {
  const name = fixedName(l, operand);
  return [cell(l, operand, ASSIGN), name === undefined ? undefined : ir.literal(name)];
}

/** A subscript of a slice, or of `exists` or `delete`. */
export function namedSubscript(l: Lowering, node: Expression, operation: string): ir.Expression {
  const name = variableIn(l, node);
  return name ? ir.op("namedSubscript", scalar(l, node), ir.literal(name), ir.literal(operation)) : scalar(l, node);
}
