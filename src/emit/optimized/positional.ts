import { DEEP_RECURSION } from "../../../runtime/symbols/calls.ts";
import { splitName } from "../../../runtime/symbols/stash.ts";
import type { Parameters } from "../../analyze/parameters.ts";
import { contains, type Node } from "../../analyze/walk.ts";
import type { Binding, Block, Expression, Parameter, Subroutine } from "../../ast/index.ts";
import { withReturnTarget } from "../blocks.ts";
import * as b from "../builders.ts";
import type { Destination } from "../destination.ts";
import type { Emitter } from "../emitter.ts";
import { scalar } from "../expression.ts";
import { declareVariable, inScope, variableName } from "../scope.ts";
import { statementsInto } from "../statements.ts";

// A sub of a closed program as `function name(context, $first, $second)`, which does for itself what a frame would.

/** The name of a named sub's function, which stands at the top of the unit. */
export function entryName(e: Emitter, sub: Subroutine): string {
  const [, name] = splitName(sub.name);
  if (!e.entryNames.has(sub)) e.entryNames.set(sub, e.names.take(name, `${name}Sub`));
  return e.entryNames.get(sub) as string;
}

function isGiven(position: number): b.JsExpression {
  return b.binary(b.member(b.id("arguments"), "length"), ">", b.literal(position + 1));
}

function sizeAfter(shifted: number): b.JsExpression {
  const size = b.binary(b.member(b.id("arguments"), "length"), "-", b.literal(shifted + 1));
  return shifted === 0 ? size : b.method(b.id("Math"), "max", size, b.literal(0));
}

/** For a warning about what was `$_[n]` or `shift`. Where another operand could be to blame, only an argument that exists is named. */
export function argumentName(e: Emitter, node: Expression, rivals: boolean): b.JsExpression | undefined {
  const position = e.sub && e.facts.conventions?.positional.get(e.sub)?.reads.get(node);
  if (position === undefined || node.kind !== "Variable") return undefined;
  const name = b.literal(node.name && `$${node.name}`);
  return rivals && node.name ? b.conditional(isGiven(position), name, b.literal("")) : name;
}

/** The defaults of a signature come before its variables are made. */
function checkSignature(e: Emitter, { name }: Subroutine, signature: Parameter[], names: string[]): b.JsStatement[] {
  const required = signature.filter(({ optional }) => !optional).length;
  const counts = [sizeAfter(0), b.literal(required), b.literal(signature.length)];
  const defaults = signature.flatMap(({ fallback }, position) =>
    fallback ? b.when(b.not(isGiven(position)), b.effects(b.assign(b.id(names[position]), scalar(e, fallback)))) : [],
  );
  return [b.statement(e.call("checkCount", b.literal(name), ...counts)), ...defaults];
}

function mayRecurse(e: Emitter, node: Node): boolean {
  return (node.kind === "Call" || node.kind === "MethodCall") && !e.facts.conventions?.callees.isPlainNative(node);
}

/** Gives the caller back its site and its temporaries, and counts the depth of recursion. */
function guarded(e: Emitter, sub: Subroutine, body: b.JsStatement[]): b.JsStatement[] {
  const enter = [
    b.declare("const", "callerPragmas", b.member(e.runtime("site"), "pragmas")),
    b.declare("const", "callerLine", b.member(e.runtime("site"), "line")),
  ];
  const leave = [e.call("onLine", b.id("callerPragmas"), b.id("callerLine"))];
  if (e.facts.counting) {
    enter.push(b.declare("const", "callerFloor", e.call("holdTemporaries")));
    leave.push(e.call("dropTemporaries", b.id("callerFloor")));
  }
  if (contains(sub.body as Block, (node) => mayRecurse(e, node))) {
    const depth = b.id(e.names.take(`${splitName(sub.name)[1].replace("__ANON__", "closure")}Depth`));
    e.instance.push(b.declare("let", depth.name, b.literal(0)));
    const isDeep = b.binary(b.assign(depth, b.literal(1), "+="), ">=", b.literal(DEEP_RECURSION));
    body = [b.when(isDeep, [b.statement(e.call("recursing", b.literal(sub.name), depth))]), ...body];
    leave.push(b.assign(depth, b.literal(1), "-="));
  }
  return [...enter, b.attempt(body, undefined, leave.map(b.statement))];
}

function positionalFunction(e: Emitter, sub: Subroutine, parameters: Parameters, name?: string): b.JsExpression {
  const { bindings, prologue, sizes } = parameters;
  const isBorrowed = (binding: Binding): boolean => {
    const { boxed, written } = e.variable(binding);
    return !boxed && (!e.facts.counting || (binding.number < 0 && !written));
  };
  const names = Array.from(bindings, (binding, position) =>
    binding && isBorrowed(binding) ? variableName(e, binding) : e.names.take(`arg${position}`),
  );
  for (const [node, shifted] of sizes) e.computed.set(node, sizeAfter(shifted));
  const destination: Destination = { kind: "return", want: "caller" };
  const emit = (): b.JsStatement[] => {
    for (const [position, binding] of bindings.entries()) {
      if (!binding || isBorrowed(binding)) continue;
      declareVariable(e, binding, e.call(e.variable(binding).boxed ? "scalar" : "retain", b.id(names[position])));
    }
    return statementsInto(e, (sub.body as Block).statements.slice(prologue), destination);
  };
  const body = e.inSub(sub, () => [
    ...(sub.signature ? checkSignature(e, sub, sub.signature, names) : []),
    ...guarded(
      e,
      sub,
      withReturnTarget(e, destination, () => inScope(e, emit), sub),
    ),
  ]);
  for (const node of sizes.keys()) e.computed.delete(node);
  for (const parameter of names) e.names.release(parameter);
  for (const binding of bindings) if (binding) e.variableNames.delete(binding);
  return b.namedFunction(name, ["context", ...names], body);
}

/** The body of a sub that takes its arguments one by one. Undefined for any other. */
export function positionalBody(e: Emitter, sub: Subroutine): b.JsExpression | undefined {
  const { conventions } = e.facts;
  const parameters = conventions?.positional.get(sub);
  if (!parameters) return undefined;
  if (conventions?.program.named.get(sub.name) !== sub)
    return e.call("positional", positionalFunction(e, sub, parameters));
  const name = entryName(e, sub);
  const entry = positionalFunction(e, sub, parameters);
  e.hoisted.push(b.declare("const", name, entry));
  return e.call("positional", b.id(name));
}
