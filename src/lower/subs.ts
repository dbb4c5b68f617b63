import { splitName } from "../../runtime/symbols/stash.ts";
import { fieldReadBy } from "../analyze/accessors.ts";
import type { Binding, Expression, LexicalSub, Statement, Subroutine, Variable } from "../ast/index.ts";
import * as ir from "../ir/index.ts";
import { asyncBody } from "./async.ts";
import { type Destination, DISCARD } from "./destination.ts";
import { withReturnTarget } from "./expressions/blocks.ts";
import { scalar } from "./expressions/expression.ts";
import { warnOfUnavailable } from "./formats.ts";
import type { Lowering } from "./lowering.ts";
import { bindFields, invocantCheck } from "./methods.ts";
import { declareVariable, inScope, variableOf } from "./scope.ts";
import { signature } from "./signatures.ts";
import { statementsInto } from "./statements/statements.ts";

const BUILT_IN_ATTRIBUTE = /^(lvalue|method|const|prototype\(.*)$/s;

export function userAttributes(sub: Subroutine): string[] {
  return sub.attributes.filter((attribute) => !BUILT_IN_ATTRIBUTE.test(attribute));
}

/** The value of `sub () { 42 }`. */
export function constantOf({ prototype, body, isAsync }: Subroutine): Expression | undefined {
  const only = prototype === "" && !isAsync && body?.statements.length === 1 ? body.statements[0] : undefined;
  return only?.kind === "ExpressionStatement" &&
    (only.expression.kind === "Number" || only.expression.kind === "String")
    ? only.expression
    : undefined;
}

export function traits(l: Lowering, sub: Subroutine): ir.Expression {
  const reads = fieldReadBy(sub);
  const constant = constantOf(sub);
  return ir.object({
    name: ir.literal(sub.name),
    prototype: sub.prototype === undefined ? undefined : ir.literal(sub.prototype),
    lvalue: sub.attributes.includes("lvalue") ? ir.literal(true) : undefined,
    attributes: sub.attributes.includes("method") ? ir.array([ir.literal("method")]) : undefined,
    constant: constant && ir.array([scalar(l, constant)]),
    reads: reads === undefined ? undefined : ir.literal(reads),
    pragmas: l.pragmas(sub.pragmas),
    line: ir.literal(sub.line),
    span: l.options.link && sub.span && ir.array(sub.span.map(ir.literal)),
    braceLine: sub.braceLine && !sub.name.endsWith("::__ANON__") ? ir.literal(sub.braceLine) : undefined,
  });
}

/** The function for a sub's body, or for a unit's. That of the `main` program has no result. */
export function bodyFunction(l: Lowering, statements: Statement[], sub?: Subroutine, main = false): ir.Sub {
  const last = sub && splitName(sub.name)[1];
  const name = last && last !== "__ANON__" ? l.names.take(last, `${last}Sub`) : undefined;
  const destination: Destination = { kind: "return", want: "caller" };
  const lower = (): ir.Statement[] => {
    if (sub?.method) bindFields(l, sub.method);
    const lowered = [
      ...(sub?.isFormat ? warnOfUnavailable(l, sub) : []),
      ...(sub?.signature ? signature(l, sub.signature) : []),
      ...statementsInto(l, statements, main ? DISCARD : destination),
    ];
    if (sub?.inPattern) l.scope.entries.delete("local");
    return lowered;
  };
  const body = l.inSub(sub, () => withReturnTarget(l, destination, () => inScope(l, lower), sub));
  if (sub?.method) body.unshift(invocantCheck(l, sub.method, last));
  if (name) l.names.release(name);
  const source = sub?.span && { from: sub.start, to: sub.span[1], name: last };
  const isOrdinary =
    sub !== undefined && !sub.isFormat && !sub.inPattern && !sub.isAsync && !sub.attributes.includes("lvalue");
  return {
    kind: "Sub",
    name,
    parameters: undefined,
    isOrdinary,
    isMain: main,
    eager: false,
    isDeclared: false,
    source,
    body: sub?.isAsync ? asyncBody(l, body) : body,
  };
}

export function subFunction(l: Lowering, sub: Subroutine): ir.Sub {
  return bodyFunction(l, sub.body?.statements ?? [], sub);
}

/** The same as a function that stands by itself. */
export function declaredFunction(l: Lowering, sub: Subroutine): ir.Sub {
  const last = splitName(sub.name)[1];
  const name = l.names.take(last, `${last}Sub`);
  return { ...subFunction(l, sub), name, isDeclared: true };
}

/** The variable of `sub () { $x }`, whose value makes it a constant. */
function constantVariable({ prototype, body, attributes, isAsync }: Subroutine): Variable | undefined {
  if (isAsync) return undefined;
  const only =
    prototype === "" && attributes.length === 0 && body?.statements.length === 1 ? body.statements[0] : undefined;
  const node = only?.kind === "ExpressionStatement" ? only.expression : undefined;
  return node?.kind === "Variable" && node.sigil === "$" && node.binding ? node : undefined;
}

function closure(l: Lowering, sub: Subroutine, isLexical: boolean): ir.Expression {
  // Naming them now puts an outer `state` variable with its own sub, not with this one.
  const variables = [...(l.facts.captures.get(sub) ?? [])].map(({ binding }) => variableOf(l, binding));
  const { instance: outer } = l;
  const instance: ir.Statement[] = [];
  l.instance = instance;
  const body = subFunction(l, sub);
  l.instance = outer;
  const about = l.constant(sub, "anonymous", () => traits(l, sub));
  // Its `state` variables go when it does.
  const states = instance.flatMap((node) => (node.kind === "Introduce" ? node.variable : []));
  for (const variable of states) variable.captured = true;
  const made = ir.op("closure", about, { kind: "Captures", variables: [...variables, ...states] }, body);
  if (instance.length > 0) {
    const making = [...instance.filter(({ kind }) => kind !== "Introduce"), ir.returns(made)];
    return ir.invoke(
      ir.arrow(
        [],
        [
          ir.scope(
            states.map((variable) => ({ kind: "Own", variable })),
            making,
          ),
        ],
      ),
    );
  }
  if (variables.length > 0 || isLexical || l.facts.evaluating.has(sub) || sub.attributes.length > 0) return made;
  const shared = ir.id(l.names.take("sharedSub"));
  l.hoisted.push(ir.declare("let", shared.name));
  return ir.logical(shared, "??", ir.assign(shared, ir.op("lastingSub", about, body)));
}

export function anonymousSub(l: Lowering, sub: Subroutine, isLexical = false): ir.Expression {
  const constant = isLexical ? undefined : constantVariable(sub);
  // One that the enclosing code only closes over itself has too many holders for perl to trust it.
  const facts = constant && l.factsOf(constant.binding as Binding);
  if (constant && facts?.declared && facts.owner === l.sub)
    return ir.op("constantClosure", ir.literal(sub.name), scalar(l, constant));
  let made = closure(l, sub, isLexical);
  if (sub.attributes.includes("const")) made = ir.op("constantResult", made);
  const attributes = userAttributes(sub);
  return attributes.length > 0 ? ir.op("applyAttributes", made, ir.array(attributes.map(ir.literal))) : made;
}

/** A lexical sub can be called from the moment that its scope is entered. */
export function lexicalSub(l: Lowering, { binding, sub }: LexicalSub): void {
  const isOwn = !l.variables.has(binding) || !sub.body || l.factsOf(binding).owner === l.sub;
  if (isOwn && !l.scope.sees(binding)) declareVariable(l, binding);
  if (!sub.body) return;
  const definition = ir.statement(
    ir.op("defineLexicalSub", ir.lexical(variableOf(l, binding)), anonymousSub(l, sub, true)),
  );
  if (binding.declarator === "my") l.scope.setup.push(definition);
  else l.scope.setup.push(ir.when(ir.not(ir.member(ir.lexical(variableOf(l, binding)), "body")), [definition]));
}
