import type { Statement } from "../ast/index.ts";
import * as b from "./builders.ts";
import type { Emitter } from "./emitter.ts";
import { type JumpTarget, withJumpTarget } from "./jumps.ts";

/** A loop's label is for `next` and `last`, unless a `goto` may name it. Any other label can only be for `goto`. */
function gotoLabelsOf(e: Emitter, node: Statement): string[] {
  const { gotoLabels } = e.facts;
  const isLoop = node.kind === "While" || node.kind === "Foreach" || node.kind === "BareBlock";
  return node.labels?.filter((label) => !isLoop || gotoLabels.has(label) || gotoLabels.has("")) ?? [];
}

/** Emits a block's statements. If `goto` can reach any, they become the cases of a `switch` in a loop. */
export function withGotoLabels(
  e: Emitter,
  nodes: Statement[],
  emit: (node: Statement) => b.JsStatement[],
): b.JsStatement[] {
  const labels = nodes.some((node) => node.labels) ? nodes.flatMap((node) => gotoLabelsOf(e, node)) : [];
  if (labels.length === 0) return nodes.flatMap(emit);
  const [label, landing] = [e.temporary(), e.temporary()];
  const dispatch = e.names.take("dispatch");
  const jump = (name: string): b.JsStatement[] => [
    b.statement(b.assign(label, b.literal(name))),
    b.jump("continue", dispatch),
  ];
  const target: JumpTarget = { kind: "labels", labels, owner: e.function, jump };
  const cases: [b.JsExpression, b.JsStatement[]][] = [[b.literal(""), []]];
  withJumpTarget(e, target, () => {
    for (const node of nodes) {
      for (const name of gotoLabelsOf(e, node)) cases.push([b.literal(name), []]);
      cases[cases.length - 1][1].push(...emit(node));
    }
  });
  e.names.release(dispatch);
  e.scope.localizes();
  const pass = b.attempt(
    [b.switchOn(label, cases), b.jump("break")],
    [b.statement(b.assign(label, b.method(landing, "receive", b.id(b.THROWN))))],
  );
  return [
    b.statement(b.assign(label, b.literal(""))),
    b.statement(b.assign(landing, e.call("landing", b.literal("block"), b.array(labels.map(b.literal))))),
    b.labelled(dispatch, b.loop({}, [pass])),
  ];
}
