/** What may be assigned to, changed in place or localized. */

import { isAggregate, isListTarget, unwrap } from "../../ast/forms.ts";
import type { Call, Expression } from "../../ast/index.ts";
import type { Parser } from "../parser.ts";
import { describe, describeAssignment } from "../reports/descriptions.ts";
import { fail, warn } from "../reports/diagnostics.ts";
import { errors, warnings } from "../reports/messages.ts";
import { queueNear } from "../reports/syntax-errors.ts";

const LVALUE_BUILTINS = new Set(["substr", "vec", "pos", "keys"]);

export function checkAssignment(parser: Parser, target: Expression): void {
  if (declaresStateInList(target)) queueNear(parser, errors.stateInList);
  const inner = unwrap(target);
  if (inner.kind === "Conditional" && isListTarget(inner.consequent) !== isListTarget(inner.alternate)) {
    queueNear(parser, errors.listAndScalar);
  }
  checkModifiable(parser, target, describeAssignment(target), false);
}

function declaresStateInList(target: Expression): boolean {
  if (target.kind === "Declaration") return target.declarator === "state" && target.target.kind === "List";
  return (
    target.kind === "List" && target.items.some((item) => item.kind === "Declaration" && item.declarator === "state")
  );
}

/** `scalarOnly` is set for operations such as `+=`, which no array or hash can undergo. */
export function checkModifiable(parser: Parser, node: Expression, operation: string, scalarOnly: boolean): void {
  if (!isModifiable(parser, node, operation, scalarOnly))
    queueNear(parser, errors.cannotModify(describe(node), operation));
}

function isModifiable(parser: Parser, node: Expression, operation: string, scalarOnly: boolean): boolean {
  const check = (inner: Expression): void => checkModifiable(parser, inner, operation, scalarOnly);
  switch (node.kind) {
    case "Variable":
    case "Dereference":
      return !scalarOnly || !isAggregate(node);
    case "Slice":
      return !node.pairs;
    case "Element":
      return node.container.sigil !== "*";
    case "LastIndex":
    case "CompoundAssignment":
    case "MethodCall":
      return true;
    case "Assignment":
      return !scalarOnly || !isListTarget(node.target);
    case "Increment":
      return node.prefix;
    case "Declaration":
    case "Local":
      check(node.target);
      return true;
    case "List":
      // In scalar context a list is its last item.
      for (const item of scalarOnly ? node.items.slice(-1) : node.items) check(item);
      return true;
    case "Conditional":
      check(node.consequent);
      check(node.alternate);
      return true;
    case "Binary":
      // `(undef) x 3` skips values in a list assignment.
      return node.operator === "x" && node.left.kind === "List" && operation === "list assignment";
    case "Call":
      return isLvalueCall(parser, node, operation);
    case "Reference":
      if (!operation.endsWith("assignment")) return false;
      checkAliasable(parser, node.operand, operation, false, false);
      allowAliasing(parser);
      return true;
    case "Builtin":
      // A missing operand has been complained of already.
      if (node.name === "scalar")
        return node.arguments.every((operand) => isModifiable(parser, operand, operation, false));
      if (node.name === "undef") return operation !== "scalar assignment";
      if (node.name === "keys") return operation !== "list assignment";
      if ((node.name === "substr" || node.name === "vec") && isAggregate(node.arguments[0] ?? node)) {
        checkModifiable(parser, node.arguments[0], node.name, true);
      }
      return LVALUE_BUILTINS.has(node.name) && node.arguments.length < 4;
    default:
      return false;
  }
}

/** What `\EXPR = ...` may make an alias of: a variable, an element or a slice. */
function checkAliasable(parser: Parser, node: Expression, operation: string, inList: boolean, local: boolean): void {
  let refused: string | undefined;
  if (node.kind === "List") {
    for (const item of node.items) checkAliasable(parser, item, operation, node.items.length === 1, local);
  } else if (node.kind === "Local" || node.kind === "Declaration") {
    checkAliasable(parser, node.target, operation, inList, local || node.kind === "Local");
  } else if (node.kind === "Conditional") {
    for (const branch of [node.consequent, node.alternate]) checkAliasable(parser, branch, operation, false, local);
  } else if (node.kind !== "Variable")
    refused = node.kind === "Element" || node.kind === "Slice" ? undefined : describe(node);
  else if (inList && node.sigil === "%") refused = "parenthesized hash";
  else if (inList && local && node.sigil === "@") refused = "localized parenthesized array";
  else if (node.sigil === "*") refused = describe(node);
  if (refused) queueNear(parser, errors.cannotAlias(refused, operation));
}

export function allowAliasing(parser: Parser): void {
  if (!parser.hasFeature("refaliasing")) fail(parser, errors.referenceAliasingOff);
  warn(parser, warnings.experimentalAliasing);
}

/** A sub that is not declared yet may turn out to be an lvalue sub, so the check waits for the call. */
function isLvalueCall(parser: Parser, { callee }: Call, operation: string): boolean {
  if (callee.kind !== "Variable" || callee.binding) return true;
  const facts = parser.compileTime.sub(callee.name);
  if (!facts || facts.lvalue) return true;
  if (facts.constant) return false;
  queueNear(parser, errors.cannotModify(errors.nonLvalueCall(callee.name), operation));
  return true;
}

export function checkLocalizable(parser: Parser, target: Expression): void {
  const node = unwrap(target);
  if (node.kind === "List") for (const item of node.items) checkLocalizable(parser, item);
  else if (node.kind === "Declaration") checkLocalizable(parser, node.target);
  else if (node.kind === "Variable" && node.binding) fail(parser, errors.localLexical(node.sigil + node.name));
  else if (node.kind === "Assignment" || node.kind === "CompoundAssignment")
    warn(parser, warnings.uselessLocal(describe(node)));
  else checkModifiable(parser, node, "local", false);
}
