import type { Block, Expression, Named, Pattern, Sigil, Statement } from "./index.ts";

// What the parser and the later passes both ask about the form of an expression.

/** What stands inside parentheses that hold one item. */
export function unwrap(node: Expression): Expression {
  while (node.kind === "List" && node.items.length === 1) node = node.items[0];
  return node;
}

export function isLiteral(node: {
  kind: string;
}): node is Extract<Expression, { kind: "Number" | "String" | "Version" }> {
  return node.kind === "Number" || node.kind === "String" || node.kind === "Version";
}

export function isNamed<S extends Sigil>(node: Expression, sigil: S): node is Named & { sigil: S } {
  return (node.kind === "Variable" || node.kind === "Dereference") && node.sigil === sigil;
}

/** `$_` */
export function isTopic(node: Expression): boolean {
  return node.kind === "Variable" && node.sigil === "$" && node.name === "main::_";
}

export function isSameVariable(one: Expression, other: Expression): boolean {
  if (one.kind !== "Variable" || other.kind !== "Variable") return false;
  return one.sigil === other.sigil && one.name === other.name && one.binding === other.binding;
}

export function isConcatenation(expression: Expression): boolean {
  const node = unwrap(expression);
  return node.kind === "Binary" && node.operator === ".";
}

export function isAggregate(node: Expression): node is Named & { sigil: "@" | "%" } {
  return isNamed(node, "@") || isNamed(node, "%");
}

/** A call or a constructor, whose value is a temporary. */
export function isNew(node: Expression): boolean {
  return node.kind === "Call" || node.kind === "MethodCall" || node.kind.startsWith("Anonymous");
}

/** Whether assigning to it is a list assignment. */
export function isListTarget(node: Expression): boolean {
  switch (node.kind) {
    case "List": {
      // Parentheses around `?:`, `||=` and the like only group them.
      const only = unwrap(node);
      if (only.kind === "CompoundAssignment")
        return only.operator !== "||" && only.operator !== "&&" && only.operator !== "//";
      return only.kind !== "Conditional" || isListTarget(only);
    }
    case "Slice":
    case "ListSlice":
      return true;
    case "Declaration":
    case "Local":
      return isListTarget(node.target);
    case "Conditional":
      return isListTarget(unwrap(node.consequent)) || node.consequent.kind === "List";
    case "Reference": {
      const { operand } = node;
      const { kind } = operand.kind === "Declaration" || operand.kind === "Local" ? operand.target : operand;
      return kind === "List" || kind === "Slice";
    }
    default:
      return isAggregate(node);
  }
}

/** The operators that give true or false by comparing. */
export const COMPARISONS = new Set(["==", "!=", "<", ">", "<=", ">=", "eq", "ne", "lt", "gt", "le", "ge"]);

/** Whether perl settles a test as it compiles. */
export function isConstant(test: Expression): boolean {
  let node = unwrap(test);
  while (node.kind === "Unary" || node.kind === "Logical" || (node.kind === "Binary" && isConstant(node.right))) {
    node = unwrap(node.kind === "Unary" ? node.operand : node.left);
  }
  return isLiteral(node) || (node.kind === "Call" && node.constant === true);
}

/** Whether a pattern may hold `\G`. */
export function mayUsePosition({ parts }: Pattern): boolean {
  return parts.some((part) => part.kind !== "String" || part.value.includes("\\G"));
}

const SCOPE_OPENERS = new Set<string>([
  "Local",
  "Match",
  "Substitution",
  "Transliteration",
  "LoopJump",
  "Goto",
  "EvalBlock",
  "EvalString",
  "While",
  "Foreach",
  "BareBlock",
  "Try",
  "Defer",
  "Given",
  "When",
  "LexicalSub",
]);

/** Whether an lvalue is, or lists, a scalar that `local` could apply to. */
function hasSharedScalar(node: Expression): boolean {
  if (node.kind === "List") return node.items.some(hasSharedScalar);
  return isNamed(node, "$") && (node.kind === "Dereference" || !node.binding);
}

/** What makes perl give a scope to each block around it. A `my` does not. */
export function opensScope(node: Expression | Statement | Block | { kind: "Subroutine" | "PatternCode" }): boolean {
  if (node.kind === "Block") return node.statements.length > 1 || node.statements[0]?.labels !== undefined;
  if (node.kind === "Assignment" || node.kind === "CompoundAssignment" || node.kind === "Increment")
    return hasSharedScalar(node.target);
  if (node.kind === "Reference") return hasSharedScalar(node.operand);
  if (node.kind === "Call" || node.kind === "MethodCall") return node.arguments?.some(hasSharedScalar) === true;
  if (node.kind === "Builtin")
    return (
      /^(?:die|warn|split)$/.test(node.name) ||
      (/^(?:chom?p|undef)$/.test(node.name) && node.arguments.some(hasSharedScalar))
    );
  return SCOPE_OPENERS.has(node.kind);
}
