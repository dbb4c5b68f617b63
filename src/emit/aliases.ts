import { isArguments } from "../analyze/arguments.ts";
import { flatten, isSingle } from "../analyze/arity.ts";
import { isAggregate, isLiteral, isNamed, unwrap } from "../ast/forms.ts";
import type { BuiltinCall, Expression, Logical } from "../ast/index.ts";
import { assignedCell } from "./assignment.ts";
import * as b from "./builders.ts";
import { lvalueBuiltin, referent } from "./builtins.ts";
import { callForAliases, mayBeLvalue } from "./calls.ts";
import { conditional, passesTest } from "./conditions.ts";
import { declare, localCell, localTargets } from "./declarations.ts";
import { eachOfSlice, elementParts } from "./elements.ts";
import type { Emitter } from "./emitter.ts";
import { expression, joinItems, list, scalar } from "./expression.ts";
import { listAssignmentAliases } from "./list-assignment.ts";
import { grepAliases, sortedAliases } from "./list-operators.ts";
import { storeInLet } from "./places.ts";
import { aliasTargets } from "./refaliasing.ts";
import { container, globFor, hasCell, lexical, scalarCell } from "./variables.ts";

/**
 * Why an expression is wanted as the variable itself. To `pass` it to a sub creates no element, and copies what is not plainly
 * a variable. An `alias` may be modified or kept. What is to be `assigned` must be an lvalue, and what is `returned`
 * by an lvalue sub must be one if the call is assigned to.
 */
export type Purpose = "pass" | "alias" | "assigned" | "returned";

/** `||` and its kin give the operand itself, but create no element to do so. */
function chosenOperand(
  e: Emitter,
  { operator, left, right }: Logical,
  purpose: Purpose,
  inList = false,
): b.JsExpression {
  const operand = (node: Expression): b.JsExpression =>
    unwrap(node).kind === "Element" || unwrap(node).kind === "Dereference"
      ? e.call("cellFor", item(e, node, "pass"))
      : isAggregate(unwrap(node))
        ? e.call("temporaryCell", scalar(e, node))
        : item(e, node, purpose, true);
  const first = e.temporary();
  const decided = passesTest(e, operator, b.method(b.assign(first, operand(left)), "get"));
  return inList
    ? b.conditional(decided, b.array([first]), aliases(e, [right], purpose))
    : b.conditional(decided, first, operand(right));
}

/** `substr($$buffer, $offset)` is how a sub is asked to read into the end of a buffer, so that much is passed as an lvalue. */
function restOfBuffer(e: Emitter, { name, arguments: operands }: BuiltinCall): b.JsExpression | undefined {
  const [buffer, offset] = operands;
  if (name !== "substr" || operands.length !== 2 || buffer.kind !== "Dereference" || buffer.sigil !== "$")
    return undefined;
  return e.call("substrCell", scalarCell(e, buffer, false), scalar(e, offset));
}

/** The cell of a scalar lvalue; undefined for anything else. */
function lvalue(e: Emitter, node: Expression, purpose: Purpose): b.JsExpression | undefined {
  const passing = purpose === "pass";
  switch (node.kind) {
    case "Variable":
    case "Dereference":
      if (node.sigil === "*") return passing ? undefined : e.call("globCell", globFor(e, node));
      if (node.sigil !== "$") return undefined;
      if (node.kind === "Dereference" || hasCell(e, node)) return scalarCell(e, node, !passing);
      return passing
        ? undefined
        : e.call("standIn", b.arrow([], lexical(e, node)), b.arrow(["value"], storeInLet(e, node, b.id("value"))));
    case "Element": {
      if (node.container.sigil === "*") return undefined;
      const { target, key, field } = elementParts(e, node);
      if (passing && field) return e.call("fieldAlias", target, field);
      return passing && !e.facts.vivified.has(node)
        ? e.call("elementAlias", target, key)
        : b.method(target, "cell", key);
    }
    case "Reference":
      return purpose === "assigned" ? b.index(aliasTargets(e, node.operand), b.literal(0)) : undefined;
    case "LastIndex":
      return passing ? undefined : e.call("lastIndexCell", container(e, node.array, true));
    case "List": {
      const last = node.items.at(-1);
      return (
        last &&
        b.sequence([
          ...node.items.slice(0, -1).map((step) => expression(e, step, "void")),
          item(e, last, purpose, true),
        ])
      );
    }
    case "Declaration":
      return !isAggregate(node.target)
        ? b.sequence([...declare(e, node), item(e, node.target, purpose, true)])
        : undefined;
    case "Local":
      return isSingle(node) ? localCell(e, unwrap(node.target), false) : undefined;
    case "Assignment":
    case "CompoundAssignment":
    case "Increment":
      return assignedCell(e, node, passing);
    case "Conditional":
      return conditional(e, node, (branch) => item(e, branch, purpose, true));
    case "Logical":
      return passing ? undefined : chosenOperand(e, node, purpose);
    case "Call":
    case "MethodCall":
      return passing && !mayBeLvalue(e, node) ? undefined : callForAliases(e, node, "scalar", purpose);
    case "Builtin":
      if (node.name === "scalar")
        return isSingle(node.arguments[0]) || mayBeLvalue(e, node.arguments[0])
          ? lvalue(e, node.arguments[0], purpose)
          : undefined;
      if (!passing && node.name === "lock" && isNamed(node.arguments[0], "$")) return cell(e, node.arguments[0]);
      if (!passing && node.name === "delete" && node.arguments[0].kind === "Element") {
        const { target, key } = elementParts(e, node.arguments[0]);
        return e.call("deleteCell", target, key);
      }
      if (node.name === "shift" || node.name === "pop") {
        if (passing)
          return node.name === "shift" && isArguments(node.arguments[0])
            ? e.call("shiftAlias", b.id("args"))
            : undefined;
        return e.call("takeCell", referent(e, node.arguments[0]), b.literal(node.name));
      }
      return passing ? restOfBuffer(e, node) : lvalueBuiltin(e, node);
    default:
      return undefined;
  }
}

