import { unwrap } from "../ast/forms.ts";
import type { Block, Statement } from "../ast/index.ts";
import type { Node } from "./walk.ts";

/** The operand that an operator evaluates before it does anything else. */
function firstOperand(node: Node): Node | undefined {
  if (node.kind === "Assignment") return node.value;
  if (node.kind === "List") return node.items[0];
  if (node.kind === "Builtin") return node.indirect ?? node.arguments[0];
  if (node.kind === "Dereference") return node.reference;
  if (node.kind === "LastIndex") return node.array;
  if (node.kind === "Increment") return node.target;
  if (node.kind === "EvalString") return node.source;
  return node.kind === "Unary" || node.kind === "Reference" ? node.operand : undefined;
}

function firstBlocks(node: Node | undefined): Block[] {
  if (!node) return [];
  return node.kind === "Do" || node.kind === "EvalBlock" ? [node.body] : firstBlocks(firstOperand(node));
}

/** The blocks of a statement or expression that a `goto` from outside it can enter. */
export function enterableBlocks(node: Node): Block[] {
  switch (node.kind) {
    case "Block":
      return [node];
    case "If":
      return [...node.branches.map(({ body }) => body), ...(node.otherwise ? [node.otherwise] : [])];
    case "While":
    case "BareBlock":
      return node.continuation ? [node.body, node.continuation] : [node.body];
    case "ExpressionStatement":
      return enterableBlocks(unwrap(node.expression));
    case "ModifierLoop":
      return firstBlocks(node.body);
    case "Logical":
      return unwrap(node.right).kind === "Do" ? firstBlocks(node.right) : [];
    case "Conditional":
      return [node.consequent, node.alternate].flatMap((leg) => (unwrap(leg).kind === "Do" ? firstBlocks(leg) : []));
    default:
      return firstBlocks(node);
  }
}

/** Those of the `wanted` labels that stand anywhere in these blocks. */
export function labelsWithin(blocks: Block[], wanted: Set<string>): string[] {
  if (wanted.size === 0) return [];
  const inStatement = (node: Statement): string[] => [
    ...(node.labels ?? []).filter((label) => wanted.has(label)),
    ...labelsWithin(enterableBlocks(node), wanted),
  ];
  return blocks.flatMap(({ statements }) => statements.flatMap(inStatement));
}

/** Those that a `goto` from outside the statement cannot reach, because they stand in a `foreach`. */
export function labelsInForeach(node: Node, wanted: Set<string>): string[] {
  if (node.kind === "Foreach") return labelsWithin([node.body], wanted);
  return enterableBlocks(node).flatMap(({ statements }) =>
    statements.flatMap((inner) => labelsInForeach(inner, wanted)),
  );
}
