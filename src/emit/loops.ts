import type { Identifier } from "estree";
import { enterableBlocks } from "../analyze/labels.ts";
import { isSilent, leavesObjects } from "../analyze/silence.ts";
import { contains } from "../analyze/walk.ts";
import { unwrap } from "../ast/forms.ts";
import type { BareBlock, Block, Expression, Foreach, ModifierLoop, While } from "../ast/index.ts";
import * as b from "./builders.ts";
import { condition } from "./conditions.ts";
import { type Destination, DISCARD, deliver } from "./destination.ts";
import type { Emitter } from "./emitter.ts";
import { emptyList, expression, scalar } from "./expression.ts";
import { isEntering, signalCheck, unlessEntering, withGotoLabels } from "./goto.ts";
import { type JumpTarget, withJumpTarget } from "./jumps.ts";
import { expressionInto } from "./lifting.ts";
import { enclosed, inScope } from "./scope.ts";
import { blockInto } from "./statements.ts";

/** What a JavaScript label stands before: the whole loop, the body when a `continue` block follows, the body for `redo`. */
type Role = "loop" | "pass" | "again";
type LoopNode = While | Foreach | BareBlock;

/** Turns `next`, `last` and `redo` into JavaScript's jumps, and adds only the labels and wrappers that they need. */
export class Loop implements JumpTarget {
  readonly kind = "loop";
  readonly labels: string[];
  readonly owner: JumpTarget["owner"];
  readonly topicalizes: boolean;
  readonly within: JumpTarget["within"];
  thrown = false;
  /** Taken from the start, lest a loop within take the same. */
  private readonly jsLabels: Record<Role, string>;
  private readonly used = new Set<Role>();
  /** Jumps from the loop's own body, which need no label unless the body gets wrapped in another loop. */
  private readonly near: ReturnType<typeof b.jump>[] = [];
  private readonly landing: b.JsExpression[] = [];
  private labelNeeded = false;

  constructor(
    private readonly e: Emitter,
    private readonly node: LoopNode,
  ) {
    this.labels = node.labels ?? [];
    this.owner = e.function;
    this.within = e.returnTarget;
    e.needs.loops ||= node.kind !== "BareBlock";
    const loop = e.names.take(this.labels[0] ?? (node.kind === "BareBlock" ? "block" : "loop"));
    this.jsLabels = { loop, pass: e.names.take("pass"), again: e.names.take("again") };
    this.topicalizes = node.kind === "Foreach" && node.variables[0].name === "main::_";
  }

  private label(role: Role): string {
    this.used.add(role);
    return this.jsLabels[role];
  }

  jump(what: string): b.JsStatement[] {
    if (what === "redo") return [b.jump("continue", this.label("again"))];
    if (what === "next" && this.node.continuation) return [b.jump("break", this.label("pass"))];
    const once = this.node.kind === "BareBlock";
    const jump = b.jump(what === "last" || once ? "break" : "continue", this.label("loop"));
    if (!once && this.e.jumpTargets.at(-1) === this) this.near.push(jump);
    else this.labelNeeded = true;
    return [jump];
  }

  /** A sub or eval may jump to it if some jump of the unit has no loop, or if its label is there for no other reason. */
  private isReachedFromAfar(): boolean {
    const { farLoopLabels } = this.e.facts;
    const named = (label: string): boolean =>
      farLoopLabels.has(label) || !contains(this.node.body, (node) => node.kind === "LoopJump" && node.label === label);
    if (!farLoopLabels.has("") && !this.labels.some(named)) return false;
    return contains(
      this.node.body,
      ({ kind }) => kind === "Call" || kind === "MethodCall" || kind === "EvalString" || kind === "LoopJump",
    );
  }

  /** One pass: the body, and then the `continue` block. */
  pass(emitBody: () => b.JsStatement[]): b.JsStatement[] {
    const { e } = this;
    const landing = e.temporary();
    let body = withJumpTarget(e, this, emitBody);
    if (this.thrown || this.isReachedFromAfar()) {
      const what = e.temporary();
      const is = (name: string): b.JsExpression => b.binary(what, "===", b.literal(name));
      const received = b.statement(b.assign(what, b.method(landing, "receive", b.id(b.THROWN))));
      body = [
        b.attempt(body, [received, b.when(is("last"), this.jump("last")), b.when(is("redo"), this.jump("redo"))]),
      ];
      this.landing.push(b.assign(landing, e.call("landing", b.literal("loop"), b.array(this.labels.map(b.literal)))));
    }
    if (this.used.has("again"))
      body = [b.labelled(this.label("again"), b.loop({}, [...signalCheck(e), ...body, b.jump("break")]))];
    if (this.used.has("pass")) body = [b.labelled(this.label("pass"), b.block(body))];
    const signals = signalCheck(e);
    if (!this.node.continuation) return [...signals, ...body];
    const continuation = withJumpTarget(e, this, () =>
      blockInto(e, this.node.continuation as Block, DISCARD, true, false),
    );
    const skipsBody = isEntering(e, [this.node.continuation]);
    return [...signals, ...(skipsBody ? [b.when(b.not(skipsBody), body)] : enclosed(body)), ...enclosed(continuation)];
  }

