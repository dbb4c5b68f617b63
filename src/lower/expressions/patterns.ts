import { anchoredSource, isSearchedGrowing } from "../../analyze/buffers.ts";
import { mayStore } from "../../analyze/effects.ts";
import { seesCapturesOfRecursion } from "../../analyze/stale-captures.ts";
import { contains, type Node } from "../../analyze/walk.ts";
import { isLiteral, isNamed, mayUsePosition, unwrap } from "../../ast/forms.ts";
import type { BuiltinCall, Expression, Match, Pattern, QuoteRegex, Substitution } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import { positionHolder } from "../builtins/builtins.ts";
import type { Want } from "../destination.ts";
import type { Lowering } from "../lowering.ts";
import { item, itemIn, storedIn } from "../places/access.ts";
import { ASSIGN, cell, FETCH, PASS } from "../places/place.ts";
import { inlinedDo } from "./blocks.ts";
import { byContext, fromList, scalar } from "./expression.ts";
import { notingAfter } from "./named-lists.ts";
import { namedCell, namedOperand, soleElement, variableIn, warnsOfUndefined } from "./operand-names.ts";
import { inOrder } from "./operands.ts";
import { compiledPattern, dynamicPattern, edgeOperands } from "./pattern-source.ts";

/** A subject that is only read: its cell where `pos` can matter, else its value. */
function subjectOf(l: Lowering, subject: Expression, pattern: Pattern, moves: boolean): ir.Expression {
  const node = unwrap(subject);
  // A constant keeps its position from one match to the next.
  if (moves && isLiteral(node)) return l.constant(node, "subject", () => ir.op("scalar", scalar(l, node)));
  if (moves && isNamed(node, "*")) return positionHolder(l, node);
  const rivals = !pattern.parts.every(isLiteral);
  // A missing element is undef itself, which has one position for them all.
  if (moves) return namedCell(l, subject, node.kind === "Element" ? FETCH : PASS, itemIn, rivals);
  const element = rivals ? soleElement(node) : undefined;
  if (element) return namedCell(l, element, FETCH, storedIn, rivals);
  return mayUsePosition(pattern) ? namedCell(l, subject, FETCH, storedIn, rivals) : namedOperand(l, subject);
}

/** A pattern that is compiled when it runs gives its warnings before those about the subject. */
function withPattern(l: Lowering, subject: ir.Expression, pattern: Pattern, steps: ir.Expression[]): ir.Expression[] {
  return notingAfter(l, [subject, compiledPattern(l, pattern)], pattern.parts.every(isLiteral) ? 0 : 1, steps);
}

/** The subject is read once the parts of the pattern have run. */
function matchOperands(
  l: Lowering,
  { subject, pattern }: Match,
  moves: boolean,
  steps: ir.Expression[],
): ir.Expression[] {
  const changing = pattern.parts.find((part) => part.kind !== "PatternCode" && mayStore(part)) as
    | Expression
    | undefined;
  if (moves || !changing) return withPattern(l, subjectOf(l, subject, pattern, moves), pattern, steps);
  const lower = (node: Expression): ir.Expression =>
    node === subject ? subjectOf(l, subject, pattern, false) : compiledPattern(l, pattern);
  return notingAfter(l, inOrder(l, [subject, changing], steps, lower, "text"), 1, steps);
}

/** `m?...?` */
function once(l: Lowering, node: Match, attempt: ir.Expression, asList: boolean): ir.Expression {
  const key = l.constant(node, "once", () => ir.object({}));
  if (!asList) return ir.op("matchOnce", key, ir.arrow([], attempt));
  const values = l.temporary();
  const matched = ir.binary(ir.member(ir.assign(values, attempt), "length"), ">", ir.literal(0));
  return ir.conditional(ir.op("matchOnce", key, ir.arrow([], matched)), values, ir.array([]));
}

/** A match at one end of a string that grows. */
function matchAtEdge(l: Lowering, node: Match, source: string): ir.Expression {
  const steps: ir.Expression[] = [];
  const operands = withPattern(l, namedCell(l, node.subject, FETCH, storedIn), node.pattern, steps);
  const edge = edgeOperands(l, node.pattern, source);
  return ir.sequence([...steps, ir.op(edge ? "matchEdge" : "match", ...operands, ...(edge ?? []))]);
}

/** The one set of captures that all calls of a sub have for the operator, where that can show. */
function sharedCaptures(l: Lowering, node: Match | Substitution): ir.Expression | undefined {
  return l.sub && seesCapturesOfRecursion(l.sub)
    ? l.constant(node.pattern.parts, "captures", () => ir.op("sharedCaptures"))
    : undefined;
}

function capturing(l: Lowering, node: Match | Substitution, operation: ir.Expression): ir.Expression {
  l.scope.matches = true;
  const shared = sharedCaptures(l, node);
  return shared ? ir.method(shared, "after", ir.op("lastMatch"), operation) : operation;
}

export function match(l: Lowering, node: Match, want: Want): ir.Expression {
  return capturing(l, node, matchOperation(l, node, want));
}

