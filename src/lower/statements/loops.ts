import { hasEffects, leavesObjects, passesTemporary, runsCode } from "../../analyze/effects.ts";
import { enterableBlocks } from "../../analyze/labels.ts";
import { isScopeless } from "../../analyze/scopes.ts";
import { seesCapturesAfterNext } from "../../analyze/stale-captures.ts";
import { contains, type Node } from "../../analyze/walk.ts";
import { COMPARISONS, isSameVariable, unwrap } from "../../ast/forms.ts";
import type { BareBlock, Block, Expression, Foreach, ModifierLoop, While } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import { type Destination, DISCARD, deliver } from "../destination.ts";
import { condition } from "../expressions/conditions.ts";
import { emptyList, expression, scalar } from "../expressions/expression.ts";
import type { Lowering } from "../lowering.ts";
import { inScope, type Scope } from "../scope.ts";
import { isEntering, signalCheck, unlessEntering, withGotoLabels } from "./goto.ts";
import { continuesStatement } from "./if.ts";
import { type JumpTarget, withJumpTarget } from "./jumps.ts";
import { expressionInto } from "./lifting.ts";
import { blockInto, isDeclarative } from "./statements.ts";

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
  readonly holding: JumpTarget["holding"];
  thrown = false;
  /** Taken from the start, lest a loop within take the same. */
  private readonly jsLabels: Record<Role, string>;
  private readonly used = new Set<Role>();
  /** Jumps from the loop's own body, which need no label unless the body gets wrapped in another loop. */
  private readonly near: ir.Jump[] = [];
  private readonly landing: string;
  private readonly around: Scope;
  private readonly kept: ir.Temporary | undefined;
  private isLanding = false;
  private labelNeeded = false;

  /** The `walk` of a `foreach` is its landing too. */
  constructor(
    private readonly l: Lowering,
    private readonly node: LoopNode,
    walk?: string,
  ) {
    this.labels = node.labels ?? [];
    this.owner = l.function;
    this.within = l.returnTarget;
    this.around = l.scope;
    this.kept = l.function.kept;
    l.needs.loops ||= node.kind !== "BareBlock";
    const loop = l.names.take(this.labels[0] ?? (node.kind === "BareBlock" ? "block" : "loop"));
    this.jsLabels = { loop, pass: l.names.take("pass"), again: l.names.take("again") };
    this.landing = walk ?? l.names.take("running");
    this.topicalizes = node.kind === "Foreach" && node.variables[0].name === "main::_";
    if (walk && node.kind === "Foreach" && unwrap(node.list).kind !== "Range" && leavesObjects(node.list))
      this.holding = { walk, hasPassedTemporary: contains(node.list, passesTemporary) };
  }

  private label(role: Role): string {
    this.used.add(role);
    return this.jsLabels[role];
  }

  /** The scopes from here to the loop's body, if a `next` leaves temporaries that go before the variables of that. */
  private sweptScopes(): Scope[] {
    const { l, node } = this;
    const leavesList = l.jumpTargets.slice(l.jumpTargets.indexOf(this) + 1).some(({ holding }) => holding);
    if (!(l.function.holdsObjects || l.function.kept !== this.kept || leavesList) || node.kind === "BareBlock")
      return [];
    if (this.within !== l.returnTarget || node.continuation || (node.kind === "While" && node.step)) return [];
    const scopes: Scope[] = [];
    for (let scope = l.scope; scope !== this.around && scope.parent; scope = scope.parent) scopes.push(scope);
    // A `foreach` has one more scope, for its variable.
    if (node.kind === "Foreach") scopes.pop();
    return scopes.at(-1)?.entries.size ? scopes : [];
  }

  jump(what: string): ir.Statement[] {
    if (what === "redo") return [ir.jump("continue", this.label("again"))];
    if (what === "next" && this.node.continuation) return [ir.jump("break", this.label("pass"))];
    const [body, ...inner] = what === "next" ? this.sweptScopes().reverse() : [];
    const sweep = ir.statement(ir.op("freeTemporaries", this.kept));
    const isNear = this.l.jumpTargets.at(-1) === this;
    const isAtOnce = isNear && inner.every(({ entries }) => entries.size === 0);
    // The variables of the blocks within go first of all.
    if (body && !isAtOnce) {
      body.end = { label: this.jsLabels.pass, sweep };
      return [ir.jump("break", body.end.label)];
    }
    const once = this.node.kind === "BareBlock";
    const jump = ir.jump(what === "last" || once ? "break" : "continue", this.label("loop"));
    if (!once && isNear) this.near.push(jump);
    else this.labelNeeded = true;
    return body ? [sweep, jump] : [jump];
  }

  /** Any sub that the body calls, in whatever file, may jump to the loop. So may a jump with a computed label. */
  private receiving(body: ir.Statement[]): ir.Statement[] {
    const { l, node } = this;
    const mayJump = (part: Node): boolean =>
      runsCode(part) || (part.kind === "LoopJump" && typeof part.label === "object");
    this.isLanding = this.thrown || contains(node.body, mayJump);
    if (!this.isLanding) return body;
    const landing = ir.id(this.landing);
    const received = ir.method(landing, "receive", ir.id(ir.THROWN));
    const is = (what: ir.Expression, name: string): ir.Expression => ir.binary(what, "===", ir.literal(name));
    if (!l.facts.redoesFromAfar) return [ir.attempt(body, [ir.when(is(received, "last"), this.jump("last"))])];
    const what = l.temporary();
    const handler = [
      ir.when(is(ir.assign(what, received), "last"), this.jump("last")),
      ir.when(is(what, "redo"), this.jump("redo")),
    ];
    return [ir.statement(ir.method(landing, "allowRedo")), ir.attempt(body, handler)];
  }

  /** A body that is left before its end brings back the captures from before the loop. */
  private passingOnCaptures(body: ir.Statement[]): ir.Statement[] {
    if (this.node.kind === "BareBlock" || !seesCapturesAfterNext(this.node)) return body;
    this.l.scope.matches = true;
    const left = ir.id("leftMatch");
    const entry = ir.save(left.name, ir.id("outerMatch"), ir.op("restoreMatch", left), false);
    return [ir.scope([entry], [...body, ir.statement(ir.assign(left, ir.op("lastMatch")))])];
  }

  /** One pass: the body, and then the `continue` block. */
  pass(lowerBody: () => ir.Statement[]): ir.Statement[] {
    const { l, node } = this;
    let body = withJumpTarget(l, this, () => this.receiving(this.passingOnCaptures(lowerBody())));
    if (this.used.has("again"))
      body = [ir.loop([signalCheck(), ...body, ir.jump("break")], undefined, undefined, this.label("again"))];
    if (this.used.has("pass")) body = [ir.labelled(this.label("pass"), body)];
    const signals = node.kind === "BareBlock" ? [] : [signalCheck()];
    if (!node.continuation) return [...signals, ...body];
    if (continuesStatement(node.continuation)) l.continuing.add(node.continuation.statements[0]);
    const continuation = withJumpTarget(l, this, () => blockInto(l, node.continuation as Block, DISCARD, true, false));
    const skipsBody = isEntering(l, [node.continuation]);
    return [...signals, ...(skipsBody ? [ir.when(ir.not(skipsBody), body)] : body), ...continuation];
  }

  leave(): ir.Statement[] {
    return withJumpTarget(this.l, this, () => this.jump("last"));
  }

  /** The whole loop, given its statement or the statements of a block. */
  finish(loop: ir.Loop | ir.Foreach | ir.Statement[]): ir.Statement[] {
    const { l, labels, landing } = this;
    const needed = this.labelNeeded || (this.used.has("again") && this.near.length > 0);
    if (!needed) for (const jump of this.near) jump.label = undefined;
    for (const name of Object.values(this.jsLabels)) l.names.release(name);
    const label = needed ? this.jsLabels.loop : undefined;
    if (!Array.isArray(loop)) loop.label = label;
    const statements = !Array.isArray(loop) ? [loop] : label ? [ir.labelled(label, loop)] : loop;
    const named =
      labels.length > 0 && this.isLanding
        ? l.constant(`labels ${labels}`, `${labels[0]}Labels`, () => ir.array(labels.map(ir.literal)))
        : undefined;
    if (!Array.isArray(loop) && loop.kind === "Foreach") {
      if (this.isLanding) loop.labels = named ?? ir.runtime("NO_LABELS");
      return statements;
    }
    l.names.release(landing);
    if (!this.isLanding) return statements;
    return [ir.scope([ir.save(landing, ir.op("enterLoop", named), ir.method(ir.id(landing), "end"))], statements)];
  }
}

