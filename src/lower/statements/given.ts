import { isSingle } from "../../analyze/arity.ts";
import { isNamed, unwrap } from "../../ast/forms.ts";
import type { Given, When } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import { type Destination, DISCARD, deliver } from "../destination.ts";
import { doExpression } from "../expressions/blocks.ts";
import { condition } from "../expressions/conditions.ts";
import { emptyList } from "../expressions/expression.ts";
import { smartOperand } from "../expressions/operators.ts";
import type { Lowering } from "../lowering.ts";
import { item } from "../places/access.ts";
import { PASS } from "../places/place.ts";
import { farSwitchJump, type JumpTarget, withJumpTarget } from "./jumps.ts";
import { blockInto } from "./statements.ts";

/** A block that `break` or `continue` can leave. */
function leavable(
  l: Lowering,
  kind: "given" | "when",
  destination: Destination,
  lower: () => ir.Statement[],
): ir.Statement {
  const label = l.names.take(kind);
  const target: JumpTarget = { kind, labels: [], owner: l.function, jump: () => [ir.jump("break", label)] };
  const body = withJumpTarget(l, target, lower);
  l.names.release(label);
  if (!target.thrown) return ir.labelled(label, body);
  const received = ir.op("receiveSwitch", ir.literal(kind), ir.id(ir.THROWN));
  return ir.labelled(label, [ir.attempt(body, deliver(destination, received))]);
}

export function given(l: Lowering, node: Given, destination: Destination): ir.Statement[] {
  const [value, saved, topic] = [l.temporary(), l.temporary(), l.glob("main::_")];
  const isScalar = isNamed(unwrap(node.topic), "$") || (node.topic.kind === "Assignment" && isSingle(node.topic));
  const start = [
    ir.assign(value, isScalar ? item(l, node.topic, PASS) : smartOperand(l, node.topic)),
    ir.assign(saved, ir.op("saveScalar", topic)),
    ir.op("bindScalar", topic, value),
  ];
  const outer = l.whenDestination;
  l.whenDestination = destination;
  const body = leavable(l, "given", destination, () => blockInto(l, node.body, destination));
  l.whenDestination = outer;
  const guarded = ir.attempt([body], undefined, [ir.statement(ir.op("restoreScalar", topic, saved))]);
  const none = deliver(destination, emptyList(l, destination.want));
  return [...start.map(ir.statement), ...(destination.kind === "return" ? [guarded, ...none] : [...none, guarded])];
}

/** A `when` whose test holds gives its `given` a value and leaves it, or goes on to the next item of its `foreach`. */
export function when(l: Lowering, node: When, destination: Destination): ir.Statement[] {
  const topicalizer = l.jumpTargets.findLast(({ kind, topicalizes }) => kind === "given" || topicalizes);
  const test = node.test ? condition(l, node.test) : ir.literal(true);
  const taken = leavable(l, "when", DISCARD, () => {
    const isNear = topicalizer?.owner === l.function;
    if (topicalizer?.kind === "given" && !isNear) {
      const result = doExpression(l, { kind: "Do", body: node.body, start: node.start }, l.whenDestination.want);
      return [ir.statement(farSwitchJump(l, "break", ir.op("keep", result)))];
    }
    const body = blockInto(l, node.body, topicalizer?.kind === "given" ? l.whenDestination : DISCARD);
    if (topicalizer && isNear) return [...body, ...topicalizer.jump("next")];
    return [...body, ir.statement(ir.op("leaveWhen", ir.literal(node.test ? "when" : "default")))];
  });
  return [ir.when(test, [taken]), ...deliver(destination, emptyList(l, destination.want))];
}
