import { flatten } from "../analyze/arity.ts";
import { isLiteral } from "../ast/forms.ts";
import type {
  Action,
  ClassDefinition,
  NumberLiteral,
  StringLiteral,
  Subroutine,
  Use,
  VersionLiteral,
} from "../ast/index.ts";
import * as ir from "../ir/index.ts";
import { literal } from "./expressions/literals.ts";
import type { Lowering } from "./lowering.ts";
import { declaredFunction, subFunction, traits, userAttributes } from "./subs.ts";

/** What happened while a unit was compiled, in order. A built module does it again when it is loaded. */
export type Step =
  | Action
  | { kind: "Warning"; message: string }
  | { kind: "ScopeEnd"; count: number }
  /** A sub that a trained build does without. */
  | { kind: "LeftOut"; sub: Subroutine }
  | OverloadedConstant
  | OpeningPragma;

/** A `use` of a pragma that a built script only has to load: see `link/graph/opening-pragmas.ts`. */
export interface OpeningPragma {
  kind: "Pragma";
  module: string;
  home: string;
}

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
  return "sub" in action && action.sub ? { ...action, line: action.sub.endLine } : action;
}

function use(l: Lowering, node: Use): ir.Expression {
  const literals = literalList(node.list);
  const list = literals ? ir.array(literals.map((item) => literal(l, item))) : subFunction(l, node.list as Subroutine);
  const options = {
    version: node.version && literal(l, node.version),
    list: !node.imports ? ir.literal(null) : node.list && list,
    unimport: node.enable ? undefined : ir.literal(true),
  };
  // The pragma does without its package's functions, which a mention of one brings in.
  if (node.module && node.module !== "warnings") l.predefine(node.module);
  return ir.op("use", ir.literal(node.module), Object.values(options).some(Boolean) ? ir.object(options) : undefined);
}

function classPart(l: Lowering, { name, part, sub }: ClassDefinition): ir.Expression {
  const entries = Object.entries(part).map(([key, value]) => [
    key,
    value === undefined ? undefined : ir.literal(value),
  ]);
  const code = sub ? [traits(l, sub), subFunction(l, sub)] : [];
  return ir.op("defineClassPart", ir.literal(name), ir.object(Object.fromEntries(entries)), ...code);
}

function perform(l: Lowering, action: Action): ir.Expression {
  if (action.kind === "Use") return use(l, action);
  if (action.kind === "Package")
    return ir.op(
      "declarePackage",
      ir.literal(action.name),
      action.version === undefined ? undefined : ir.op("packageVersion", ir.literal(action.version)),
    );
  if (action.kind === "Class") return classPart(l, action);
  const { sub } = action;
  const body = sub.body && (action.kind === "SubDefinition" ? declaredFunction : subFunction)(l, sub);
  if (action.kind === "Format") return ir.op("defineFormat", traits(l, sub), body);
  if (action.kind === "PhaseBlock")
    return action.phase === "BEGIN"
      ? ir.op("begin", body)
      : ir.op("phaseBlock", ir.literal(action.phase), traits(l, sub), body);
  const defined = ir.op("defineSub", traits(l, sub), body);
  const attributes = userAttributes(sub);
  return attributes.length > 0 ? ir.op("applyAttributes", defined, ir.array(attributes.map(ir.literal))) : defined;
}

export function replay(l: Lowering, step: Step): ir.Statement[] {
  if (step.kind === "Warning") return [ir.statement(ir.op("compileWarning", l.withPath(step.message)))];
  if (step.kind === "ScopeEnd") return [ir.statement(ir.op("releaseGuards", ir.literal(step.count)))];
  if (step.kind === "LeftOut")
    return [
      ir.statement(
        ir.op(
          "leaveOutSub",
          ir.literal(step.sub.name),
          step.sub.prototype === undefined ? undefined : ir.literal(step.sub.prototype),
        ),
      ),
    ];
  if (step.kind === "Pragma")
    return [ir.statement(ir.op("loadPragma", ir.literal(step.module), ir.literal(step.home)))];
  if (step.kind === "Constant") {
    const operands = [
      ir.literal(step.variable),
      ir.literal(step.handler),
      ir.literal(step.text),
      literal(l, step.literal),
      ir.literal(step.use),
    ];
    return [ir.statement(ir.op("overloadConstant", ...operands))];
  }
  const start = step.kind === "Package" ? [] : [l.at(siteOf(step))];
  return [...start, l.located(perform(l, step), step.start)].map(ir.statement);
}
