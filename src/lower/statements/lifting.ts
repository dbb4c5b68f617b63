import { isArguments } from "../../analyze/arguments.ts";
import { isBuiltin, isSingle } from "../../analyze/arity.ts";
import { leavesObjects, passesTemporary } from "../../analyze/effects.ts";
import { contains } from "../../analyze/walk.ts";
import { isListTarget, isNew, unwrap } from "../../ast/forms.ts";
import type { Assignment, CompoundAssignment, Expression, Logical } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import { type Destination, deliver } from "../destination.ts";
import { copiesResults, doInto, evalInto, inlinedDo, isWorkedOut, leavesTemporaries } from "../expressions/blocks.ts";
import { condition, passesTest } from "../expressions/conditions.ts";
import { expression, orBare, scalar } from "../expressions/expression.ts";
import type { Lowering } from "../lowering.ts";
import { item } from "../places/access.ts";
import { aliases } from "../places/aliases.ts";
import { returnedTargets } from "../places/lvalue-subs.ts";
import { unlessEntering } from "./goto.ts";
import { isJump, jumpStatements } from "./jumps.ts";
import { deliverKept } from "./results.ts";

// An expression that stands where statements can, so that its blocks and jumps become JavaScript's.

/** Whether an expression is better lowered as statements: it has a block or a jump where its value comes from. */
function isLifted(l: Lowering, expression: Expression): boolean {
  const node = unwrap(expression);
  switch (node.kind) {
    case "Do": {
      const inlined = inlinedDo(l, node);
      return !inlined || isLifted(l, inlined);
    }
    case "EvalBlock":
      return true;
    case "Logical":
      return isLifted(l, node.right) || isLifted(l, node.left);
    case "Conditional":
      return isLifted(l, node.consequent) || isLifted(l, node.alternate) || isLifted(l, node.test);
    case "Unary":
      return node.operator === "!" && isLifted(l, node.operand);
    case "Assignment":
      return !(node.target.kind === "Declaration" && node.target.declarator === "state") && isLifted(l, node.value);
    default:
      return isJump(node);
  }
}

/** Whether it is a `do` block whose last temporaries may be objects, and go as it ends. */
function sweepsItself(expression: Expression): boolean {
  const node = unwrap(expression);
  const last = node.kind === "Do" && copiesResults(node.body) ? node.body.statements.at(-1) : undefined;
  return last !== undefined && leavesObjects(last) && !contains(last, passesTemporary);
}

/** Works an operand out in statements, if it is better so, and has later emission of it use the result. */
export function lift(l: Lowering, node: Expression, want: "scalar" | "list", isTested = true): ir.Statement[] {
  if (!isLifted(l, node)) return [];
  const { site } = l;
  const variable = l.temporary();
  const statements = expressionInto(l, node, { kind: "assign", want, variable });
  if (isTested && sweepsItself(node)) statements.push(ir.statement(ir.op("sweep", variable, l.function.kept)));
  l.computed.set(node, want === "list" ? ir.op("listOf", variable) : variable);
  return [...statements, ir.statement(l.at(site, "resumeAt"))];
}

function withLifted(
  l: Lowering,
  node: Expression,
  want: "scalar" | "list",
  lower: () => ir.Statement[],
  isTested = true,
): ir.Statement[] {
  const before = lift(l, node, want, isTested);
  const after = lower();
  l.computed.delete(node);
  return [...before, ...after];
}

/** A call of `die` as statements, which are a jump if they can be. */
function dieStatements(l: Lowering, call: ir.Expression): ir.Statement[] {
  return call.kind === "Operation" && l.nearEval?.owner === l.function
    ? l.nearEval.leave({ ...call, name: "dying" })
    : ir.effects(call);
}

/** Whether it assigns to a scalar that can be named again. */
function assignsVariable(node: Expression): node is Assignment | CompoundAssignment {
  if (node.kind === "CompoundAssignment" ? /^(?:&&|\|\||\/\/)$/.test(node.operator) : node.kind !== "Assignment")
    return false;
  const { target } = node as Assignment;
  if (target.kind === "Variable") return target.sigil === "$";
  return target.kind === "Element" && isArguments(target.container) && target.key.kind === "Number";
}

