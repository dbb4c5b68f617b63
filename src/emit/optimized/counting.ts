import { hasEffects } from "../../analyze/effects.ts";
import { intervalOf, isSmallStart } from "../../analyze/intervals.ts";
import { unwrap } from "../../ast/forms.ts";
import type { Foreach, Range } from "../../ast/index.ts";
import * as b from "../builders.ts";
import { DISCARD } from "../destination.ts";
import type { Emitter } from "../emitter.ts";
import { scalar } from "../expression.ts";
import { Loop } from "../loops.ts";
import { namedOperand } from "../operand-names.ts";
import { enclosed, inScope, variableName } from "../scope.ts";
import { blockInto } from "../statements.ts";

/** The range of a `foreach` that counts up from a small integer. */
export function countedRange(e: Emitter, node: Foreach): Range | undefined {
  const range = unwrap(node.list);
  if (range.kind !== "Range" || node.variables.length > 1 || node.byReference || hasEffects(range.left))
    return undefined;
  return isSmallStart(e.facts, range.left) && (range.left.kind === "Number" || !hasEffects(range.right))
    ? range
    : undefined;
}

/** The head of the loop comes first, for its ends see the variables around the loop. */
export function rangeEnds(e: Emitter, range: Range, steps: b.JsExpression[]): [b.JsExpression, b.JsExpression] {
  const first = e.stable(scalar(e, range.left), steps);
  const last = intervalOf(e.facts, range.right)
    ? scalar(e, range.right)
    : e.call("lastOfRange", namedOperand(e, range.right));
  return [first, e.stable(last, steps)];
}

/** A JavaScript `for` whose counter is the loop's own variable if nothing can change that. Otherwise `bind` gives it each value. */
export function countingLoop(
  e: Emitter,
  node: Foreach,
  [first, last]: b.JsExpression[],
  bind: (value: b.JsExpression) => b.JsStatement[],
): b.JsStatement[] {
  const { binding } = node.variables[0];
  const variable = binding && e.variable(binding);
  const own = variable?.type === "number" && !variable.boxed && !variable.written ? binding : undefined;
  const loop = new Loop(e, node);
  const counter = own ? variableName(e, own) : e.names.take("count");
  const pass = (): b.JsStatement[] => loop.pass(() => blockInto(e, node.body, DISCARD, true));
  const body = inScope(e, own ? pass : () => [...bind(b.id(counter)), ...enclosed(pass())], true);
  e.names.release(counter);
  if (own) e.variableNames.delete(own);
  const head = {
    init: b.declare("let", counter, first),
    test: b.binary(b.id(counter), "<=", last),
    update: b.assign(b.id(counter), b.literal(1), "+="),
  };
  return loop.finish(b.loop(head, body));
}