function declares(test: Expression): boolean {
  return contains(test, ({ kind }) => kind === "Declaration" || kind === "Local");
}

function declaresLexical(test: Expression): boolean {
  return contains(test, ({ kind }) => kind === "Declaration");
}

/** A test that leaves its value in `failed` when it does not hold. */
function keptTest(l: Lowering, test: Expression, failed: ir.Temporary): ir.Expression {
  const value = l.temporary();
  const holds = ir.op("isTrue", ir.assign(value, scalar(l, test)));
  return ir.logical(holds, "||", ir.sequence([ir.assign(failed, value), ir.literal(false)]));
}

/** After a pass that ran to its end, perl's test has the line of the body's last statement. Undefined where it has its own. */
function lineAfterPass({ test, step, continuation, body, line, pragmas }: While): number | undefined {
  const last = body.statements.findLast((statement) => !isDeclarative(statement));
  if (!test || step || continuation || !last || last.pragmas.file !== pragmas.file || declares(test)) return undefined;
  return last.line === line ? undefined : last.line;
}

/** In `for (...; ...; ...)`, messages give the loop's own line for a body that needs no scope. */
function onLoopLine(block: Block, line: number): Block {
  const [only] = block.statements;
  if (!only || !isScopeless(block)) return block;
  if (only.kind !== "If") return { ...block, statements: [{ ...only, line }] };
  const branches = only.branches.map((branch) => ({ ...branch, line, body: onLoopLine(branch.body, line) }));
  return { ...block, statements: [{ ...only, line, branches }] };
}

