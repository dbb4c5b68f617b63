import type { Node } from "../../analyze/walk.ts";
import type { Binding, Expression, Unit } from "../../ast/index.ts";
import { allNodes } from "./nodes.ts";

// A literal is free where nothing could tell it from a variable that has its value. Elsewhere it may decide what is folded away,
// what a warning says, or what an operator is, as in `1 .. 5` or `split " "`.

const OPERATORS = new Set("+ - * / % ** . == != < > <= >= <=> eq ne lt gt le ge cmp".split(" "));
const FUNCTIONS = new Set("abs atan2 cos exp int lc length log sin sqrt uc".split(" "));

function varies(node: Expression): boolean {
  return allNodes(node).some((part) => part.kind === "Variable" && part.sigil !== "&");
}

/** Perl names some undefined operands, such as elements, only when the other one is a constant. */
function isNamedAlike(node: Expression): boolean {
  if (node.kind === "List") return node.items.length === 1 && isNamedAlike(node.items[0]);
  if (node.kind === "Variable") return node.sigil === "$";
  if (node.kind === "Builtin") return FUNCTIONS.has(node.name) && node.name !== "length";
  return (
    node.kind === "Number" ||
    node.kind === "String" ||
    node.kind === "Unary" ||
    (node.kind === "Binary" && OPERATORS.has(node.operator))
  );
}

/** The operands of which only the values count. */
function plainOperands(node: Node): Node[] {
  switch (node.kind) {
    case "Binary":
      return OPERATORS.has(node.operator) && isNamedAlike(node.left) && isNamedAlike(node.right)
        ? [node.left, node.right]
        : [];
    case "CompoundAssignment":
      return OPERATORS.has(node.operator) && isNamedAlike(node.target) ? [node.value] : [];
    case "Assignment":
      return node.target.kind === "Reference" ? [] : [node.value];
    case "Unary":
      return node.operator === "-" ? [node.operand] : [];
    case "Builtin":
      return FUNCTIONS.has(node.name) && node.arguments.every(isNamedAlike) ? node.arguments : [];
    case "Conditional":
      return varies(node.test) ? [node.test, node.consequent, node.alternate] : [];
    case "Logical":
      return varies(node.left) ? [node.left, node.right] : [];
    case "List":
      return node.items.length === 1 ? node.items : [];
    case "AnonymousArray":
    case "AnonymousHash":
      return node.items;
    case "Return":
      return node.value ? [node.value] : [];
    default:
      return [];
  }
}

/** `bindingFor` gives a variable for a free literal, or nothing to leave it. */
export function replaceFreeLiterals(
  { body }: Unit,
  bindingFor: (start: number, value: number | bigint | string) => Binding | undefined,
): void {
  const replace = (node: Node): boolean => {
    if (node.kind === "Number" || (node.kind === "String" && !node.utf8)) {
      const binding = bindingFor(node.start, node.value);
      if (binding) Object.assign(node, { kind: "Variable", sigil: "$", name: binding.name, binding, value: undefined });
      return binding !== undefined;
    }
    const changed = plainOperands(node).map(replace).includes(true);
    if (changed && "constant" in node) node.constant = false;
    return changed;
  };
  for (const statement of body.statements) {
    if (statement.kind !== "ExpressionStatement") continue;
    // The warning for a constant in void context depends on its value.
    const { expression } = statement;
    if (statement === body.statements.at(-1) || /Assignment$|^Return$/.test(expression.kind)) replace(expression);
  }
}
