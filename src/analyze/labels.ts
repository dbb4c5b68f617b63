import type { Block, Statement } from "../ast/index.ts";
import { unwrap } from "./arity.ts";

/** The blocks of a statement that a `goto` from outside it can enter. */
export function enterableBlocks(node: Statement): Block[] {
  switch (node.kind) {
    case "If":
      return [...node.branches.map(({ body }) => body), ...(node.otherwise ? [node.otherwise] : [])];
    case "While":
    case "BareBlock":
      return node.continuation ? [node.body, node.continuation] : [node.body];
    case "ExpressionStatement":
    case "ModifierLoop": {
      const expression = unwrap(node.kind === "ModifierLoop" ? node.body : node.expression);
      return expression.kind === "Do" || expression.kind === "EvalBlock" ? [expression.body] : [];
    }
    default:
      return [];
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
export function labelsInForeach(node: Statement, wanted: Set<string>): string[] {
  if (node.kind === "Foreach") return labelsWithin([node.body], wanted);
  return enterableBlocks(node).flatMap(({ statements }) =>
    statements.flatMap((inner) => labelsInForeach(inner, wanted)),
  );
}
