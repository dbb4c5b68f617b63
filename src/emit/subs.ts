import { splitName } from "../../runtime/symbols/stash.ts";
import { fieldReadBy } from "../analyze/accessors.ts";
import { copiesArguments } from "../analyze/arguments.ts";
import { isHoisted } from "../analyze/index.ts";
import type { Expression, LexicalSub, Parameter, Statement, Subroutine } from "../ast/index.ts";
import { withReturnTarget } from "./blocks.ts";
import * as b from "./builders.ts";
import { type Destination, DISCARD } from "./destination.ts";
import type { Emitter } from "./emitter.ts";
import { scalar } from "./expression.ts";
import { warnOfUnavailable } from "./formats.ts";
import { canOutline } from "./optimized/outlining.ts";
import { positionalBody } from "./optimized/positional.ts";
import { place } from "./places.ts";
import { declareVariable, inScope, variableName } from "./scope.ts";
import { statementsInto } from "./statements.ts";
import { container } from "./variables.ts";

const BUILT_IN_ATTRIBUTE = /^(lvalue|method|const|prototype\(.*)$/s;

export function userAttributes(sub: Subroutine): string[] {
  return sub.attributes.filter((attribute) => !BUILT_IN_ATTRIBUTE.test(attribute));
}

/** The value of `sub () { 42 }`. */
export function constantOf({ prototype, body }: Subroutine): Expression | undefined {
  const only = prototype === "" && body?.statements.length === 1 ? body.statements[0] : undefined;
  return only?.kind === "ExpressionStatement" &&
    (only.expression.kind === "Number" || only.expression.kind === "String")
    ? only.expression
    : undefined;
}

export function traits(e: Emitter, sub: Subroutine): b.JsExpression {
  const reads = e.facts.optimize ? fieldReadBy(sub) : undefined;
  const constant = constantOf(sub);
  return b.object({
    name: b.literal(sub.name),
    prototype: sub.prototype === undefined ? undefined : b.literal(sub.prototype),
    lvalue: sub.attributes.includes("lvalue") ? b.literal(true) : undefined,
    attributes: sub.attributes.includes("method") ? b.array([b.literal("method")]) : undefined,
    constant: constant && b.array([scalar(e, constant)]),
    copies: e.facts.optimize && copiesArguments(sub) ? b.literal(true) : undefined,
    reads: reads === undefined ? undefined : b.literal(reads),
    pragmas: e.pragmas(sub.pragmas),
    line: b.literal(sub.line),
    braceLine: sub.braceLine && !sub.name.endsWith("::__ANON__") ? b.literal(sub.braceLine) : undefined,
  });
}

function parameter(e: Emitter, { sigil, variable, fallback, ...site }: Parameter, index: number): b.JsStatement[] {
  const args = b.id("args");
  const isGiven = b.binary(b.method(args, "size"), ">", b.literal(index));
  const otherwise = fallback && b.sequence([e.at(site, "resumeAt"), scalar(e, fallback)]);
  if (!variable) return otherwise ? [b.when(b.not(isGiven), b.effects(otherwise))] : [];
  if (variable.binding) declareVariable(e, variable.binding);
  if (sigil !== "$")
    return [b.statement(b.method(container(e, variable, true), "assign", b.method(args, "rest", b.literal(index))))];
  const given = b.method(args, "get", b.literal(index));
  return [b.statement(place(e, variable, true).set(otherwise ? b.conditional(isGiven, given, otherwise) : given))];
}

function signature(e: Emitter, parameters: Parameter[]): b.JsStatement[] {
  const scalars = parameters.filter(({ sigil }) => sigil === "$");
  const slurpy = parameters.find(({ sigil }) => sigil !== "$");
  const required = scalars.filter(({ optional }) => !optional).length;
  const check = e.call(
    "checkArguments",
    b.id("args"),
    b.literal(required),
    b.literal(scalars.length),
    slurpy && b.literal(slurpy.sigil),
  );
  return [b.statement(check), ...parameters.flatMap((each, index) => parameter(e, each, index))];
}

/** The function for a sub's body, or for a unit's. That of the `main` program has no result. */
export function bodyFunction(e: Emitter, statements: Statement[], sub?: Subroutine, main = false): b.JsExpression {
  const last = sub && splitName(sub.name)[1];
  const name = last && last !== "__ANON__" ? e.names.take(last, `${last}Sub`) : undefined;
  const destination: Destination = { kind: "return", want: "caller" };
  const emit = (): b.JsStatement[] => {
    if (main && canOutline(e, statements)) e.outline = { owner: e.function, depth: 0 };
    const emitted = [
      ...(sub?.isFormat ? warnOfUnavailable(e, sub) : []),
      ...(sub?.signature ? signature(e, sub.signature) : []),
      ...statementsInto(e, statements, main ? DISCARD : destination),
    ];
    if (sub?.inPattern) e.scope.entries.delete("local");
    return emitted;
  };
  const body = e.inSub(sub, () => withReturnTarget(e, destination, () => inScope(e, emit), sub));
  if (name) e.names.release(name);
  return b.namedFunction(name, ["args", "context"], body);
}

export function subFunction(e: Emitter, sub: Subroutine): b.JsExpression {
  return positionalBody(e, sub) ?? bodyFunction(e, sub.body?.statements ?? [], sub);
}

export function anonymousSub(e: Emitter, sub: Subroutine): b.JsExpression {
  const captured = [...(e.facts.captures.get(sub) ?? [])];
  // Naming them now puts an outer `state` variable with its own sub, not with this one.
  const names = captured.map(({ binding }) => variableName(e, binding));
  const counted = names.filter((_, index) => {
    const variable = captured[index];
    return (
      e.facts.counting &&
      (variable.binding.sigil !== "$" || variable.boxed) &&
      !(isHoisted(variable) && variable.declared)
    );
  });
  const { instance: outer } = e;
  const instance: b.JsStatement[] = [];
  e.instance = instance;
  const body = subFunction(e, sub);
  e.instance = outer;
  const about = e.constant(sub, "anonymous", () => traits(e, sub));
  let made = e.call("closure", about, b.array(counted.map(b.id)), body);
  if (instance.length > 0) made = b.call(b.arrow([], [...instance, b.returns(made)]));
  if (sub.attributes.includes("const")) made = e.call("constantResult", made);
  const attributes = userAttributes(sub);
  return attributes.length > 0 ? e.call("applyAttributes", made, b.array(attributes.map(b.literal))) : made;
}

/** A lexical sub can be called from the moment that its scope is entered. */
export function lexicalSub(e: Emitter, { binding, sub }: LexicalSub): void {
  if (!e.variableNames.has(binding) || !sub.body || e.variable(binding).owner === e.sub) declareVariable(e, binding);
  if (!sub.body) return;
  const definition = b.statement(e.call("defineLexicalSub", b.id(variableName(e, binding)), anonymousSub(e, sub)));
  if (binding.declarator === "my") e.scope.setup.push(definition);
  else e.scope.setup.push(b.when(b.not(b.member(b.id(variableName(e, binding)), "body")), [definition]));
}