/**
 * To perl, the variables, `local`s and captures of a loop's first part last as long as the scope `around` the loop. Only a
 * counter is kept to the loop, as nothing could tell.
 */
function initialStatements(l: Lowering, { initial, step }: While, around: Scope): ir.Statement[] {
  if (!initial) return [];
  const { scope } = l;
  const counted = step?.kind === "Increment" || step?.kind === "CompoundAssignment" ? step.target : undefined;
  const target = initial.kind === "Assignment" && !hasEffects(initial.value) ? initial.target : undefined;
  if (!(counted && target?.kind === "Declaration" && isSameVariable(target.target, counted))) l.scope = around;
  const statements = expressionInto(l, initial, DISCARD);
  l.scope = scope;
  return statements;
}

function whileLoop(l: Lowering, node: While, around: Scope, failed?: ir.Temporary): ir.Statement[] {
  const block = node.initial && node.step ? onLoopLine(node.body, node.line) : node.body;
  const { test } = node;
  const entering = isEntering(l, enterableBlocks(node));
  const start = initialStatements(l, node, around);
  const initial = entering && node.initial ? [ir.when(ir.not(entering), start)] : start;
  const loop = new Loop(l, node);
  const lastLine = lineAfterPass(node);
  const line = lastLine === undefined ? undefined : l.temporary();
  const onLine = (number: number): ir.Statement[] => (line ? [ir.statement(ir.assign(line, ir.literal(number)))] : []);
  const holds = (): ir.Expression | undefined => {
    const value = test && (failed ? keptTest(l, test, failed) : condition(l, test));
    if (!value) return undefined;
    return unlessEntering(
      l,
      [node],
      [node],
      value.kind === "Literal" ? value : ir.sequence([l.at(node, "at", line), value]),
    );
  };
  const isLast = !node.step && !node.continuation;
  const pass = (start = (): ir.Statement[] => []): ir.Statement[] =>
    loop.pass(() => [
      ...start(),
      ...onLine(node.line),
      ...blockInto(l, block, DISCARD, true, isLast, isLast && !(test && declaresLexical(test))),
      ...onLine(lastLine ?? 0),
    ]);
  const step = (): ir.Expression | undefined =>
    node.step && ir.sequence([l.at(node), expression(l, node.step, "void")]);
  const jumps = test !== undefined && contains(test, ({ kind }) => kind === "LoopJump");
  if (!test || !(declares(test) || jumps)) {
    const [tested, stepped] = [holds(), step()];
    return [...initial, ...onLine(node.line), ...loop.finish(ir.loop(pass(), tested, stepped))];
  }
  // Each pass has its own instance of a variable that the test declares.
  const check = (): ir.Statement[] => [ir.when(ir.not(holds() as ir.Expression), loop.leave())];
  const body = inScope(l, () => (jumps ? pass(check) : [...check(), ...pass()]), true);
  return [...initial, ...loop.finish(ir.loop(body, undefined, step()))];
}

/** `next` and `last` pass through it, so to them it is an obstacle that calls for a label. */
export function modifierLoop(l: Lowering, node: ModifierLoop): ir.Statement[] {
  l.needs.loops = true;
  const test = ir.sequence([l.at(node), condition(l, node.test)]);
  const obstacle: JumpTarget = { kind: "labels", labels: [], owner: l.function, jump: () => [] };
  const body = withJumpTarget(l, obstacle, () => inScope(l, () => expressionInto(l, node.body, DISCARD), true));
  return [{ ...ir.loop([signalCheck(), ...body], test), testsLast: node.body.kind === "Do" }];
}

export function bareBlock(l: Lowering, node: BareBlock, destination: Destination): ir.Statement[] {
  const inner = node.continuation ? DISCARD : destination;
  const statements = inScope(l, () => {
    const loop = new Loop(l, node);
    return loop.finish(loop.pass(() => blockInto(l, node.body, inner)));
  });
  // A `last` leaves the block without a value.
  const none = deliver(destination, emptyList(l, destination.want));
  return destination.kind === "return" ? [...statements, ...none] : [...none, ...statements];
}

function givesTruth(test: Expression): boolean {
  return test.kind === "Logical" || test.kind === "Match" || (test.kind === "Binary" && COMPARISONS.has(test.operator));
}

/** The value of a loop is that of the test which ended it. A `goto` in the test looks in the body first. */
export function whileInto(l: Lowering, node: While, destination: Destination): ir.Statement[] {
  const test = node.test && unwrap(node.test);
  const failed = destination.want !== "void" && test && !givesTruth(test) ? l.temporary() : undefined;
  const { scope } = l;
  const lower = (): ir.Statement[] => inScope(l, () => whileLoop(l, node, scope, failed));
  const loop =
    test && contains(test, ({ kind }) => kind === "Goto")
      ? inScope(l, () => withGotoLabels(l, [{ ...node, labels: undefined }], lower))
      : lower();
  const start = failed ? [ir.statement(ir.assign(failed, ir.literal(false)))] : [];
  return [...start, ...loop, ...deliver(destination, failed ?? ir.literal(false))];
}
