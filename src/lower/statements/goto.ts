import { enterableBlocks, labelsInForeach, labelsWithin } from "../../analyze/labels.ts";
import type { Node } from "../../analyze/walk.ts";
import type { Block, Statement } from "../../ast/index.ts";
import { flatMap } from "../../flat-map.ts";
import * as ir from "../../ir/index.ts";
import type { Lowering } from "../lowering.ts";
import { type JumpTarget, withJumpTarget } from "./jumps.ts";

// A block with labels is a `switch` in a loop. While a `goto` is on its way, the function's `goal` holds the label: each
// construct around that label lets it in without testing, and the label itself clears it.

function goal(l: Lowering): ir.Name {
  l.function.whole.hasGoal = true;
  return ir.id("goal");
}

/** Runs the handlers of pending signals. It stands wherever control can come round again. */
export function signalCheck(): ir.Statement {
  return ir.statement(ir.op("pollSignals"));
}

function isAmong(l: Lowering, labels: string[]): ir.Expression {
  return ir.method(ir.array(labels.map(ir.literal)), "includes", goal(l));
}

/** Whether a `goto` is on its way into one of these blocks. Undefined if none ever is. */
export function isEntering(l: Lowering, blocks: Block[]): ir.Expression | undefined {
  const labels = labelsWithin(blocks, l.facts.inwardLabels);
  return labels.length > 0 ? isAmong(l, labels) : undefined;
}

/** A test for running the `chosen` of some `parts`, which a `goto` into those answers without evaluating it. */
export function unlessEntering(l: Lowering, parts: Node[], chosen: Node[], test: ir.Expression): ir.Expression {
  if (l.facts.inwardLabels.size === 0) return test;
  const entering = isEntering(l, parts.flatMap(enterableBlocks));
  if (!entering) return test;
  return ir.conditional(entering, isEntering(l, chosen.flatMap(enterableBlocks)) ?? ir.literal(false), test);
}

/** A loop's label is for `next` and `last`, unless a `goto` may name it. Any other label can only be for `goto`. */
function gotoLabelsOf(l: Lowering, node: Statement): string[] {
  const { gotoLabels } = l.facts;
  const isLoop = node.kind === "While" || node.kind === "Foreach" || node.kind === "BareBlock";
  return node.labels?.filter((label) => !isLoop || gotoLabels.has(label) || gotoLabels.has("")) ?? [];
}

/** Lowers a block's statements, as the cases of a `switch` if `goto` can reach any. */
export function withGotoLabels(
  l: Lowering,
  nodes: Statement[],
  lower: (node: Statement) => ir.Statement[],
): ir.Statement[] {
  const { inwardLabels } = l.facts;
  if (inwardLabels.size === 0 && !nodes.some((node) => node.labels)) return flatMap(nodes, lower);
  const own = nodes.flatMap((node) => gotoLabelsOf(l, node));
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
  if (labels.length === 0) return nodes.flatMap(lower);
  const landing = l.temporary();
  const dispatch = l.names.take("dispatch");
  const setGoal = (value: ir.Expression): ir.Statement => ir.statement(ir.assign(goal(l), value));
  const deprecation = inner.length > 0 ? [ir.when(isAmong(l, inner), [ir.statement(ir.op("warnOfEntering"))])] : [];
  let current: Statement | undefined;
  // Perl does not warn of a jump from one branch of an `if` to another.
  const entersConstruct = (name: string): boolean =>
    inner.includes(name) &&
    !(
      current?.kind === "If" &&
      enterableBlocks(current).some(({ statements }) => statements.some(({ labels }) => labels?.includes(name)))
    );
  const jump = (name: string): ir.Statement[] =>
    barred.includes(name)
      ? [
          ir.statement(
            l.fail(`Can't "goto" into ${deferred.includes(name) ? 'a "defer" block' : "the middle of a foreach loop"}`),
          ),
        ]
      : [setGoal(ir.literal(name)), ...(entersConstruct(name) ? deprecation : []), ir.jump("continue", dispatch)];
  const target: JumpTarget = { kind: "labels", labels, owner: l.function, jump };
  const cases: ir.Switch["cases"] = [{ label: "", body: [] }];
  withJumpTarget(l, target, () => {
    for (const node of nodes) {
      for (const name of gotoLabelsOf(l, node)) cases.push({ label: name, body: [setGoal(ir.literal(""))] });
      for (const name of within(node)) cases.push({ label: name, body: [] });
      current = node;
      cases[cases.length - 1].body.push(...lower(node));
    }
  });
  l.names.release(dispatch);
  l.scope.localizes();
  const received = [setGoal(ir.method(landing, "receive", ir.id(ir.THROWN))), ...deprecation];
  return [
    ir.statement(
      ir.assign(landing, ir.op("landing", ir.literal("block"), ir.array([...own, ...inner].map(ir.literal)))),
    ),
    ir.loop(
      [ir.attempt([signalCheck(), { kind: "Switch", goal: goal(l), cases }, ir.jump("break")], received)],
      undefined,
      undefined,
      dispatch,
    ),
  ];
}