  leave(): b.JsStatement[] {
    return withJumpTarget(this.e, this, () => this.jump("last"));
  }

  /** The whole loop, given its JavaScript statement. It must stand in a scope of its own. */
  finish(statement: b.JsStatement): b.JsStatement[] {
    const needed = this.labelNeeded || (this.used.has("again") && this.near.length > 0);
    if (!needed) for (const jump of this.near) jump.label = null;
    for (const name of Object.values(this.jsLabels)) this.e.names.release(name);
    if (this.landing.length > 0) this.e.scope.localizes();
    return [...this.landing.map(b.statement), needed ? b.labelled(this.jsLabels.loop, statement) : statement];
  }
}

function declares(test: Expression): boolean {
  return contains(test, ({ kind }) => kind === "Declaration" || kind === "Local");
}

/** A test that leaves its value in `failed` when it does not hold. */
function keptTest(e: Emitter, test: Expression, failed: Identifier): b.JsExpression {
  const value = e.temporary();
  const holds = e.call("isTrue", b.assign(value, scalar(e, test)));
  return b.logical(holds, "||", b.sequence([b.assign(failed, value), b.literal(false)]));
}

function whileLoop(e: Emitter, node: While, failed?: Identifier): b.JsStatement[] {
  return enclosed(
    inScope(e, () => {
      const entering = isEntering(e, enterableBlocks(node));
      const start = node.initial ? expressionInto(e, node.initial, DISCARD) : [];
      const initial = entering && node.initial ? [b.when(b.not(entering), start)] : start;
      const loop = new Loop(e, node);
      const { test } = node;
      const sweeps = (node.step || node.continuation) && leavesObjects(e.facts, node.continuation ?? node.body);
      const holds = (): b.JsExpression | undefined => {
        const value = test && (failed ? keptTest(e, test, failed) : condition(e, test));
        if (!value) return undefined;
        const placed =
          value.type !== "Literal" && (sweeps || !isSilent(e.facts, test)) ? b.sequence([e.at(node), value]) : value;
        return unlessEntering(e, [node], [node], placed);
      };
      const pass = (): b.JsStatement[] =>
        loop.pass(() => blockInto(e, node.body, DISCARD, true, !node.step && !node.continuation));
      const step = (): b.JsExpression | undefined =>
        node.step &&
        b.sequence([...(isSilent(e.facts, node.step) ? [] : [e.at(node)]), expression(e, node.step, "void")]);
      if (!test || !declares(test))
        return [...initial, ...loop.finish(b.loop({ test: holds(), update: step() }, pass()))];
      // Each pass has its own instance of a variable that the test declares.
      const body = inScope(
        e,
        () => [b.when(b.not(holds() as b.JsExpression), loop.leave()), ...enclosed(pass())],
        true,
      );
      return [...initial, ...loop.finish(b.loop({ update: step() }, body))];
    }),
  );
}

/** `next` and `last` pass through it, so to them it is an obstacle that calls for a label. */
export function modifierLoop(e: Emitter, node: ModifierLoop): b.JsStatement[] {
  e.needs.loops = true;
  const test = b.sequence([e.at(node), condition(e, node.test)]);
  const obstacle: JumpTarget = { kind: "labels", labels: [], owner: e.function, jump: () => [] };
  const signals = signalCheck(e);
  const body = [
    ...signals,
    ...withJumpTarget(e, obstacle, () => inScope(e, () => expressionInto(e, node.body, DISCARD), true)),
  ];
  return [node.body.kind === "Do" ? b.doWhile(body, test) : b.loop({ test }, body)];
}

export function bareBlock(e: Emitter, node: BareBlock, destination: Destination): b.JsStatement[] {
  const inner = node.continuation ? DISCARD : destination;
  const statements = inScope(e, () => {
    const loop = new Loop(e, node);
    return loop.finish(b.block(loop.pass(() => blockInto(e, node.body, inner))));
  });
  // A `last` leaves the block without a value.
  const none = deliver(destination, emptyList(e, destination.want));
  return destination.kind === "return" ? [...enclosed(statements), ...none] : [...none, ...enclosed(statements)];
}

/** The value of a loop is that of the test which ended it. A `goto` in the test looks in the body first. */
export function whileInto(e: Emitter, node: While, destination: Destination): b.JsStatement[] {
  const test = node.test && unwrap(node.test);
  const keepsTest = destination.want !== "void" && test && test.kind !== "Logical" && e.typeOf(test) !== "boolean";
  const failed = keepsTest ? e.temporary() : undefined;
  const emit = (): b.JsStatement[] => whileLoop(e, node, failed);
  const loop =
    test && contains(test, ({ kind }) => kind === "Goto")
      ? enclosed(inScope(e, () => withGotoLabels(e, [{ ...node, labels: undefined }], emit)))
      : emit();
  const start = failed ? [b.statement(b.assign(failed, b.literal(false)))] : [];
  return [...start, ...loop, ...deliver(destination, failed ?? b.literal(false))];
}
