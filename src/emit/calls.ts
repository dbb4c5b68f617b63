import { flatten, isSingle } from "../analyze/arity.ts";
import { hasEffects } from "../analyze/effects.ts";
import { isListTarget, isLiteral, isNamed } from "../ast/forms.ts";
import type { Call, Expression, MethodCall } from "../ast/index.ts";
import { aliases, item, type Purpose } from "./aliases.ts";
import * as b from "./builders.ts";
import type { Want } from "./destination.ts";
import type { Emitter } from "./emitter.ts";
import { joinItems, list, scalar } from "./expression.ts";
import { argumentsFor } from "./optimized/arguments.ts";
import { directCall, directMethodCall, directWeakening } from "./optimized/direct-calls.ts";
import { codeTarget, globFor } from "./variables.ts";

function asWanted(e: Emitter, node: Call | MethodCall, call: b.JsExpression, want: Want): b.JsExpression {
  e.needs.deepStack ||= e.sub !== undefined;
  const result = e.located(call, node.start);
  if (want !== "list") return result;
  return e.facts.conventions?.isOneValue(node) ? b.array([result]) : e.call("listOf", result);
}

/** A literal is read-only, which matters, and is paid for, only where the callee is seen to assign to its arguments. */
function callArguments(e: Emitter, node: Call): b.JsExpression {
  const { callee, arguments: items = [] } = node;
  if (e.facts.conventions?.passesValues(node)) return list(e, items);
  const named = callee.kind === "Variable" && !callee.binding;
  if (!e.facts.argumentWriters.has(callee.kind === "Variable" ? callee.name : `${e.site.pragmas.package}::__ANON__`))
    return named && e.facts.optimize ? argumentsFor(e, callee, items) : aliases(e, items, "pass");
  const modifiable = (node: Expression): boolean =>
    isLiteral(node) ||
    node.kind === "LastIndex" ||
    (node.kind === "Binary" && node.operator === "x") ||
    (node.kind === "Assignment" && isListTarget(node.target)) ||
    (node.kind === "Builtin" &&
      (node.name !== "scalar" || (isSingle(node.arguments[0]) && modifiable(node.arguments[0]))));
  return joinItems(
    e,
    flatten(items),
    (node) => item(e, node, modifiable(node) ? "alias" : "pass"),
    (node) => aliases(e, [node], modifiable(node) ? "alias" : "pass"),
  );
}

export function subCall(e: Emitter, node: Call, want: Want): b.JsExpression {
  const { callee } = node;
  const context = e.context(want);
  if (!node.arguments)
    return asWanted(e, node, e.call("callSharing", codeTarget(e, callee), b.id("args"), context), want);
  if (e.facts.optimize && node.constant && callee.kind === "Variable" && !callee.binding && node.arguments.length === 0)
    return asWanted(e, node, e.call("callConstant", e.glob(callee.name), context), want);
  const weakening = want === "void" ? directWeakening(e, node) : undefined;
  if (weakening) return weakening;
  const steps: b.JsExpression[] = [];
  const given = callArguments(e, node);
  const direct = directCall(e, node, given, context);
  if (direct) return asWanted(e, node, direct, want);
  // Perl evaluates the arguments before the expression that gives the sub.
  const items =
    callee.kind === "Dereference" &&
    node.arguments.length > 0 &&
    (hasEffects(callee) || node.arguments.some(hasEffects))
      ? e.stable(given, steps)
      : given;
  const name = callee.kind === "Variable" && !callee.binding ? "call" : "callValue";
  return b.sequence([...steps, asWanted(e, node, e.call(name, codeTarget(e, callee), items, context), want)]);
}

/** A glob is passed as itself, not as a copy. A literal is read-only to a method that is seen to assign to its arguments. */
function specialInvocant(e: Emitter, { invocant, method }: MethodCall): b.JsExpression | undefined {
  if (isNamed(invocant, "*")) return e.call("globItself", globFor(e, invocant));
  const written = invocant.kind === "String" && e.facts.argumentWriters.has(`${invocant.value}::${method}`);
  return written ? item(e, invocant, "alias") : undefined;
}

/** The method, and the invocant with the arguments. */
function methodParts(e: Emitter, node: MethodCall, steps: b.JsExpression[]): [b.JsExpression, b.JsExpression] {
  if (typeof node.method === "string" && /^CORE::\w+$/.test(node.method)) e.needs.compiler ??= e.site;
  const { invocant, method, start } = node;
  if (invocant.kind === "String") {
    e.predefine(invocant.value);
    if (/^STD(IN|OUT|ERR)$|^ARGV$/.test(invocant.value)) e.glob(`main::${invocant.value}`);
  }
  const first: Expression =
    isSingle(invocant) || node.listed
      ? invocant
      : { kind: "Builtin", name: "scalar", arguments: [invocant], parenthesized: true, start };
  const special = specialInvocant(e, node);
  const items = special
    ? b.method(b.array([special]), "concat", aliases(e, node.arguments, "pass"))
    : e.facts.conventions?.passesValues(node)
      ? list(e, [first, ...node.arguments])
      : aliases(e, [first, ...node.arguments], "pass");
  if (typeof method !== "string")
    return hasEffects(method) ? [scalar(e, method), e.stable(items, steps)] : [scalar(e, method), items];
  e.needs.methods.add(method);
  if (method.includes("::")) e.predefine(method.replace(/::\w+$/, ""));
  return [b.literal(method), items];
}

export function methodCall(e: Emitter, node: MethodCall, want: Want): b.JsExpression {
  const steps: b.JsExpression[] = [];
  const name = typeof node.method === "string" && /^SUPER::\w+$/.test(node.method) ? "callSuper" : "callMethod";
  const [method, items] = methodParts(e, node, steps);
  const plain = e.facts.optimize && typeof node.method === "string" && /^\w+$/.test(node.method) && node.method;
  const context = e.context(want);
  const selector = plain && e.constant(`->${plain}`, `${plain}Method`, () => e.call("selector", method));
  const called = selector
    ? (directMethodCall(e, node, selector, items, context) ?? e.call("send", selector, items, context))
    : e.call(name, method, items, context);
  return b.sequence([...steps, asWanted(e, node, called, want)]);
}

/** Whether a call may be of an lvalue sub. One that cannot be told from the text is taken to be where the file defines any. */
export function mayBeLvalue(e: Emitter, node: Expression): boolean {
  if (node.kind === "Call") return node.lvalue === true || (e.facts.lvalueSubs && node.callee.kind === "Dereference");
  return node.kind === "MethodCall" && e.facts.lvalueSubs;
}

/** A call whose result is an lvalue: a cell in scalar context, else an array of items. */
export function callForAliases(
  e: Emitter,
  node: Call | MethodCall,
  want: "scalar" | "list" | "targets",
  purpose: Purpose,
): b.JsExpression {
  const steps: b.JsExpression[] = [];
  let code: b.JsExpression;
  let items: b.JsExpression;
  if (node.kind === "Call") {
    items = node.arguments ? callArguments(e, node) : b.method(b.id("args"), "aliases");
    code = e.call("codeOf", codeTarget(e, node.callee));
  } else {
    const [method, given] = methodParts(e, node, steps);
    items = e.stable(given, steps);
    code = e.call("methodFor", method, items);
  }
  const called = e.call(
    { scalar: "callForCell", list: "callForAliases", targets: "callForTargets" }[want],
    code,
    items,
    purpose === "returned" ? e.call("isAssignedTo") : b.literal(purpose === "assigned"),
  );
  return b.sequence([...steps, called]);
}
