import { isLiteral, unwrap } from "../ast/forms.ts";
import type { Block, BuiltinCall, Expression, Statement, Subroutine } from "../ast/index.ts";
import { flatten } from "./arity.ts";
import { acts } from "./effects.ts";
import { contains, type Node } from "./walk.ts";

/** `@_` */
export function isArguments(node: Node): boolean {
  return node.kind === "Variable" && node.sigil === "@" && !node.binding && node.name === "main::_";
}

/** `shift` from `@_`. */
export function isShift(node: Node): node is BuiltinCall {
  return node.kind === "Builtin" && node.name === "shift" && isArguments(node.arguments[0]);
}

/** `@_`, `shift`, `$_[0]`, or one of them with a constant default. */
function isArgumentValue(expression: Expression): boolean {
  const node = unwrap(expression);
  if (node.kind === "Logical") return isArgumentValue(node.left) && isLiteral(node.right);
  if (node.kind === "Builtin") return isShift(node);
  return isArguments(node) || (node.kind === "Element" && isArguments(node.container) && isLiteral(node.key));
}

/** A package scalar without magic. */
export function isOrdinaryScalar(node: Expression): boolean {
  return node.kind === "Variable" && node.sigil === "$" && /::(?:_$|[a-z_]\w*$)/i.test(node.name);
}

/** A glob none of whose variables is a punctuation variable. */
export function isOrdinaryGlob(node: Expression): boolean {
  return node.kind === "Variable" && node.sigil === "*" && /::[a-z]\w*$/i.test(node.name);
}

/** `my $x = shift`, `local ($x, $y) = @_` and their kin. */
export function unpacks(statement: Statement): boolean {
  if (statement.kind !== "ExpressionStatement" || statement.labels || statement.expression.kind !== "Assignment")
    return false;
  const { target, value } = statement.expression;
  const isNew =
    target.kind === "Local"
      ? flatten([target.target]).every(isOrdinaryScalar)
      : target.kind === "Declaration" && target.declarator === "my" && target.attributes.length === 0;
  return isNew && isArgumentValue(value);
}

function mayUseArguments(node: Node): boolean {
  if (node.kind === "Variable") return node.name === "main::_" && node.sigil !== "$";
  // The block of `first` and its kin sees the `@_` around it.
  return sharesArguments(node) || (node.kind === "Call" && node.arguments?.[0]?.kind === "AnonymousSub");
}

/** Whether it runs other code with the `@_` that it has. */
export function sharesArguments(node: Node): boolean {
  switch (node.kind) {
    case "Call":
      return node.arguments === undefined;
    case "Sort":
      return node.comparator !== undefined && node.comparator.kind !== "Block";
    case "Builtin":
      return node.name === "do" || node.name === "write";
    default:
      return node.kind === "EvalString" || node.kind === "Goto";
  }
}

/** Whether it changes nothing but its own variables and calls nothing but itself, as `sub max { $_[0] > $_[1] ? ... }`. */
function onlyComputes(body: Block, name: string): boolean {
  return !contains(body, (node) => {
    if (node.kind === "Call")
      return node.arguments === undefined || node.callee.kind !== "Variable" || node.callee.name !== name;
    if (node.kind === "Assignment") return node.target.kind !== "Declaration" || node.target.declarator !== "my";
    return node.kind === "Reference" || node.kind === "Dereference" || (node.kind !== "Return" && acts(node));
  });
}

/** Whether a sub cannot tell an alias from a value, because it copies its arguments first or changes nothing. */
export function copiesArguments({ body, signature, name, attributes }: Subroutine): boolean {
  if (!body || signature?.some(({ fallback }) => fallback && !isLiteral(fallback))) return false;
  if (!attributes.includes("lvalue") && onlyComputes(body, name)) return true;
  const rest = body.statements.findIndex((statement) => !unpacks(statement));
  return rest < 0 || !body.statements.slice(rest).some((statement) => contains(statement, mayUseArguments));
}
