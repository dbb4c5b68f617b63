import { flatten } from "../analyze/arity.ts";
import { isLiteral } from "../ast/forms.ts";
import type { Action, NumberLiteral, StringLiteral, Subroutine, Use, VersionLiteral } from "../ast/index.ts";
import * as b from "./builders.ts";
import type { Emitter } from "./emitter.ts";
import { literal } from "./literals.ts";
import { subFunction, traits, userAttributes } from "./subs.ts";

/** What happened while a unit was compiled, in order. A built module does it again when it is loaded. */
export type Step =
  Action | { kind: "Warning"; message: string } | { kind: "ScopeEnd"; count: number } | OverloadedConstant;

/** A literal that `overload::constant` replaces. The result is kept in a package variable. */
export interface OverloadedConstant {
  kind: "Constant";
  variable: string;
  handler: string;
  text: string;
  literal: NumberLiteral | StringLiteral;
  use: string | undefined;
}

/** The import list of a `use`, if it is all literals. */
export function literalList(
  list: Subroutine | undefined,
): (NumberLiteral | StringLiteral | VersionLiteral)[] | undefined {
  const only = list?.body?.statements[0];
  const items = only?.kind === "ExpressionStatement" ? flatten([only.expression]) : [];
  return items.every(isLiteral) ? items : undefined;
}

/** The site of an action's messages: its last line. */
export function siteOf(action: Action): Action {
  return "sub" in action ? { ...action, line: action.sub.endLine } : action;
}

function use(e: Emitter, node: Use): b.JsExpression {
  const literals = literalList(node.list);
  const list = literals ? b.array(literals.map((item) => literal(e, item))) : subFunction(e, node.list as Subroutine);
  const options = {
    version: node.version && literal(e, node.version),
    list: !node.imports ? b.literal(null) : node.list && list,
    unimport: node.enable ? undefined : b.literal(true),
  };
  // The pragma does without its package's functions, which a mention of one brings in.
  if (node.module && node.module !== "warnings") e.predefine(node.module);
  return e.call("use", b.literal(node.module), Object.values(options).some(Boolean) ? b.object(options) : undefined);
}

function perform(e: Emitter, action: Action): b.JsExpression {
  if (action.kind === "Use") return use(e, action);
  if (action.kind === "Package")
    return e.call(
      "declarePackage",
      b.literal(action.name),
      action.version === undefined ? undefined : e.call("packageVersion", b.literal(action.version)),
    );
  const { sub } = action;
  const body = sub.body && subFunction(e, sub);
  if (action.kind === "Format") return e.call("defineFormat", traits(e, sub), body);
  if (action.kind === "PhaseBlock")
    return action.phase === "BEGIN"
      ? e.call("begin", body)
      : e.call("phaseBlock", b.literal(action.phase), traits(e, sub), body);
  const defined = e.call("defineSub", traits(e, sub), body);
  const attributes = userAttributes(sub);
  return attributes.length > 0 ? e.call("applyAttributes", defined, b.array(attributes.map(b.literal))) : defined;
}

export function replay(e: Emitter, step: Step): b.JsStatement[] {
  if (step.kind === "Warning") return [b.statement(e.call("compileWarning", e.withPath(step.message)))];
  if (step.kind === "ScopeEnd") return [b.statement(e.call("releaseGuards", b.literal(step.count)))];
  if (step.kind === "Constant") {
    const operands = [
      b.literal(step.variable),
      b.literal(step.handler),
      b.literal(step.text),
      literal(e, step.literal),
      b.literal(step.use),
    ];
    return [b.statement(e.call("overloadConstant", ...operands))];
  }
  const start = step.kind === "Package" ? [] : [e.at(siteOf(step))];
  return [...start, e.located(perform(e, step), step.start)].map(b.statement);
}