/** An expression in scalar context as an `Item`: its cell if it has one, else its value, or with `asCell` a temporary cell. */
export function item(e: Emitter, node: Expression, purpose: Purpose, asCell = false): b.JsExpression {
  if (
    purpose !== "pass" &&
    (isLiteral(node) ||
      (node.kind === "Unary" && isLiteral(node.operand) && node.operator === "!") ||
      (node.kind === "Builtin" && node.name === "undef" && node.arguments.length === 0))
  ) {
    return e.call("readOnly", scalar(e, node));
  }
  const found = e.computed.has(node) ? undefined : lvalue(e, node, purpose);
  return found ?? (asCell && purpose !== "pass" ? e.call("temporaryCell", scalar(e, node)) : scalar(e, node));
}

/** An expression in scalar context as a `Scalar`. */
export function cell(e: Emitter, node: Expression, purpose: Exclude<Purpose, "pass"> = "alias"): b.JsExpression {
  return item(e, node, purpose, true);
}

function manyAliases(e: Emitter, node: Expression, purpose: Purpose): b.JsExpression {
  const passing = purpose === "pass";
  if (isAggregate(node)) {
    const target = container(e, node, true);
    return node.sigil === "@" ? b.method(target, "aliases") : e.call("pairAliases", target);
  }
  switch (node.kind) {
    case "Slice":
      return eachOfSlice(e, node, node.pairs ? "elementAlias" : "cellAt");
    case "ListSlice":
      return e.call("listSlice", list(e, [node.indexes]), aliases(e, [node.list], purpose));
    case "Declaration":
      return b.sequence([...declare(e, node), aliases(e, [node.target], purpose)]);
    case "Local":
      return e.call("aliasesOfTargets", localTargets(e, node.target, false));
    case "Conditional":
      return conditional(e, node, (branch) => aliases(e, [branch], purpose));
    default:
      return (
        (passing && !mayBeLvalue(e, node) ? undefined : modifiableResults(e, node, purpose)) ??
        expression(e, node, "list")
      );
  }
}

/** Operators whose results are aliases of their operands, which matters only where they are modified. */
function modifiableResults(e: Emitter, node: Expression, purpose: Purpose): b.JsExpression | undefined {
  if (node.kind === "Assignment") return listAssignmentAliases(e, node);
  if (node.kind === "Call" || node.kind === "MethodCall") return callForAliases(e, node, "list", purpose);
  if (node.kind === "Logical") return chosenOperand(e, node, purpose, true);
  if (node.kind === "Sort") return sortedAliases(e, node);
  if (node.kind === "ListTransform" && node.name === "grep") return grepAliases(e, node);
  if (node.kind === "Binary" && node.operator === "x")
    return e.call(
      "repeatList",
      b.method(aliases(e, [node.left], purpose), "map", e.runtime("cellFor")),
      scalar(e, node.right),
    );
  if (node.kind !== "Builtin") return undefined;
  if (node.name === "values") return e.call("valueAliases", referent(e, node.arguments[0]));
  return node.name === "reverse" ? reversedAliases(e, node.arguments, purpose) : undefined;
}

/** `reverse` gives its operands themselves, but creates no element to do so. */
function reversedAliases(e: Emitter, operands: Expression[], purpose: Purpose): b.JsExpression {
  const items = joinItems(
    e,
    flatten(operands),
    (node) => item(e, node, node.kind === "Element" ? "pass" : purpose),
    (node) =>
      node.kind === "Slice" && !node.pairs ? eachOfSlice(e, node, "elementAlias") : manyAliases(e, node, purpose),
  );
  return b.method(items, "reverse");
}

/** Expressions in list context, as a fresh array of `Item`. */
export function aliases(e: Emitter, items: Expression[], purpose: Purpose): b.JsExpression {
  return joinItems(
    e,
    flatten(items),
    (node) => item(e, node, purpose),
    (node) => manyAliases(e, node, purpose),
  );
}
