import { isBuiltin, isSingle } from "../analyze/arity.ts";
import { isListTarget, unwrap } from "../ast/forms.ts";
import type { Expression, Logical } from "../ast/index.ts";
import { item } from "./aliases.ts";
import { evalInto, inlinedDo } from "./blocks.ts";
import * as b from "./builders.ts";
import { condition, passesTest } from "./conditions.ts";
import { type Destination, deliver } from "./destination.ts";
import type { Emitter } from "./emitter.ts";
import { byContext, expression, scalar } from "./expression.ts";
import { unlessEntering } from "./goto.ts";
import { isJump, jumpStatements } from "./jumps.ts";
import { returnedTargets } from "./list-assignment.ts";
import { orBare } from "./optimized/lists.ts";
import { dieStatements } from "./optimized/near-deaths.ts";
import { enclosed } from "./scope.ts";

import { blockInto } from "./statements.ts";

// An expression that stands where statements can, so that its blocks and jumps become JavaScript's.

/** Whether an expression is better emitted as statements: it has a block or a jump where its value comes from. */
function isLifted(e: Emitter, expression: Expression): boolean {
  const node = unwrap(expression);
  switch (node.kind) {
    case "Do": {
      const inlined = inlinedDo(e, node);
      return !inlined || isLifted(e, inlined);
    }
    case "EvalBlock":
      return true;
    case "Logical":
      return isLifted(e, node.right) || isLifted(e, node.left);
    case "Conditional":
      return isLifted(e, node.consequent) || isLifted(e, node.alternate) || isLifted(e, node.test);
    case "Unary":
      return node.operator === "!" && isLifted(e, node.operand);
    case "Assignment":
      return !(node.target.kind === "Declaration" && node.target.declarator === "state") && isLifted(e, node.value);
    default:
      return isJump(node);
  }
}

/** Works an operand out in statements, if it is better so, and has later emission of it use the result. */
export function lift(e: Emitter, node: Expression, want: "scalar" | "list"): b.JsStatement[] {
  if (!isLifted(e, node)) return [];
  const { site } = e;
  const variable = e.temporary();
  const statements = expressionInto(e, node, { kind: "assign", want, variable: variable.name });
  e.computed.set(node, want === "list" ? e.call("listOf", variable) : variable);
  return [...statements, b.statement(e.at(site, "resumeAt"))];
}

function withLifted(
  e: Emitter,
  node: Expression,
  want: "scalar" | "list",
  emit: () => b.JsStatement[],
): b.JsStatement[] {
  const before = lift(e, node, want);
  const after = emit();
  e.computed.delete(node);
  return [...before, ...after];
}

/** Whether the value is a temporary already, or nothing that needs counting. */
function needsNoKeeping(e: Emitter, node: Expression, destination: Destination): boolean {
  if (node.kind === "Call" || node.kind === "MethodCall" || node.kind.startsWith("Anonymous")) return true;
  return (destination.want === "scalar" || isSingle(node)) && e.typeOf(node) !== "any";
}

function valueInto(e: Emitter, node: Expression, destination: Destination): b.JsStatement[] {
  const { want } = destination;
  if (isBuiltin(node, "die")) return dieStatements(e, scalar(e, node));
  if (destination.kind === "discard") return b.effects(expression(e, node, want));
  // A destination takes a bare value for a list of one.
  const value = orBare(expression(e, node, want === "list" && isSingle(node) ? "scalar" : want));
  const statements = deliver(
    destination,
    want === "void" || needsNoKeeping(e, node, destination) ? value : e.held("keep", value),
  );
  if (!e.returnTarget.lvalue || destination !== e.returnTarget.destination) return statements;
  const items = byContext(
    e,
    want,
    () => returnedTargets(e, node),
    () => b.array([item(e, node, "returned")]),
  );
  const check =
    node.kind === "Slice" && node.pairs
      ? [b.statement(e.call("refuseAssignedPairs", b.literal(node.container.sigil), e.context(want)))]
      : [];
  return [
    b.when(e.call("wantsAliases"), [...check, ...deliver(destination, e.call("returnAliases", items))]),
    ...statements,
  ];
}

function logicalInto(e: Emitter, { operator, left, right }: Logical, destination: Destination): b.JsStatement[] {
  return withLifted(e, left, "scalar", () => {
    if (destination.kind === "discard") {
      const goesOn = operator === "//" ? b.binary(scalar(e, left), "===", b.undefinedValue()) : condition(e, left);
      const test = unlessEntering(e, [right], [right], operator === "||" ? b.not(goesOn) : goesOn);
      return [b.when(test, expressionInto(e, right, destination))];
    }
    const value = e.temporary();
    const decided = unlessEntering(e, [right], [], passesTest(e, operator, b.assign(value, scalar(e, left))));
    return [
      b.when(
        decided,
        deliver(destination, e.typeOf(left) === "any" ? e.held("keep", value) : value),
        expressionInto(e, right, destination),
      ),
    ];
  });
}

export function expressionInto(e: Emitter, expression: Expression, destination: Destination): b.JsStatement[] {
  const node = unwrap(expression);
  const { site } = e;
  const branch = (part: Expression): b.JsStatement[] => {
    e.site = site;
    return expressionInto(e, part, destination);
  };
  if (isJump(node)) return jumpStatements(e, node);
  switch (node.kind) {
    case "Do": {
      const inlined = inlinedDo(e, node);
      return inlined ? branch(inlined) : enclosed(blockInto(e, node.body, destination));
    }
    case "EvalBlock":
      return evalInto(e, node, destination);
    case "Logical":
      return destination.kind === "discard" || !isSingle(node) || isLifted(e, node)
        ? logicalInto(e, node, destination)
        : valueInto(e, node, destination);
    case "Conditional":
      if (destination.kind !== "discard" && isSingle(node) && !isLifted(e, node))
        return valueInto(e, node, destination);
      return withLifted(e, node.test, "scalar", () => [
        b.when(
          unlessEntering(e, [node], [node.consequent], condition(e, node.test)),
          branch(node.consequent),
          branch(node.alternate),
        ),
      ]);
    case "Unary":
      return node.operator === "!"
        ? withLifted(e, node.operand, "scalar", () => valueInto(e, node, destination))
        : valueInto(e, node, destination);
    case "Assignment":
      if (!isLifted(e, node)) return valueInto(e, node, destination);
      return withLifted(e, node.value, isListTarget(node.target) ? "list" : "scalar", () =>
        valueInto(e, node, destination),
      );
    case "List":
      if (destination.kind !== "discard") return valueInto(e, node, destination);
      return node.items.flatMap(branch);
    default:
      return valueInto(e, node, destination);
  }
}
