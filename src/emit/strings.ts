import { isPlainFormat } from "../../runtime/ops/sprintf/directives.ts";
import { flatten, isSingle, onlyReads } from "../analyze/arity.ts";
import { isBuffered } from "../analyze/buffers.ts";
import { storesLength } from "../analyze/counting-formats.ts";
import { hasEffects } from "../analyze/effects.ts";
import { isNamed, unwrap } from "../ast/forms.ts";
import type { Assignment, BuiltinCall, Expression, Transliteration } from "../ast/index.ts";
import { aliases, cell, item } from "./aliases.ts";
import * as b from "./builders.ts";
import { declaredOperands } from "./builtins.ts";
import type { Want } from "./destination.ts";
import type { Emitter } from "./emitter.ts";
import { joinItems, scalar } from "./expression.ts";
import { namedCell, namedOperand, variableIn } from "./operand-names.ts";
import { storeInLet } from "./places.ts";
import { hasCell } from "./variables.ts";

export function transliteration(e: Emitter, node: Transliteration): b.JsExpression {
  const ranges = (list: [number, number][]): b.JsExpression =>
    b.array(list.map((pair) => b.array(pair.map(b.literal))));
  const table = e.constant(node, "table", () =>
    e.call("transliteration", ranges(node.search), ranges(node.replacement), b.literal(node.flags)),
  );
  return e.call("transliterate", onlyReads(node) ? namedOperand(e, node.subject) : namedCell(e, node.subject), table);
}

/** Whether a string is reached through its cell, which may hold it as a buffer. */
export function mayBeBuffer(e: Emitter, node: Expression): boolean {
  if (node.kind === "Variable" && node.binding && !hasCell(e, node)) return false;
  return node.kind === "Element" ? isBuffered(e.facts, node) : isNamed(node, "$");
}

/** `length`, `substr` and `vec` read a buffer without making a string of it all. */
function sampling(e: Emitter, node: BuiltinCall, subject: Expression): b.JsExpression {
  if (node.name === "length") return e.call("lengthIn", item(e, subject, "pass"));
  const name = variableIn(e, subject);
  const buffer = e.call("buffered", item(e, subject, "pass"));
  return e.call(node.name, name ? e.call("named", buffer, b.literal(name)) : buffer, ...declaredOperands(e, node, 1));
}

/** `ord substr $text, $offset, 1` needs no string in between. */
function characterCode(e: Emitter, node: Expression): b.JsExpression | undefined {
  const isPart = node.kind === "Builtin" && node.name === "substr" && node.arguments.length === 3;
  const size = isPart ? node.arguments[2] : undefined;
  if (size?.kind !== "Number" || size.value !== 1 || e.computed.has(node)) return undefined;
  const part = scalar(e, node);
  return part.type === "CallExpression" ? e.call("ordAt", ...part.arguments.slice(0, 2)) : e.call("ord", part);
}

function chopping(e: Emitter, name: string, subject: Expression, want: Want): b.JsExpression {
  if (name === "chomp" && want === "void" && subject.kind === "Variable" && !hasCell(e, subject)) {
    return storeInLet(e, subject, e.call("chomped", namedOperand(e, subject)));
  }
  return e.call(`${name}Scalar`, namedCell(e, subject));
}

export function countingFormat(e: Emitter, { name, arguments: [format, ...items] }: BuiltinCall): b.JsExpression {
  return e.call("sprintfCounting", scalar(e, format), aliases(e, items, "alias"), b.literal(name));
}

/** The values for a picture. They are aliases, since a `^` field consumes its variable. */
function fieldValues(e: Emitter, items: Expression[]): b.JsExpression {
  const one = (node: Expression): b.JsExpression => namedCell(e, node, item(e, node, "pass"));
  return joinItems(e, flatten(items), one, (node) => aliases(e, [node], "pass"));
}

/** The string functions whose calls their declarations cannot describe, or that have a cheaper form. */
export function stringCall(e: Emitter, node: BuiltinCall, want: Want): b.JsExpression | undefined {
  const { name, arguments: operands } = node;
  if (operands.length === 0) return undefined;
  const subject = unwrap(operands[0]);
  switch (name) {
    case "substr":
    case "vec":
    case "length":
      if (operands.length === 4)
        return e.call("replaceSubstring", namedCell(e, subject), ...declaredOperands(e, node, 1));
      return mayBeBuffer(e, subject) && !e.computed.has(subject) ? sampling(e, node, subject) : undefined;
    case "sprintf":
      if (storesLength(node)) return countingFormat(e, node);
      return subject.kind === "String" && !subject.utf8 && isPlainFormat(subject.value)
        ? e.call("sprintfPlain", ...declaredOperands(e, node))
        : undefined;
    case "ord":
      return e.facts.optimize ? characterCode(e, subject) : undefined;
    case "chomp":
    case "chop":
      return operands.length === 1 && isSingle(subject) ? chopping(e, name, subject, want) : undefined;
    case "formline":
      return e.call(
        name,
        e.thunk(() => b.array([scalar(e, operands[0]), b.spread(fieldValues(e, operands.slice(1)))])),
      );
    default:
      return undefined;
  }
}

/** `substr(...) = ...` and `vec(...) = ...` as statements need no lvalue made. */
export function stringAssignment(e: Emitter, node: Assignment): b.JsExpression | undefined {
  const target = unwrap(node.target);
  if (target.kind !== "Builtin" || !/^(substr|vec)$/.test(target.name) || target.arguments.length !== 3)
    return undefined;
  const steps: b.JsExpression[] = [];
  const computed = namedOperand(e, node.value);
  const value = [node.value, ...target.arguments].some(hasEffects) ? e.stable(computed, steps) : computed;
  const assign = target.name === "vec" ? "assignVec" : "replaceSubstring";
  return b.sequence([
    ...steps,
    e.call(
      assign,
      (target.name === "vec" ? cell : namedCell)(e, target.arguments[0]),
      ...declaredOperands(e, target, 1),
      value,
    ),
  ]);
}
