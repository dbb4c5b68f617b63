import { unwrap } from "../ast/forms.ts";
import type { Binding, Expression, Statement, Subroutine } from "../ast/index.ts";
import { isArguments, isShift } from "./arguments.ts";
import { flatten } from "./arity.ts";

/** What a method has done with `@_` so far, when it was given only an invocant. */
interface Unpacked {
  self?: Binding;
  /** The variables for the arguments that were not given. */
  missing: (Binding | undefined)[];
  /** The size of `@_`. */
  left: number;
}

function isNumber(node: Expression, value: number): boolean {
  return node.kind === "Number" && node.value === value;
}

/** `my $self = shift` or `my ($self, $value) = @_` */
function unpacking(statement: Statement): Unpacked | undefined {
  const node = statement.kind === "ExpressionStatement" ? statement.expression : undefined;
  if (node?.kind !== "Assignment" || node.target.kind !== "Declaration" || node.target.declarator !== "my")
    return undefined;
  const { target, attributes } = node.target;
  const [self, ...missing] = flatten([target]).map((item) =>
    item.kind === "Variable" && item.sigil === "$" ? item.binding : undefined,
  );
  if (!self || attributes.length > 0) return undefined;
  if (isShift(node.value)) return { self, missing, left: 0 };
  return target.kind === "List" && isArguments(node.value) ? { self, missing, left: 1 } : undefined;
}

/** The test of `... if @_`, `... if @_ > 1` or `... if defined $value`, which fails when there is no value to set. */
function asksForValue(expression: Expression, { missing, left }: Unpacked): boolean {
  const test = unwrap(expression);
  if (test.kind === "Binary") return test.operator === ">" && isArguments(test.left) && isNumber(test.right, left);
  if (test.kind !== "Builtin" || test.name !== "defined") return left === 0 && isArguments(test);
  const operand = unwrap(test.arguments[0]);
  return operand.kind === "Variable" && operand.binding !== undefined && missing.includes(operand.binding);
}

function isSetter(statement: Statement, unpacked: Unpacked): boolean {
  if (statement.kind === "If")
    return (
      !statement.otherwise && statement.branches.every(({ test, negated }) => !negated && asksForValue(test, unpacked))
    );
  const node = statement.kind === "ExpressionStatement" ? statement.expression : undefined;
  return node?.kind === "Logical" && node.operator === "&&" && asksForValue(node.left, unpacked);
}

function isInvocant(node: Expression, { self, left }: Unpacked): boolean {
  if (node.kind === "Variable") return self !== undefined && node.binding === self;
  return (
    left === 1 && (isShift(node) || (node.kind === "Element" && isArguments(node.container) && isNumber(node.key, 0)))
  );
}

/** The key of the element that an accessor such as `sub name { $_[0]{name} }` returns. */
export function fieldReadBy({ body, signature, attributes, method, isAsync }: Subroutine): string | undefined {
  if (method || isAsync) return undefined;
  if (!body || body.statements.length === 0 || body.statements.length > 3 || attributes.length > 0) return undefined;
  if (signature && (signature.length !== 1 || signature[0].sigil !== "$")) return undefined;
  const prologue = unpacking(body.statements[0]);
  const unpacked = prologue ?? { self: signature?.[0].variable?.binding, missing: [], left: 1 };
  const statements = body.statements.slice(prologue ? 1 : 0);
  const last = statements.pop();
  if (last?.kind !== "ExpressionStatement" || !statements.every((statement) => isSetter(statement, unpacked)))
    return undefined;
  const result = unwrap(
    last.expression.kind === "Return" ? (last.expression.value ?? last.expression) : last.expression,
  );
  if (result.kind !== "Element" || result.container.kind !== "Dereference" || result.container.sigil !== "%")
    return undefined;
  const { key, container } = result;
  return key.kind === "String" && !key.utf8 && isInvocant(unwrap(container.reference), unpacked)
    ? key.value
    : undefined;
}