function valueInto(l: Lowering, node: Expression, destination: Destination): ir.Statement[] {
  const { want } = destination;
  if (isBuiltin(node, "die")) return dieStatements(l, scalar(l, node));
  if (destination.kind === "discard") return ir.effects(expression(l, node, want));
  if (destination.kind === "return" && destination.purpose) {
    const demand = { purpose: destination.purpose };
    return deliver(destination, ir.op("keep", want === "list" ? aliases(l, [node], demand) : item(l, node, demand)));
  }
  if (want === "caller" && !l.returnTarget.lvalue && assignsVariable(node)) {
    // A tied one is fetched again only for a caller that wants the result.
    const isUnwanted = ir.binary(l.context(want), "===", l.context("void"));
    const assigned = ir.effects(expression(l, node, "void"));
    return [
      ...assigned,
      ...deliverKept(l, destination, ir.conditional(isUnwanted, ir.undefinedValue(), scalar(l, node.target))),
    ];
  }
  // A destination takes a bare value for a list of one.
  const result = orBare(expression(l, node, want === "list" && isSingle(node) ? "scalar" : want));
  const value =
    l.reordered.has(node) && want !== "void"
      ? ir.op("survivors", ir.op("temporaryCount"), result, ir.flag(!isWorkedOut(node)))
      : result;
  const statements = deliverKept(l, destination, value, isNew(node));
  if (!l.returnTarget.lvalue || destination !== l.returnTarget.destination) return statements;
  const check =
    node.kind === "Slice" && node.pairs
      ? [ir.statement(ir.op("refuseAssignedPairs", ir.literal(node.container.sigil), l.context(want)))]
      : [];
  const itself = deliver(destination, ir.op("returnAliases", returnedTargets(l, node, want)));
  return [ir.when(ir.op("wantsAliases"), [...check, ...itself]), ...statements];
}

/** Whether the operands of `||` and its kin must reach the destination as themselves. */
function givesAliases(l: Lowering, destination: Destination): boolean {
  return (
    (destination.kind === "return" && destination.purpose !== undefined) ||
    (l.returnTarget.lvalue && destination === l.returnTarget.destination)
  );
}

function logicalInto(l: Lowering, { operator, left, right }: Logical, destination: Destination): ir.Statement[] {
  return withLifted(l, left, "scalar", () => {
    if (destination.kind === "discard") {
      const goesOn = operator === "//" ? ir.binary(scalar(l, left), "===", ir.undefinedValue()) : condition(l, left);
      const test = unlessEntering(l, [right], [right], operator === "||" ? ir.not(goesOn) : goesOn);
      return [ir.when(test, expressionInto(l, right, destination))];
    }
    const value = l.temporary();
    const decided = unlessEntering(l, [right], [], passesTest(operator, ir.assign(value, scalar(l, left))));
    return [ir.when(decided, deliverKept(l, destination, value), expressionInto(l, right, destination))];
  });
}

export function expressionInto(l: Lowering, whole: Expression, destination: Destination): ir.Statement[] {
  const node = unwrap(whole);
  const { site } = l;
  const branch = (part: Expression): ir.Statement[] => {
    l.site = site;
    return expressionInto(l, part, destination);
  };
  if (isJump(node)) return jumpStatements(l, node);
  // What an lvalue sub gets from a block is settled by the block as a whole.
  if (
    (node.kind === "Do" || node.kind === "EvalBlock") &&
    l.returnTarget.lvalue &&
    destination === l.returnTarget.destination
  )
    return valueInto(l, node, destination);
  switch (node.kind) {
    case "Do": {
      const inlined = inlinedDo(l, node);
      if (inlined) return branch(inlined);
      const statements = doInto(l, node, destination);
      leavesTemporaries(l, node);
      return statements;
    }
    case "EvalBlock":
      return evalInto(l, node, destination);
    case "Logical":
      return destination.kind === "discard" || (!isSingle(node) && !givesAliases(l, destination)) || isLifted(l, node)
        ? logicalInto(l, node, destination)
        : valueInto(l, node, destination);
    case "Conditional":
      if (destination.kind !== "discard" && isSingle(node) && !isLifted(l, node))
        return valueInto(l, node, destination);
      return withLifted(l, node.test, "scalar", () => [
        ir.when(
          unlessEntering(l, [node], [node.consequent], condition(l, node.test)),
          branch(node.consequent),
          branch(node.alternate),
        ),
      ]);
    case "Unary":
      return node.operator === "!"
        ? withLifted(l, node.operand, "scalar", () => valueInto(l, node, destination))
        : valueInto(l, node, destination);
    case "Assignment":
      if (!isLifted(l, node)) return valueInto(l, node, destination);
      return withLifted(
        l,
        node.value,
        isListTarget(node.target) ? "list" : "scalar",
        () => valueInto(l, node, destination),
        false,
      );
    case "List": {
      if (destination.kind === "discard") return node.items.flatMap(branch);
      const last = node.items.at(-1);
      if (!last || !isJump(last)) return valueInto(l, node, destination);
      const earlier = { ...node, items: node.items.slice(0, -1) };
      return [...ir.effects(expression(l, earlier, destination.want)), ...branch(last)];
    }
    default:
      return valueInto(l, node, destination);
  }
}
