import { isSingle } from "../../analyze/arity.ts";
import { hasEffects } from "../../analyze/effects.ts";
import type { Call, Expression, MethodCall } from "../../ast/index.ts";
import { item } from "../aliases.ts";
import * as b from "../builders.ts";
import type { Emitter } from "../emitter.ts";
import { scalar } from "../expression.ts";
import { hasCell } from "../variables.ts";
import { entryName } from "./positional.ts";

// Calls in a closed program that hand their values straight to a function. Each has a place of its own in the emitted
// code, where V8 can learn which function that is.

const MOST_ARGUMENTS = 16;

/** The arguments one by one, where their number is known and the call may reach a sub that takes them so. */
function separate(e: Emitter, node: Call | MethodCall, items: b.JsExpression): b.JsExpression[] | undefined {
  const { conventions } = e.facts;
  if (!conventions?.passesValues(node) || items.type !== "ArrayExpression") return undefined;
  const callees = conventions.callees.of(node);
  const isFixed =
    items.elements.length <= MOST_ARGUMENTS && items.elements.every((item) => item?.type !== "SpreadElement");
  return isFixed && callees?.some((sub) => conventions.positional.has(sub))
    ? (items.elements as b.JsExpression[])
    : undefined;
}

/** Perl finds the sub after it has worked out the arguments, and JavaScript before. */
function isUnaffected(e: Emitter, reference: Expression, items: Expression[]): boolean {
  if (reference.kind === "Variable" && reference.binding && !hasCell(e, reference))
    return !items.some(hasEffects) || e.variable(reference.binding).sources.length === 1;
  return !items.some(hasEffects) && !hasEffects(reference);
}

/** `weaken($x)` as a statement, which needs no frame and no list. */
export function directWeakening(e: Emitter, { callee, arguments: items }: Call): b.JsExpression | undefined {
  const natives = e.facts.conventions?.program.natives;
  if (callee.kind !== "Variable" || !callee.name.endsWith("::weaken") || !natives?.has(callee.name)) return undefined;
  const only = items?.length === 1 && isSingle(items[0]) ? items[0] : undefined;
  return only && e.call("weaken", e.call("cellFor", item(e, only, "pass")));
}

export function directCall(
  e: Emitter,
  node: Call,
  items: b.JsExpression,
  context: b.JsExpression,
): b.JsExpression | undefined {
  const { callee } = node;
  const { conventions } = e.facts;
  if (callee.kind === "Variable" && conventions?.callsBareNative(node))
    return e.call("callNative", e.glob(callee.name), items, context);
  const values = separate(e, node, items);
  if (!values) return undefined;
  if (callee.kind === "Variable" && conventions?.program.globs.redefines(callee.name))
    return node.arguments?.some(hasEffects)
      ? undefined
      : b.call(e.call("entryIn", e.glob(callee.name)), context, ...values);
  if (callee.kind === "Variable") {
    const [sub] = conventions?.callees.of(node) ?? [];
    return b.call(b.id(entryName(e, sub)), context, ...values);
  }
  if (!isUnaffected(e, callee.reference, node.arguments ?? [])) return undefined;
  return b.call(e.call("entryOf", scalar(e, callee.reference)), context, ...values);
}

export function directMethodCall(
  e: Emitter,
  node: MethodCall,
  selector: b.JsExpression,
  items: b.JsExpression,
  context: b.JsExpression,
): b.JsExpression | undefined {
  const values = isSingle(node.invocant) || !node.listed ? separate(e, node, items) : undefined;
  if (!values) return undefined;
  const steps: b.JsExpression[] = [];
  const invocant = values[0].type === "Identifier" ? values[0] : e.stable(values[0], steps);
  return b.sequence([
    ...steps,
    b.call(e.call("methodEntry", selector, invocant), context, invocant, ...values.slice(1)),
  ]);
}
