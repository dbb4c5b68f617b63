/** What may be assigned to, changed in place or localized. */

import { isAggregate, isListTarget, isLiteral, unwrap } from "../../ast/forms.ts";
import type { Expression, Variable } from "../../ast/index.ts";
import { flatMap } from "../../flat-map.ts";
import { sigilOf } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { describe, describeAssignment } from "../reports/descriptions.ts";
import { fail, warn } from "../reports/diagnostics.ts";
import { errors, warnings } from "../reports/messages.ts";
import { queueBefore, queueNear } from "../reports/syntax-errors.ts";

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
  for (const message of refusals(parser, node, operation, scalarOnly)) queueNear(parser, message);
}

/** For a `++` or `--` that has just been read after its operand, beyond which perl has not looked. */
export function checkPostfixOperand(parser: Parser, node: Expression, operation: string): void {
  for (const message of refusals(parser, node, operation, true)) queueBefore(parser, message, 2);
}

/** To `++`, `--` and `pos`, a list is several operands. */
export function checkSoleOperand(parser: Parser, operand: Expression, operation: string): void {
  const node = unwrap(operand);
  if (node.kind === "List" && node.items.length > 1) queueNear(parser, errors.tooManyArguments(operation));
}

/** Whether it could be changed as a scalar, which is all that the prototype `\$` asks. */
export function isScalarLvalue(parser: Parser, node: Expression): boolean {
  return refusals(parser, node, "read", true).length === 0;
}

/** What perl says of each part that cannot undergo the operation. */
function refusals(parser: Parser, node: Expression, operation: string, scalarOnly: boolean): string[] {
  const within = (parts: Expression[]): string[] =>
    flatMap(parts, (part) => refusals(parser, part, operation, scalarOnly));
  switch (node.kind) {
    case "Declaration":
    case "Local":
      return within([node.target]);
    case "List":
      // In scalar context a list is its last item.
      return within(scalarOnly ? node.items.slice(-1) : node.items);
    case "Conditional":
      return within([node.consequent, node.alternate]);
    case "Call": {
      // A sub that is not declared yet may turn out to be an lvalue sub, so the check waits for the call.
      const { callee } = node;
      if (callee.kind !== "Variable" || callee.binding) return [];
      const facts = parser.compileTime.sub(callee.name);
      if (!facts || facts.lvalue) return [];
      if (facts.constant) break;
      const what = errors.nonLvalueCall(facts.definedAs ?? callee.name);
      return [errors.cannotModify(what, operation === "local" ? "null operation" : operation)];
    }
    case "Reference":
      if (!operation.endsWith("assignment")) break;
      checkAliasable(parser, node.operand, operation, false, false);
      allowAliasing(parser);
      return [];
    case "Builtin":
      // A missing operand has been complained of already.
      if (node.name === "vec" || (node.name === "substr" && node.arguments.length < 4))
        return flatMap(node.arguments.slice(0, 1), (whole) => refusals(parser, whole, node.name, true));
  }
  return isModifiable(node, operation, scalarOnly) ? [] : [errors.cannotModify(describe(node), operation)];
}

function isModifiable(node: Expression, operation: string, scalarOnly: boolean): boolean {
  switch (node.kind) {
    case "Variable":
    case "Dereference":
      return (
        !scalarOnly || (node.sigil === "*" ? /^(?:substr|vec|match position)$/.test(operation) : !isAggregate(node))
      );
    case "Slice":
      return !node.pairs;
    case "Element":
      return node.container.sigil !== "*";
    case "LastIndex":
    case "Assignment":
    case "CompoundAssignment":
    case "MethodCall":
      return true;
    case "Binary":
      // `(undef) x 3` skips values in a list assignment.
      return node.operator === "x" && node.left.kind === "List" && operation === "list assignment";
    case "Range":
      // Between constants, and in list context, it has become an array.
      return operation.startsWith("cho") && isLiteral(node.left) && isLiteral(node.right);
    case "Builtin":
      if (node.name === "undef") return operation !== "scalar assignment";
      if (node.name === "keys")
        return (scalarOnly || operation === "scalar assignment") && sigilOf(node.arguments[0] ?? node) !== "@";
      return node.name === "pos";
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

export function checkLocalizable(parser: Parser, target: Expression): void {
  const node = unwrap(target);
  const lexical = lexicalIn(node);
  if (lexical) fail(parser, errors.localLexical(lexical.sigil + lexical.name));
  if (node.kind === "List") for (const item of node.items) checkLocalizable(parser, item);
  else if (node.kind === "Declaration") checkLocalizable(parser, node.target);
  else if (node.kind === "Assignment" || node.kind === "CompoundAssignment")
    warn(parser, warnings.uselessLocal(describe(node)));
  else checkModifiable(parser, node, "local", false);
}

/** A lexical variable that the expression may stand for. */
function lexicalIn(target: Expression): Variable | undefined {
  const node = unwrap(target);
  if (node.kind === "Conditional") return lexicalIn(node.consequent) ?? lexicalIn(node.alternate);
  if (node.kind === "Logical" && node.operator !== "//") return lexicalIn(node.left) ?? lexicalIn(node.right);
  if (node.kind === "Binary" && node.operator === "x" && node.left.kind === "List") return lexicalIn(node.left);
  return node.kind === "Variable" && node.binding ? node : undefined;
}
