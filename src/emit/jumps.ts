import { isNamed } from "../ast/forms.ts";
import type { BuiltinCall, Expression, Goto, LoopJump, Return } from "../ast/index.ts";
import * as b from "./builders.ts";
import { deliver } from "./destination.ts";
import type { Emitter, JsFunction, ReturnTarget } from "./emitter.ts";
import { emptyList, expression, scalar } from "./expression.ts";
import { expressionInto } from "./lifting.ts";
import { codeTarget } from "./variables.ts";

/** Something around the code being emitted that a jump can go to. */
export interface JumpTarget {
  kind: "loop" | "labels" | "given" | "when";
  labels: string[];
  owner: JsFunction;
  /** The statements for `next`, `last` or `redo`, or for a `goto` to a label. */
  jump(what: string): b.JsStatement[];
  /** A jump is thrown to it. */
  thrown?: boolean;
  /** A `foreach` over `$_`, which `when` can leave. */
  topicalizes?: boolean;
  /** The sub or eval that a loop stands in. */
  within?: ReturnTarget;
}

type Jump = Return | LoopJump | Goto | BuiltinCall;

export function isJump(node: Expression): node is Return | LoopJump | Goto {
  return (
    node.kind === "Return" ||
    node.kind === "LoopJump" ||
    node.kind === "Goto" ||
    (node.kind === "Builtin" && (node.name === "break" || node.name === "continue"))
  );
}

export function withJumpTarget<T>(e: Emitter, target: JumpTarget, emit: () => T): T {
  e.jumpTargets.push(target);
  const result = emit();
  e.jumpTargets.pop();
  return result;
}

function targetOf(e: Emitter, node: LoopJump | Goto): JumpTarget | undefined {
  const label = node.kind === "Goto" ? node.target : node.label;
  if (typeof label === "object") return undefined;
  const kind = node.kind === "Goto" ? "labels" : "loop";
  return e.jumpTargets.findLast(
    (target) => target.kind === kind && (label === undefined || target.labels.includes(label)),
  );
}

function tailCall(e: Emitter, target: b.JsExpression): b.JsExpression {
  return e.returnTarget.destination.kind === "return" && e.returnTarget.ofSub
    ? e.call("tailCall", target, b.id("args"))
    : e.call("refuseTailCall", target);
}

/** `goto EXPR` goes to a sub or to a label, by what the value is. */
function gotoValue(e: Emitter, target: Expression): b.JsExpression {
  if (isNamed(target, "&")) {
    e.needs.everything ||= target.kind === "Dereference";
    return tailCall(
      e,
      target.kind === "Dereference" ? e.call("codeReference", codeTarget(e, target)) : codeTarget(e, target),
    );
  }
  const value = e.temporary();
  const isCode = b.binary(b.assign(value, scalar(e, target)), "instanceof", e.runtime("Code"));
  return b.conditional(isCode, tailCall(e, value), e.call("jumpToLabel", value));
}

/** A jump in the middle of an expression, or out of the JavaScript function, which has to be thrown. */
export function farJump(e: Emitter, node: Return | LoopJump | Goto): b.JsExpression {
  if (node.kind === "Return" || (node.kind === "Goto" && typeof node.target === "object")) {
    const { barrier, destination } = e.returnTarget;
    if (barrier) return e.call("refuseLeaving", b.literal(node.kind.toLowerCase()), b.literal(barrier));
    const { want } = destination;
    e.returnTarget.thrown = true;
    if (node.kind === "Goto") return e.call("returnFromAfar", gotoValue(e, node.target as Expression));
    return e.call("returnFromAfar", node.value ? e.held("keep", expression(e, node.value, want)) : emptyList(e, want));
  }
  const target = targetOf(e, node);
  if (target) target.thrown = true;
  if (node.kind === "Goto") return e.call("jumpToLabel", b.literal(node.target as string));
  return e.call(
    "jumpToLoop",
    b.literal(node.jump),
    typeof node.label === "object"
      ? scalar(e, node.label)
      : node.label === undefined
        ? undefined
        : b.literal(node.label),
  );
}

/** `break` leaves a `given`, and `continue` a `when`. */
function switchJump(e: Emitter, name: string): b.JsStatement[] {
  const target = switchTarget(e, name);
  return target?.kind !== "loop" && target?.owner === e.function
    ? target.jump("last")
    : [b.statement(farSwitchJump(e, name))];
}

function switchTarget(e: Emitter, name: string): JumpTarget | undefined {
  return e.jumpTargets.findLast(({ kind, topicalizes }) =>
    name === "break" ? kind === "given" || topicalizes : kind === "when",
  );
}

export function farSwitchJump(
  e: Emitter,
  name: string,
  result: b.JsExpression = emptyList(e, e.whenDestination.want),
): b.JsExpression {
  const target = switchTarget(e, name);
  if (!target) return e.fail(`Can't "${name}" outside a ${name === "break" ? "given" : "when"} block`);
  if (target.kind === "loop") return e.fail(`Can't "break" in a loop topicalizer`);
  target.thrown = true;
  return e.call("leaveSwitch", b.literal(target.kind), result);
}

export function jumpStatements(e: Emitter, node: Jump): b.JsStatement[] {
  if (node.kind === "Builtin") return switchJump(e, node.name);
  const { destination, owner, exit } = e.returnTarget;
  if (node.kind === "Return" || (node.kind === "Goto" && typeof node.target === "object")) {
    if (owner !== e.function) return [b.statement(farJump(e, node))];
    if (node.kind === "Goto") return deliver(destination, gotoValue(e, node.target as Expression));
    const statements = node.value
      ? expressionInto(e, node.value, destination)
      : deliver(destination, emptyList(e, destination.want));
    return exit ? [...statements, b.jump("break", exit())] : statements;
  }
  const target = targetOf(e, node);
  if (target?.owner !== e.function) return [b.statement(farJump(e, node))];
  if (node.kind === "Goto") return target.jump(node.target as string);
  const leavesEval = target.within !== e.returnTarget;
  const warning = leavesEval
    ? [b.statement(e.call("warnIf", b.literal("exiting"), b.literal(`Exiting eval via ${node.jump}`)))]
    : [];
  return [...warning, ...target.jump(node.jump)];
}
