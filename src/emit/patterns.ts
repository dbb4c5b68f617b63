import { isLiteral } from "../analyze/effects.ts";
import type { BuiltinCall, Expression, Match, Pattern, QuoteRegex, Substitution } from "../ast/index.ts";
import { cell, item } from "./aliases.ts";
import * as b from "./builders.ts";
import type { Want } from "./destination.ts";
import type { Emitter } from "./emitter.ts";
import { byContext, fromList, scalar } from "./expression.ts";
import { namedOperand } from "./operand-names.ts";
import { anonymousSub } from "./subs.ts";

function compiled(e: Emitter, pattern: Pattern): b.JsExpression {
  const { parts } = pattern;
  const flags = b.literal(pattern.flags);
  if (parts.length === 0 || (parts.length === 1 && parts[0].kind === "String")) {
    const source = parts.length === 0 ? b.literal("") : scalar(e, parts[0] as Expression);
    return e.constant(pattern, "pattern", () => e.call("literalPattern", source, flags));
  }
  const values = parts.map((part) =>
    part.kind === "PatternCode"
      ? e.call("patternCode", b.literal(part.text), anonymousSub(e, part.sub))
      : namedOperand(e, part),
  );
  return b.method(
    e.constant(pattern, "pattern", () => e.call("dynamicPattern", flags)),
    "compile",
    b.array(values),
  );
}

export function match(e: Emitter, node: Match, want: Want): b.JsExpression {
  e.scope.matches = true;
  const global = node.pattern.flags.includes("g");
  const anchored = node.pattern.parts.some((part) => part.kind !== "String" || part.value.includes("\\G"));
  const steps: b.JsExpression[] = [];
  const held = (value: b.JsExpression): b.JsExpression =>
    want === "caller" || node.once ? e.stable(value, steps) : value;
  const subject = held(global || anchored ? item(e, node.subject, "pass") : namedOperand(e, node.subject));
  const pattern = held(compiled(e, node.pattern));
  const test = (): b.JsExpression => {
    const matched = e.call(global ? "matchNext" : "match", subject, pattern);
    return node.once
      ? e.call(
          "matchOnce",
          e.constant(node, "once", () => b.object({})),
          b.arrow([], matched),
        )
      : matched;
  };
  const result = byContext(e, want, () => e.call(global ? "matchAll" : "matchList", subject, pattern), test);
  return b.sequence([...steps, result]);
}

export function substitution(e: Emitter, node: Substitution): b.JsExpression {
  e.scope.matches = true;
  const copies = node.pattern.flags.includes("r");
  const subject = copies ? namedOperand(e, node.subject) : cell(e, node.subject);
  const pattern = compiled(e, node.pattern);
  const replacement = isLiteral(node.replacement)
    ? scalar(e, node.replacement)
    : e.thunk(() => scalar(e, node.replacement));
  return e.call(copies ? "substituted" : "substitute", subject, pattern, replacement);
}

export function quoteRegex(e: Emitter, node: QuoteRegex): b.JsExpression {
  return e.call("quoteRegex", compiled(e, node.pattern));
}

/** `split` in list context. `limit` is the one that a list assignment implies. */
export function splitInto(e: Emitter, node: BuiltinCall, limit?: number): b.JsExpression {
  const [separator, subject, given] = node.arguments;
  const pattern = separator.kind === "QuoteRegex" ? compiled(e, separator.pattern) : scalar(e, separator);
  return e.call(
    "split",
    pattern,
    namedOperand(e, subject),
    given ? scalar(e, given) : limit === undefined ? undefined : b.literal(limit),
  );
}

export function patternCall(e: Emitter, node: BuiltinCall, want: Want): b.JsExpression | undefined {
  return node.name === "split" ? fromList(e, splitInto(e, node), want, "count") : undefined;
}