function matchOperation(l: Lowering, node: Match, want: Want): ir.Expression {
  const source =
    want !== "list" && want !== "caller" && isSearchedGrowing(l.facts, node.subject) && anchoredSource(node);
  if (source) return matchAtEdge(l, node, source);
  const global = node.pattern.flags.includes("g");
  const steps: ir.Expression[] = [];
  const held = (value: ir.Expression): ir.Expression =>
    want === "caller" || node.once ? l.stable(value, steps) : value;
  const variable = unwrap(node.subject);
  if (
    global &&
    !node.once &&
    want !== "list" &&
    want !== "caller" &&
    variable.kind === "Variable" &&
    variable.sigil === "$"
  ) {
    const name = variableIn(l, variable);
    return ir.op(
      "matchNext",
      item(l, variable, PASS),
      compiledPattern(l, node.pattern),
      name ? ir.literal(name) : undefined,
    );
  }
  const [subject, pattern] = matchOperands(l, node, global, steps).map(held);
  const attempt = (name: ir.RuntimeName, asList: boolean): ir.Expression =>
    node.once ? once(l, node, ir.op(name, subject, pattern), asList) : ir.op(name, subject, pattern);
  const result = byContext(
    l,
    want,
    () => attempt(global ? "matchAll" : "matchList", true),
    () => attempt(global ? "matchNext" : "match", false),
  );
  if (!node.once || !global || node.pattern.flags.includes("c") || want === "list" || want === "caller")
    return ir.sequence([...steps, result]);
  // One that is spent fails, which resets the position as any failure does.
  const reset = ir.op("assignPosition", ir.op("cellFor", subject), ir.undefinedValue());
  return ir.sequence([...steps, ir.logical(result, "||", ir.sequence([reset, ir.literal(false)]))]);
}

function maySeePosition(node: Node): boolean {
  return node.kind === "Builtin" ? node.name === "pos" : /^(Call|MethodCall|EvalString|Match)$/.test(node.kind);
}

function loneReplacement(l: Lowering, replacement: Expression): Expression {
  const code = (replacement.kind === "Do" && inlinedDo(l, replacement)) || replacement;
  return code.kind === "Interpolation" && code.parts.length === 1 ? code.parts[0] : code;
}

/** A lone variable is not interpolated, and perl's warning about it names the substitution. */
function replacementOf(l: Lowering, node: Substitution): ir.Expression {
  const { replacement } = node;
  if (isLiteral(replacement)) return scalar(l, replacement);
  const only = loneReplacement(l, replacement);
  const shared = sharedCaptures(l, node);
  const code = l.thunk(() => {
    const value = namedOperand(l, only);
    return only.kind === "Variable" ? ir.op("toText", value, ir.literal("substitution (s///)")) : value;
  });
  return shared ? ir.method(shared, "replacing", code) : code;
}

export function substitution(l: Lowering, node: Substitution, want: Want): ir.Expression {
  return capturing(l, node, substitutionOperation(l, node, want));
}

function substitutionOperation(l: Lowering, node: Substitution, want: Want): ir.Expression {
  const copies = node.pattern.flags.includes("r");
  const name = variableIn(l, node.subject);
  const subject = copies
    ? subjectOf(l, node.subject, node.pattern, false)
    : (name ? cell : namedCell)(l, node.subject, ASSIGN);
  const steps: ir.Expression[] = [];
  const [held, pattern] = withPattern(l, subject, node.pattern, steps);
  const operands = [ir.sequence([...steps, held]), pattern, replacementOf(l, node)];
  const { replacement } = node;
  const isVariable = ir.flag(warnsOfUndefined(l) && loneReplacement(l, replacement).kind === "Variable");
  if (copies) return ir.op("substituted", ...operands, isVariable);
  const isPlain = replacement.kind === "String" && !replacement.utf8 && !replacement.value.includes("$");
  if (isPlain && want === "void" && node.pattern.flags.includes("g"))
    return ir.op("substituteAll", ...operands, name ? ir.literal(name) : undefined);
  const positioned = contains(node.replacement, maySeePosition) ? ir.literal(true) : undefined;
  return ir.op("substitute", ...operands, name ? ir.literal(name) : undefined, positioned, isVariable);
}

export function quoteRegex(l: Lowering, node: QuoteRegex): ir.Expression {
  return ir.op("quoteRegex", compiledPattern(l, node.pattern));
}

/** `split` in list context. `limit` is the one that a list assignment implies. */
export function splitInto(l: Lowering, node: BuiltinCall, limit?: number): ir.Expression {
  const [separator, subject, given] = node.arguments;
  const operands = (): (ir.Expression | undefined)[] => {
    if (!given) return [namedOperand(l, subject), limit === undefined ? undefined : ir.literal(limit)];
    const steps: ir.Expression[] = [];
    const lower = (each: Expression): ir.Expression => (each === subject ? namedOperand : scalar)(l, each);
    const [text, most] = inOrder(l, [subject, given], steps, lower, "text");
    return [ir.sequence([...steps, text]), most];
  };
  if (separator.kind === "String" && separator.value === " ") return ir.op("splitWords", ...operands());
  if (separator.kind === "String")
    return ir.op("splitAt", compiledPattern(l, { parts: [separator], flags: "" }), ...operands());
  if (separator.kind === "QuoteRegex") return ir.op("splitAt", compiledPattern(l, separator.pattern), ...operands());
  return ir.method(dynamicPattern(l, node, ""), "split", namedOperand(l, separator), ...operands());
}

export function patternCall(l: Lowering, node: BuiltinCall, want: Want): ir.Expression | undefined {
  return node.name === "split" ? fromList(l, splitInto(l, node), want, "count") : undefined;
}
