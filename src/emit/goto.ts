import { enterableBlocks, labelsInForeach, labelsWithin } from "../analyze/labels.ts";
import type { Node } from "../analyze/walk.ts";
import { flatMap } from "../ast/flat-map.ts";
import type { Block, Statement } from "../ast/index.ts";
import * as b from "./builders.ts";
import type { Emitter } from "./emitter.ts";
import { type JumpTarget, withJumpTarget } from "./jumps.ts";

// A block with labels is a `switch` in a loop. While a `goto` is on its way, the function's `goal` holds the label: each
// construct around that label lets it in without testing, and the label itself clears it.

function goal(e: Emitter): ReturnType<typeof b.id> {
  e.function.whole.hasGoal = true;
  return b.id("goal");
}

/** Runs the handlers of pending signals. It stands wherever control can come round again. */
export function signalCheck(e: Emitter): b.JsStatement[] {
  return e.options.signals ? [b.statement(e.call("dispatchSignals"))] : [];
}

function isAmong(e: Emitter, labels: string[]): b.JsExpression {
  return b.method(b.array(labels.map(b.literal)), "includes", goal(e));
}

/** Whether a `goto` is on its way into one of these blocks. Undefined if none ever is. */
export function isEntering(e: Emitter, blocks: Block[]): b.JsExpression | undefined {
  const labels = labelsWithin(blocks, e.facts.inwardLabels);
  return labels.length > 0 ? isAmong(e, labels) : undefined;
}

/** A test for running the `chosen` of some `parts`, which a `goto` into those answers without evaluating it. */
export function unlessEntering(e: Emitter, parts: Node[], chosen: Node[], test: b.JsExpression): b.JsExpression {
  if (e.facts.inwardLabels.size === 0) return test;
  const entering = isEntering(e, parts.flatMap(enterableBlocks));
  if (!entering) return test;
  return b.conditional(entering, isEntering(e, chosen.flatMap(enterableBlocks)) ?? b.literal(false), test);
}

/** A loop's label is for `next` and `last`, unless a `goto` may name it. Any other label can only be for `goto`. */
function gotoLabelsOf(e: Emitter, node: Statement): string[] {
  const { gotoLabels } = e.facts;
  const isLoop = node.kind === "While" || node.kind === "Foreach" || node.kind === "BareBlock";
  return node.labels?.filter((label) => !isLoop || gotoLabels.has(label) || gotoLabels.has("")) ?? [];
}

/** Emits a block's statements, as the cases of a `switch` if `goto` can reach any. */
export function withGotoLabels(
  e: Emitter,
  nodes: Statement[],
  emit: (node: Statement) => b.JsStatement[],
): b.JsStatement[] {
  const { inwardLabels } = e.facts;
  if (inwardLabels.size === 0 && !nodes.some((node) => node.labels)) return flatMap(nodes, emit);
  const own = nodes.flatMap((node) => gotoLabelsOf(e, node));
  const within = (node: Statement): string[] =>
    labelsWithin(enterableBlocks(node), inwardLabels).filter((name) => !own.includes(name));
  const inner = nodes.flatMap(within);
  const deferred = labelsWithin(
    nodes.flatMap((node) => (node.kind === "Defer" ? node.body : [])),
    inwardLabels,
  );
  const barred = [...nodes.flatMap((node) => labelsInForeach(node, inwardLabels)), ...deferred].filter(
    (name) => !own.includes(name) && !inner.includes(name),
  );
  const labels = [...own, ...inner, ...barred];
  if (labels.length === 0) return nodes.flatMap(emit);
  const landing = e.temporary();
  const dispatch = e.names.take("dispatch");
  const setGoal = (value: b.JsExpression): b.JsStatement => b.statement(b.assign(goal(e), value));
  const deprecation = inner.length > 0 ? [b.when(isAmong(e, inner), [b.statement(e.call("warnOfEntering"))])] : [];
  let current: Statement | undefined;
  // Perl does not warn of a jump from one branch of an `if` to another.
  const entersConstruct = (name: string): boolean =>
    inner.includes(name) &&
    !(
      current?.kind === "If" &&
      enterableBlocks(current).some(({ statements }) => statements.some(({ labels }) => labels?.includes(name)))
    );
  const jump = (name: string): b.JsStatement[] =>
    barred.includes(name)
      ? [
          b.statement(
            e.fail(`Can't "goto" into ${deferred.includes(name) ? 'a "defer" block' : "the middle of a foreach loop"}`),
          ),
        ]
      : [setGoal(b.literal(name)), ...(entersConstruct(name) ? deprecation : []), b.jump("continue", dispatch)];
  const target: JumpTarget = { kind: "labels", labels, owner: e.function, jump };
  const cases: [b.JsExpression, b.JsStatement[]][] = [[b.literal(""), []]];
  withJumpTarget(e, target, () => {
    for (const node of nodes) {
      for (const name of gotoLabelsOf(e, node)) cases.push([b.literal(name), [setGoal(b.literal(""))]]);
      for (const name of within(node)) cases.push([b.literal(name), []]);
      current = node;
      cases[cases.length - 1][1].push(...emit(node));
    }
  });
  e.names.release(dispatch);
  e.scope.localizes();
  const received = [setGoal(b.method(landing, "receive", b.id(b.THROWN))), ...deprecation];
  return [
    b.statement(b.assign(landing, e.call("landing", b.literal("block"), b.array([...own, ...inner].map(b.literal))))),
    b.labelled(
      dispatch,
      b.loop({}, [b.attempt([...signalCheck(e), b.switchOn(goal(e), cases), b.jump("break")], received)]),
    ),
  ];
}
