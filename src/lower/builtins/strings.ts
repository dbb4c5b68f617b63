import { isPlainFormat } from "../../../runtime/ops/sprintf/directives.ts";
import { flatten, isBuiltin, isSingle, onlyReads } from "../../analyze/arity.ts";
import { isBuffered, isSearchedGrowing } from "../../analyze/buffers.ts";
import { storesLength } from "../../analyze/counting-formats.ts";
import { hasEffects, mayStore } from "../../analyze/effects.ts";
import { isLiteral, isNamed, isSameVariable, unwrap } from "../../ast/forms.ts";
import type { Assignment, BuiltinCall, Expression, Transliteration } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import { joinItems, scalar } from "../expressions/expression.ts";
import { inStep, partReadFor, withNameAside, workedOut } from "../expressions/named-lists.ts";
import {
  hasRivals,
  isFixedElement,
  namedCell,
  namedOperand,
  noted,
  notedAs,
  perlName,
  variableIn,
  warnsOfUndefined,
} from "../expressions/operand-names.ts";
import type { Lowering } from "../lowering.ts";
import { cellIn, item, itemIn, storedIn, storedItem } from "../places/access.ts";
import { aliases } from "../places/aliases.ts";
import { ALIAS, ASSIGN, cell, type Demand, FETCH, PASS } from "../places/place.ts";
import { captureNumber, container } from "../places/variables.ts";
import { declaredOperands } from "./builtins.ts";

export function transliteration(l: Lowering, node: Transliteration, demand: Demand = ASSIGN): ir.Expression {
  const ranges = (list: [number, number][]): ir.Expression =>
    ir.array(list.map((pair) => ir.array(pair.map(ir.literal))));
  const table = l.constant(node, "table", () =>
    ir.op("transliteration", ranges(node.search), ranges(node.replacement), ir.literal(node.flags)),
  );
  // Perl names only a lexical, or `$_`.
  const subject = unwrap(node.subject);
  const isKnown = subject.kind === "Variable" && (subject.binding !== undefined || subject.name === "main::_");
  if (onlyReads(node)) return ir.op("transliterate", (isKnown ? namedOperand : scalar)(l, subject), table);
  return ir.op("transliterate", (isKnown ? namedCell : cell)(l, subject, demand), table);
}

/** `length`, `substr` and `vec` read a buffer without making a string of it all. A string that is also edited is given one. */
function sampled(l: Lowering, subject: Expression): ir.Expression | undefined {
  const isEdited = isBuffered(l.facts, subject);
  if (!(isEdited || isNamed(subject, "$")) || l.computed.has(subject) || captureNumber(subject)) return undefined;
  return isEdited ? item(l, subject, FETCH) : storedItem(l, subject);
}

/** `substr` as the argument of a sub that does not assign to it. */
export function passedSubstring(l: Lowering, node: BuiltinCall): ir.Expression {
  const subject = unwrap(node.arguments[0]);
  const held = sampled(l, subject);
  return ir.op("lendSubstring", held ? ir.op("buffered", held) : scalar(l, subject), ...declaredOperands(l, node, 1));
}

/** The same for `vec`, which as an lvalue takes an undefined string in silence. */
export function passedVec(l: Lowering, node: BuiltinCall): ir.Expression {
  const subject = unwrap(node.arguments[0]);
  const held = sampled(l, subject);
  const whole = ir.logical(
    held ? ir.op("buffered", held) : partReadFor(l, subject, "vec", () => scalar(l, subject)),
    "??",
    ir.literal(""),
  );
  return ir.op("vec", whole, ...declaredOperands(l, node, 1));
}

function sampling(l: Lowering, node: BuiltinCall, subject: Expression): ir.Expression | undefined {
  const held = sampled(l, subject);
  if (!held) return undefined;
  if (node.name === "length") return ir.op("lengthIn", held);
  const steps: ir.Expression[] = [];
  // The string is read once the other operands have run.
  const isLate = node.arguments.slice(1).some(mayStore);
  const found = isLate && held.kind !== "Stored" ? l.stable(held, steps) : held;
  const whole = notedAs(l, ir.op("buffered", found), subject, node.name === "substr" || hasRivals(node.arguments));
  const others = declaredOperands(l, node, 1, isLate ? steps : undefined);
  const operands = isLate ? others.map((operand) => workedOut(l, operand, steps)) : others;
  return ir.sequence([...steps, ir.op(node.name as "substr" | "vec", whole, ...operands)]);
}

function searching(l: Lowering, node: BuiltinCall, subject: Expression): ir.Expression | undefined {
  if (!isSearchedGrowing(l.facts, subject) || l.computed.has(subject) || node.arguments.some(hasEffects))
    return undefined;
  const steps: ir.Expression[] = [];
  const held = namedCell(l, subject, FETCH, storedIn);
  const operands = inStep(l, node.arguments, [held, ...declaredOperands(l, node, 1)], steps);
  return ir.sequence([...steps, ir.op(node.name === "index" ? "indexIn" : "rindexIn", ...operands)]);
}

