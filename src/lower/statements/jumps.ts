import { isNamed } from "../../ast/forms.ts";
import type { BuiltinCall, Expression, Goto, LoopJump, Return } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import { deliver } from "../destination.ts";
import { emptyList, expression, scalar } from "../expressions/expression.ts";
import type { JsFunction, Lowering, ReturnTarget } from "../lowering.ts";
import { codeTarget } from "../places/variables.ts";
import { expressionInto } from "./lifting.ts";
import { deliverKept } from "./results.ts";

/** Something around the code being lowered that a jump can go to. */
export interface JumpTarget {
  kind: "loop" | "labels" | "given" | "when";
  labels: string[];
  owner: JsFunction;
  /** The statements for `next`, `last` or `redo`, or for a `goto` to a label. */
  jump(what: string): ir.Statement[];
  /** A jump is thrown to it. */
  thrown?: boolean;
  /** A `foreach` over `$_`, which `when` can leave. */
  topicalizes?: boolean;
  /** The sub or eval that a loop stands in. */
  within?: ReturnTarget;
  /** Of a `foreach` whose list may leave objects among the temporaries. */
  holding?: { walk: string; hasPassedTemporary: boolean };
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

export function withJumpTarget<T>(l: Lowering, target: JumpTarget, lower: () => T): T {
  l.jumpTargets.push(target);
  const result = lower();
  l.jumpTargets.pop();
  return result;
}

function targetOf(l: Lowering, node: LoopJump | Goto): JumpTarget | undefined {
  const label = node.kind === "Goto" ? node.target : node.label;
  if (typeof label === "object") return undefined;
  const kind = node.kind === "Goto" ? "labels" : "loop";
  return l.jumpTargets.findLast(
    (target) => target.kind === kind && (label === undefined || target.labels.includes(label)),
  );
}

function tailCall(l: Lowering, target: ir.Expression): ir.Expression {
  return l.returnTarget.destination.kind === "return" && l.returnTarget.ofSub
    ? ir.op("tailCall", target, ir.ARGUMENTS)
    : ir.op("refuseTailCall", target);
}

/** `goto EXPR` goes to a sub or to a label, by what the value is. */
function gotoValue(l: Lowering, target: Expression): ir.Expression {
  if (isNamed(target, "&")) {
    l.needs.everything ||= target.kind === "Dereference";
    return tailCall(
      l,
      target.kind === "Dereference" ? ir.op("codeReference", codeTarget(l, target)) : codeTarget(l, target),
    );
  }
  const value = l.temporary();
  const isCode = ir.binary(ir.assign(value, scalar(l, target)), "instanceof", ir.runtime("Code"));
  return ir.conditional(isCode, tailCall(l, value), ir.op("jumpToLabel", value));
}

function farReturn(l: Lowering, node: Return | Goto): ir.Expression {
  const { returnTarget: target } = l;
  const { barrier, destination, exit } = target;
  if (barrier) return ir.op("refuseLeaving", ir.literal(node.kind.toLowerCase()), ir.literal(barrier));
  target.thrown = true;
  if (node.kind === "Goto") return ir.op("returnFromAfar", gotoValue(l, node.target as Expression));
  const { want } = destination;
  const value = node.value ? ir.op("keep", expression(l, node.value, want)) : emptyList(l, want);
  if (target.owner !== l.function) return ir.op("returnFromAfar", value);
  const result = l.temporary();
  const statements = [...deliver(destination, result), ...(exit ? [ir.jump("break", exit())] : [])];
  return ir.sequence([
    ir.assign(result, value),
    { kind: "Escape", thrown: ir.op("returnFromAfar", result), statements },
  ]);
}

/** A jump in the middle of an expression, or out of the JavaScript function, which has to be thrown. */
export function farJump(l: Lowering, node: Return | LoopJump | Goto): ir.Expression {
  if (node.kind === "Return" || (node.kind === "Goto" && typeof node.target === "object")) return farReturn(l, node);
  const target = targetOf(l, node);
  if (target) target.thrown = true;
  if (node.kind === "Goto") return ir.op("jumpToLabel", ir.literal(node.target as string));
  const thrown = ir.op(
    "jumpToLoop",
    ir.literal(node.jump),
    typeof node.label === "object"
      ? scalar(l, node.label)
      : node.label === undefined
        ? undefined
        : ir.literal(node.label),
  );
  const isNear = target?.owner === l.function && target.within === l.returnTarget;
  return isNear ? { kind: "Escape", thrown, statements: target.jump(node.jump) } : thrown;
}

/** `break` leaves a `given`, and `continue` a `when`. */
function switchJump(l: Lowering, name: string): ir.Statement[] {
  const target = switchTarget(l, name);
  return target?.kind !== "loop" && target?.owner === l.function
    ? target.jump("last")
    : [ir.statement(farSwitchJump(l, name))];
}

function switchTarget(l: Lowering, name: string): JumpTarget | undefined {
  return l.jumpTargets.findLast(({ kind, topicalizes }) =>
    name === "break" ? kind === "given" || topicalizes : kind === "when",
  );
}

export function farSwitchJump(
  l: Lowering,
  name: string,
  result: ir.Expression = emptyList(l, l.whenDestination.want),
): ir.Expression {
  const target = switchTarget(l, name);
  if (!target) return l.fail(`Can't "${name}" outside a ${name === "break" ? "given" : "when"} block`);
  if (target.kind === "loop") return l.fail(`Can't "break" in a loop topicalizer`);
  target.thrown = true;
  return ir.op("leaveSwitch", ir.literal(target.kind), result);
}

export function jumpStatements(l: Lowering, node: Jump): ir.Statement[] {
  if (node.kind === "Builtin") return switchJump(l, node.name);
  const { destination, owner, exit } = l.returnTarget;
  if (node.kind === "Return" || (node.kind === "Goto" && typeof node.target === "object")) {
    if (owner !== l.function) return [ir.statement(farJump(l, node))];
    if (node.kind === "Goto") return deliver(destination, gotoValue(l, node.target as Expression));
    const statements = node.value
      ? expressionInto(l, node.value, destination)
      : deliverKept(l, destination, emptyList(l, destination.want), true);
    return exit ? [...statements, ir.jump("break", exit())] : statements;
  }
  const target = targetOf(l, node);
  if (target?.owner !== l.function) return [ir.statement(farJump(l, node))];
  if (node.kind === "Goto") return target.jump(node.target as string);
  const leavesEval = target.within !== l.returnTarget;
  const warning = leavesEval
    ? [ir.statement(ir.op("warnIf", ir.literal("exiting"), ir.literal(`Exiting eval via ${node.jump}`)))]
    : [];
  return [...warning, ...target.jump(node.jump)];
}
