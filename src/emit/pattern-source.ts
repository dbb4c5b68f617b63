import { planPattern } from "../../runtime/regex/compile/ahead.ts";
import { HINT_BYTES, HINT_LOCALE, HINT_UNICODE_STRINGS, site } from "../../runtime/values/site.ts";
import { charactersOf, utf8 } from "../../runtime/values/text.ts";
import type { Expression, Pattern, PatternCode } from "../ast/index.ts";
import { visibleLexicals } from "./blocks.ts";
import * as b from "./builders.ts";
import type { Emitter } from "./emitter.ts";
import { list, scalar } from "./expression.ts";
import { namedOperand } from "./operand-names.ts";
import { anonymousSub } from "./subs.ts";

// The pattern of an operator, as an expression for the runtime's `Pattern`.

/** Code or a character's name in a string, which the parser has not seen as such. */
const NEEDS_ITS_SCOPE = /\(\?\??\{|\\N\{\s*(?!U\+)[A-Za-z]/;

/** The flags that the runtime heeds, with the character set that the pragmas imply. */
function runtimeFlags(e: Emitter, written: string): string {
  const flags = written.replace(/[er]/g, "");
  if (/[adlu]/.test(flags) || e.hasHint(HINT_BYTES)) return flags;
  return flags + (e.hasHint(HINT_LOCALE) ? "l" : e.hasHint(HINT_UNICODE_STRINGS) ? "u" : "");
}

function data(value: unknown): b.JsExpression {
  if (Array.isArray(value)) return b.array(value.map(data));
  if (typeof value !== "object") return b.literal(value as string | number | boolean);
  const present = Object.entries(value as object).filter(([, field]) => field !== undefined);
  return b.object(Object.fromEntries(present.map(([name, field]) => [name, data(field)])));
}

function unlessEmpty(fields: object): b.JsExpression | undefined {
  return Object.values(fields).some((field) => field !== undefined) ? data(fields) : undefined;
}

/** Its errors and warnings come now. Nothing if it must be compiled where it runs. */
function hoisted(e: Emitter, { parts, flags: written }: Pattern): b.JsExpression | undefined {
  const strings = parts.filter((part) => part.kind === "String");
  if (strings.length < parts.length) return undefined;
  const value = strings.map((part) => part.value).join("");
  const flagged = strings.some((part) => part.utf8);
  if ((flagged && e.hasHint(HINT_BYTES)) || NEEDS_ITS_SCOPE.test(value)) return undefined;
  const source = flagged ? utf8(value) : value;
  const flags = runtimeFlags(e, written);
  const outer = { ...site };
  Object.assign(site, { pragmas: e.site.pragmas, line: e.site.line });
  const plan = planPattern(source, flags, e.options.standalone === true, e.options.signals);
  Object.assign(site, outer);
  if (plan.kind === "late") return undefined;
  return e.constant(`/${flagged}/${flags}/${charactersOf(source)}`, "pattern", () => {
    const text = flagged ? e.call("utf8", b.literal(value)) : b.literal(value);
    if (plan.kind === "literal") return e.call("literalPattern", text, b.literal(flags));
    if (plan.kind === "checked")
      return e.call("checkedPattern", text, b.literal(flags), b.literal(plan.modifiers), unlessEmpty(plan.outline));
    const shown = b.literal(plan.modifiers + flags.replace(/[^gc]/g, ""));
    return e.call("nativePattern", text, shown, b.regExp(plan.bytes, "s"), unlessEmpty(plan.details));
  });
}

/** The elements of an interpolated array stay apart, so that quoted patterns among them keep their code blocks. */
function part(e: Emitter, node: Expression | PatternCode): b.JsElement {
  if (node.kind === "PatternCode") {
    const text = /[^\0-\xff]/.test(node.text) ? e.call("utf8", b.literal(node.text)) : b.literal(node.text);
    return e.call("patternCode", text, anonymousSub(e, node.sub));
  }
  const [separator, ...items] = node.kind === "Builtin" && node.name === "join" ? node.arguments : [];
  if (separator?.kind !== "Variable" || separator.start !== node.start) return namedOperand(e, node);
  return b.spread(e.call("interleaved", scalar(e, separator), list(e, items)));
}

export function dynamicPattern(e: Emitter, key: object, flags: string): b.JsExpression {
  return e.constant(key, "pattern", () => e.call("dynamicPattern", b.literal(runtimeFlags(e, flags))));
}

export function compiledPattern(e: Emitter, pattern: Pattern): b.JsExpression {
  const constant = hoisted(e, pattern);
  if (constant) return constant;
  const { parts, flags, evaluator } = pattern;
  const dynamic = dynamicPattern(e, pattern, flags);
  const evaluate =
    evaluator && b.arrow(["source"], e.call("evalPattern", b.id("source"), visibleLexicals(e, evaluator)));
  const compiled = b.method(dynamic, "compile", b.array(parts.map((each) => part(e, each))), evaluate);
  return flags.includes("o") ? b.logical(b.member(dynamic, "settled"), "??", compiled) : compiled;
}
