import type { Block, Subroutine } from "../ast/index.ts";
import { isArguments } from "./arguments.ts";
import { hasEffects } from "./effects.ts";
import type { Program } from "./program.ts";
import { contains, forEachChild, type Node } from "./walk.ts";

// In a closed program `sort by_name @list` is as good as the sub's block in its place, which other passes can then speed up.

/** Nodes are copied. Bindings and pragmas, which have no kind, are shared. */
function copyOf<T>(part: T): T {
  if (Array.isArray(part)) return part.map(copyOf) as T;
  if (typeof part !== "object" || part === null || !("kind" in part)) return part;
  return Object.fromEntries(Object.entries(part).map(([name, value]) => [name, copyOf(value)])) as T;
}

function isOwnToSub(node: Node): boolean {
  if (node.kind === "Builtin") return node.name === "wantarray";
  return isArguments(node) || /^(?:Declaration|AnonymousSub|Range)$/.test(node.kind);
}

/** The body of a sub that only works out one expression. */
function comparisonOf({ body, prototype, signature }: Subroutine): Block | undefined {
  const only = body?.statements.length === 1 && !prototype && !signature ? body.statements[0] : undefined;
  if (only?.kind !== "ExpressionStatement" || only.labels) return undefined;
  const expression = only.expression.kind === "Return" ? only.expression.value : only.expression;
  if (!expression || hasEffects(expression) || contains(expression, isOwnToSub)) return undefined;
  return { kind: "Block", start: only.start, statements: [{ ...only, expression }] };
}

/** Changes the tree itself. Only a sub at the top of the file sees the same variables from anywhere. */
export function inlineComparators(root: Block, { needsFrames, overloads, globs }: Program): void {
  const blocks = new Map<string, Block | undefined>();
  for (const statement of needsFrames || overloads ? [] : root.statements)
    if (statement.kind === "SubDefinition" && statement.sub.body && !globs.redefines(statement.sub.name))
      blocks.set(statement.sub.name, comparisonOf(statement.sub));
  const visit = (node: Node): void => {
    forEachChild(node, visit);
    if (node.kind !== "Sort" || node.comparator?.kind !== "Variable") return;
    const { sigil, binding, name } = node.comparator;
    if (sigil === "&" && !binding) node.comparator = copyOf(blocks.get(name)) ?? node.comparator;
  };
  if ([...blocks.values()].some(Boolean)) visit(root);
}