/** `substr` with four arguments. */
export function replacement(l: Lowering, node: BuiltinCall, demand: Demand): ir.Expression {
  return ir.op(
    "replaceSubstring",
    namedCell(l, node.arguments[0], demand, cellIn, true),
    ...declaredOperands(l, node, 1),
  );
}

export function countingFormat(l: Lowering, { name, arguments: [format, ...items] }: BuiltinCall): ir.Expression {
  return ir.op("sprintfCounting", scalar(l, format), aliases(l, items, ALIAS), ir.literal(name));
}

/** The values for a picture. They are aliases, since a `^` field consumes its variable. */
function fieldValues(l: Lowering, items: Expression[]): ir.Expression {
  const one = (node: Expression): ir.Expression => namedCell(l, node, PASS, itemIn);
  return joinItems(flatten(items), one, (node) => aliases(l, [node], PASS));
}

/** Perl turns `$line = <$in>` into a `readline`, which to `chomp` may be a list. */
function readsLine(node: Expression): boolean {
  return node.kind === "Assignment" && isBuiltin(node.value, "readline");
}

/** The string functions whose calls their declarations cannot describe, or that have a cheaper form. */
export function stringCall(l: Lowering, node: BuiltinCall): ir.Expression | undefined {
  const { name, arguments: operands } = node;
  if (operands.length === 0) return undefined;
  const subject = unwrap(operands[0]);
  switch (name) {
    case "substr":
    case "vec":
    case "length":
      return operands.length === 4 ? replacement(l, node, ALIAS) : sampling(l, node, subject);
    case "index":
    case "rindex":
      return searching(l, node, subject);
    case "sprintf":
      if (storesLength(node)) return countingFormat(l, node);
      return subject.kind === "String" && !subject.utf8 && isPlainFormat(subject.value)
        ? ir.op("sprintfPlain", ...declaredOperands(l, node))
        : undefined;
    case "chomp":
    case "chop":
      if (operands.length === 1 && isNamed(subject, "@")) {
        const array = subject.kind === "Variable" ? perlName(subject) : "";
        return ir.op(name, ir.op("existingCells", container(l, subject, "change"), ir.literal(array)));
      }
      if (operands.length > 1 || !isSingle(subject)) return undefined;
      if (name === "chomp" && isSearchedGrowing(l.facts, subject)) return ir.op("chompGrowing", namedCell(l, subject));
      return ir.op(
        `${name}Scalar`,
        namedCell(l, subject, ASSIGN, cellIn, subject.kind === "Assignment"),
        readsLine(subject) ? ir.literal(name) : undefined,
      );
    case "formline":
      return ir.op(
        name,
        l.thunk(() => ir.array([scalar(l, operands[0]), ir.spread(fieldValues(l, operands.slice(1)))])),
      );
    default:
      return undefined;
  }
}

/** What is assigned to a part of a string, which perl works out before that. */
function replacingValue(l: Lowering, value: Expression, target: BuiltinCall, steps: ir.Expression[]): ir.Expression {
  const computed = scalar(l, value);
  const subject = unwrap(target.arguments[0]);
  // The target may create the very element, which has no name while it is missing.
  if (isFixedElement(l, value) && subject.kind === "Element" && isSameVariable(subject.container, value.container))
    return withNameAside(l, notedAs(l, computed, value, true), steps);
  const isFirst = !(isLiteral(value) || value.kind === "Variable") || target.arguments.some(hasEffects);
  const held = isFirst ? l.stable(computed, steps) : computed;
  if (isFixedElement(l, value)) return notedAs(l, held, value, true);
  const name = variableIn(l, value);
  if (name) return ir.logical(held, "??", ir.op("noteAssigned", ir.literal(name)));
  return noted(held, warnsOfUndefined(l) && !isLiteral(value) ? "" : undefined);
}

/** `substr(...) = ...` and `vec(...) = ...` as statements need no lvalue made. */
export function stringAssignment(l: Lowering, node: Assignment): ir.Expression | undefined {
  const target = unwrap(node.target);
  if (target.kind !== "Builtin" || !/^(substr|vec)$/.test(target.name) || target.arguments.length !== 3)
    return undefined;
  const steps: ir.Expression[] = [];
  const value = replacingValue(l, node.value, target, steps);
  const whole = (target.name === "vec" ? cell : namedCell)(l, target.arguments[0], ASSIGN);
  const assign = target.name === "vec" ? "assignVec" : "replaceSubstring";
  return ir.sequence([...steps, ir.op(assign, whole, ...declaredOperands(l, target, 1), value)]);
}
