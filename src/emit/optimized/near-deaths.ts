import * as b from "../builders.ts";
import type { Emitter, JsFunction } from "../emitter.ts";

// A `die` that stands in its own `eval` block jumps to the end of it, since a throw takes V8 a microsecond.

export interface NearEval {
  owner: JsFunction;
  /** The statements that leave the block with this exception. */
  leave(exception: b.JsExpression): b.JsStatement[];
}

/** Emits a block that catches exceptions in some other way. */
export function apartFromEval<T>(e: Emitter, emit: () => T, inner?: NearEval): T {
  const outer = e.nearEval;
  e.nearEval = inner;
  const result = emit();
  e.nearEval = outer;
  return result;
}

/** The body of an `eval` in a loop or a sub. `fail` gives the statements that deal with an exception. */
export function withNearDeaths(
  e: Emitter,
  emit: () => b.JsStatement[],
  fail: (exception: b.JsExpression) => b.JsStatement[],
): b.JsStatement[] {
  if (!e.facts.optimize || !(e.sub || e.jumpTargets.length > 0)) return apartFromEval(e, emit);
  const [label, name] = [e.names.take("attempt"), e.names.take("exception")];
  let dies = false;
  const leave = (exception: b.JsExpression): b.JsStatement[] => {
    dies = true;
    return [b.statement(b.assign(b.id(name), exception)), b.jump("break", label)];
  };
  const body = apartFromEval(e, emit, { owner: e.function, leave });
  e.names.release(label);
  e.names.release(name);
  return dies ? [b.declare("let", name), b.labelled(label, b.block(body)), b.when(b.id(name), fail(b.id(name)))] : body;
}

/** A call of `die` as statements, which are a jump if they can be. */
export function dieStatements(e: Emitter, call: b.JsExpression): b.JsStatement[] {
  return call.type === "CallExpression" && e.nearEval?.owner === e.function
    ? e.nearEval.leave(e.call("dying", ...call.arguments))
    : b.effects(call);
}
