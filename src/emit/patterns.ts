import { contains, type Node } from "../analyze/walk.ts";
import { isLiteral, isNamed, mayUsePosition, unwrap } from "../ast/forms.ts";
import type { BuiltinCall, Expression, Match, Pattern, QuoteRegex, Substitution } from "../ast/index.ts";
import { cell, item } from "./aliases.ts";
import * as b from "./builders.ts";
import { positionHolder } from "./builtins.ts";
import type { Want } from "./destination.ts";
import type { Emitter } from "./emitter.ts";
import { byContext, fromList, scalar } from "./expression.ts";
import { namedCell, namedOperand, variableIn } from "./operand-names.ts";
import { compiledPattern, dynamicPattern } from "./pattern-source.ts";
import { hasCell } from "./variables.ts";

/** A subject that is only read: its cell where `pos` can matter, else its value. */
function subjectOf(e: Emitter, subject: Expression, pattern: Pattern, moves: boolean): b.JsExpression {
  const node = unwrap(subject);
  // A constant keeps its position from one match to the next.
  if (moves && isLiteral(node)) return e.constant(node, "subject", () => e.call("scalar", scalar(e, node)));
  // The result of an lvalue sub has one too.
  if (moves && (node.kind === "Call" || node.kind === "MethodCall")) return item(e, node, "alias");
  const positionless = node.kind === "Variable" && !hasCell(e, node);
  if (moves && isNamed(node, "*")) return positionHolder(e, node);
  if (positionless || !(moves || mayUsePosition(pattern))) return namedOperand(e, subject);
  return namedCell(e, subject, item(e, subject, "pass"));
}

/** `m?...?` */
function once(e: Emitter, node: Match, attempt: b.JsExpression, asList: boolean): b.JsExpression {
  const key = e.constant(node, "once", () => b.object({}));
  if (!asList) return e.call("matchOnce", key, b.arrow([], attempt));
  const values = e.temporary();
  const matched = b.binary(b.member(b.assign(values, attempt), "length"), ">", b.literal(0));
  return b.conditional(e.call("matchOnce", key, b.arrow([], matched)), values, b.array([]));
}

export function match(e: Emitter, node: Match, want: Want): b.JsExpression {
  e.scope.matches = true;
  const global = node.pattern.flags.includes("g");
  const steps: b.JsExpression[] = [];
  const held = (value: b.JsExpression): b.JsExpression =>
    want === "caller" || node.once ? e.stable(value, steps) : value;
  const variable = unwrap(node.subject);
  if (
    global &&
    !node.once &&
    want !== "list" &&
    want !== "caller" &&
    variable.kind === "Variable" &&
    variable.sigil === "$"
  ) {
    const name = variableIn(e, variable);
    return e.call(
      "matchNext",
      item(e, variable, "pass"),
      compiledPattern(e, node.pattern),
      name ? b.literal(name) : undefined,
    );
  }
  const subject = held(subjectOf(e, node.subject, node.pattern, global));
  const pattern = held(compiledPattern(e, node.pattern));
  const attempt = (name: string, asList: boolean): b.JsExpression =>
    node.once ? once(e, node, e.call(name, subject, pattern), asList) : e.call(name, subject, pattern);
  const result = byContext(
    e,
    want,
    () => attempt(global ? "matchAll" : "matchList", true),
    () => attempt(global ? "matchNext" : "match", false),
  );
  if (!node.once || !global || node.pattern.flags.includes("c") || want === "list" || want === "caller")
    return b.sequence([...steps, result]);
  // One that is spent fails, which resets the position as any failure does.
  const reset = e.call("assignPosition", e.call("cellFor", subject), b.undefinedValue());
  return b.sequence([...steps, b.logical(result, "||", b.sequence([reset, b.literal(false)]))]);
}

function maySeePosition(node: Node): boolean {
  return node.kind === "Builtin" ? node.name === "pos" : /^(Call|MethodCall|EvalString|Match)$/.test(node.kind);
}

/** A lone variable is not interpolated, and perl's warning about it names the substitution. */
function replacementOf(e: Emitter, replacement: Expression): b.JsExpression {
  if (isLiteral(replacement)) return scalar(e, replacement);
  const only =
    replacement.kind === "Interpolation" && replacement.parts.length === 1 ? replacement.parts[0] : replacement;
  return e.thunk(() => {
    const value = namedOperand(e, only);
    return only.kind === "Variable" ? e.call("toText", value, b.literal("substitution (s///)")) : value;
  });
}

export function substitution(e: Emitter, node: Substitution, want: Want): b.JsExpression {
  e.scope.matches = true;
  const copies = node.pattern.flags.includes("r");
  const subject = copies ? subjectOf(e, node.subject, node.pattern, false) : cell(e, node.subject);
  const operands = [subject, compiledPattern(e, node.pattern), replacementOf(e, node.replacement)];
  if (copies) return e.call("substituted", ...operands);
  const name = variableIn(e, node.subject);
  const { replacement } = node;
  const isPlain = replacement.kind === "String" && !replacement.utf8 && !replacement.value.includes("$");
  if (isPlain && want === "void" && e.facts.optimize && node.pattern.flags.includes("g"))
    return e.call("substituteAll", ...operands, name ? b.literal(name) : undefined);
  const positioned = contains(node.replacement, maySeePosition) ? b.literal(true) : undefined;
  return e.call("substitute", ...operands, name ? b.literal(name) : undefined, positioned);
}

export function quoteRegex(e: Emitter, node: QuoteRegex): b.JsExpression {
  return e.call("quoteRegex", compiledPattern(e, node.pattern));
}

/** `split` in list context. `limit` is the one that a list assignment implies. */
export function splitInto(e: Emitter, node: BuiltinCall, limit?: number): b.JsExpression {
  const [separator, subject, given] = node.arguments;
  const operands = (): (b.JsExpression | undefined)[] => [
    namedOperand(e, subject),
    given ? scalar(e, given) : limit === undefined ? undefined : b.literal(limit),
  ];
  if (separator.kind === "String" && separator.value === " ") return e.call("splitWords", ...operands());
  if (separator.kind === "String")
    return e.call("splitAt", compiledPattern(e, { parts: [separator], flags: "" }), ...operands());
  if (separator.kind === "QuoteRegex") return e.call("splitAt", compiledPattern(e, separator.pattern), ...operands());
  return b.method(dynamicPattern(e, node, ""), "split", namedOperand(e, separator), ...operands());
}

export function patternCall(e: Emitter, node: BuiltinCall, want: Want): b.JsExpression | undefined {
  return node.name === "split" ? fromList(e, splitInto(e, node), want, "count") : undefined;
}
