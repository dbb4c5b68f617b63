import { planPattern } from "../../../runtime/regex/compile/ahead.ts";
import { edgeOf } from "../../../runtime/regex/compile/edges.ts";
import { HINT_BYTES, HINT_LOCALE, HINT_UNICODE_STRINGS, site } from "../../../runtime/values/site.ts";
import { charactersOf, utf8 } from "../../../runtime/values/text.ts";
import type { Expression, Pattern, PatternCode } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import type { Lowering } from "../lowering.ts";
import { anonymousSub } from "../subs.ts";
import { visibleLexicals } from "./blocks.ts";
import { list, scalar } from "./expression.ts";
import { namedOperand } from "./operand-names.ts";

// The pattern of an operator, as an expression for the runtime's `Pattern`.

/** Code or a character's name in a string, which the parser has not seen as such. */
const NEEDS_ITS_SCOPE = /\(\?\??\{|\\N\{\s*(?!U\+)[A-Za-z]/;

/** The flags that the runtime heeds, with the character set that the pragmas imply. */
function runtimeFlags(l: Lowering, written: string): string {
  const flags = written.replace(/[er]/g, "");
  if (/[adlu]/.test(flags) || l.hasHint(HINT_BYTES)) return flags;
  return flags + (l.hasHint(HINT_LOCALE) ? "l" : l.hasHint(HINT_UNICODE_STRINGS) ? "u" : "");
}

function data(value: unknown): ir.Expression {
  if (Array.isArray(value)) return ir.array(value.map(data));
  if (typeof value !== "object") return ir.literal(value as string | number | boolean);
  const present = Object.entries(value as object).filter(([, field]) => field !== undefined);
  return ir.object(Object.fromEntries(present.map(([name, field]) => [name, data(field)])));
}

function unlessEmpty(fields: object): ir.Expression | undefined {
  return Object.values(fields).some((field) => field !== undefined) ? data(fields) : undefined;
}

/** Its errors and warnings come now. Nothing if it must be compiled where it runs. */
function hoisted(l: Lowering, { parts, flags: written }: Pattern): ir.Expression | undefined {
  const strings = parts.filter((part) => part.kind === "String");
  if (strings.length < parts.length) return undefined;
  const value = strings.map((part) => part.value).join("");
  const flagged = strings.some((part) => part.utf8);
  if ((flagged && l.hasHint(HINT_BYTES)) || NEEDS_ITS_SCOPE.test(value)) return undefined;
  const source = flagged ? utf8(value) : value;
  const flags = runtimeFlags(l, written);
  const outer = { ...site };
  Object.assign(site, { pragmas: l.site.pragmas, line: l.site.line });
  const plan = planPattern(
    source,
    flags,
    l.options.standalone === true && !l.options.parsesPatterns,
    l.options.signals,
  );
  Object.assign(site, outer);
  if (plan.kind === "late") return undefined;
  return l.constant(`/${flagged}/${flags}/${charactersOf(source)}`, "pattern", () => {
    const text = flagged ? ir.op("utf8", ir.literal(value)) : ir.literal(value);
    if (plan.kind === "literal") return ir.op("literalPattern", text, ir.literal(flags));
    if (plan.kind === "checked")
      return ir.op("checkedPattern", text, ir.literal(flags), ir.literal(plan.modifiers), unlessEmpty(plan.outline));
    const shown = ir.literal(plan.modifiers + flags.replace(/[^gc]/g, ""));
    return ir.op("nativePattern", text, shown, ir.regExp(plan.bytes, "s"), unlessEmpty(plan.details));
  });
}

/** What `matchEdge` needs to know of a literal pattern that is tied to one end of its subject. */
export function edgeOperands(l: Lowering, pattern: Pattern, source: string): ir.Expression[] | undefined {
  if (/\\[pPN]|\(\?\??\{/.test(source)) return undefined;
  const edge = edgeOf(source, runtimeFlags(l, pattern.flags), l.site.pragmas.package);
  return edge && [ir.literal(edge.atStart), ...(edge.barrier ? [ir.regExp(edge.barrier, "s")] : [])];
}

/** The elements of an interpolated array stay apart, so that quoted patterns among them keep their code blocks. */
function part(l: Lowering, node: Expression | PatternCode, rivals: boolean): ir.Element {
  if (node.kind === "PatternCode") {
    const text = /[^\0-\xff]/.test(node.text) ? ir.op("utf8", ir.literal(node.text)) : ir.literal(node.text);
    return ir.op("patternCode", text, anonymousSub(l, node.sub));
  }
  const [separator, ...items] = node.kind === "Builtin" && node.name === "join" ? node.arguments : [];
  if (separator?.kind !== "Variable" || separator.start !== node.start) return namedOperand(l, node, rivals);
  return ir.spread(ir.op("interleaved", scalar(l, separator), list(l, items)));
}

export function dynamicPattern(l: Lowering, key: object, flags: string): ir.Expression {
  return l.constant(key, "pattern", () => ir.op("dynamicPattern", ir.literal(runtimeFlags(l, flags))));
}

export function compiledPattern(l: Lowering, pattern: Pattern): ir.Expression {
  const constant = hoisted(l, pattern);
  if (constant) return constant;
  const { parts, flags, evaluator } = pattern;
  const dynamic = dynamicPattern(l, pattern, flags);
  const evaluate =
    evaluator && ir.arrow(["source"], ir.op("evalPattern", ir.id("source"), visibleLexicals(l, evaluator)));
  const rivals = parts.filter(({ kind }) => kind !== "String").length > 1;
  const compiled = ir.method(dynamic, "compile", ir.array(parts.map((each) => part(l, each, rivals))), evaluate);
  return flags.includes("o") ? ir.logical(ir.member(dynamic, "settled"), "??", compiled) : compiled;
}
