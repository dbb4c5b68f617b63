import { unwrap } from "../ast/forms.ts";
import type { Block, Expression, Statement } from "../ast/index.ts";
import { flatten } from "./arity.ts";
import type { Program } from "./program.ts";
import { forEachChild, type Node } from "./walk.ts";

// In a closed program a constant that is written as a number is as good as that number, whose type other passes can see.

function resultOf(body: Block | undefined): Expression | undefined {
  const only = body?.statements.length === 1 ? body.statements[0] : undefined;
  return only?.kind === "ExpressionStatement" ? unwrap(only.expression) : undefined;
}

/** The constants that a statement defines, by qualified name. A list stands for itself. */
function definedBy(statement: Statement): [string, Expression | undefined][] {
  if (statement.kind === "SubDefinition") return [[statement.sub.name, resultOf(statement.sub.body)]];
  const list = statement.kind === "Use" && statement.module === "constant" && resultOf(statement.list?.body);
  if (!list) return [];
  const items = flatten(list.kind === "AnonymousHash" ? list.items : [list]);
  const pairs = list.kind === "AnonymousHash" || items.length === 2 ? items : [items[0], list];
  return pairs.flatMap((key, index) =>
    index % 2 === 0 && key?.kind === "String" ? [[`${statement.pragmas.package}::${key.value}`, pairs[index + 1]]] : [],
  );
}

/** Changes the tree itself. */
export function inlineConstants(root: Block, { globs }: Program): void {
  const values = new Map<string, Expression | undefined>();
  const uses: [Node, string][] = [];
  const visit = (node: Node): void => {
    if (node.kind === "Use" || node.kind === "SubDefinition")
      for (const [name, value] of definedBy(node)) values.set(name, values.has(name) ? undefined : value);
    if (node.kind === "Call" && node.constant && node.callee.kind === "Variable" && !node.callee.binding)
      uses.push([node, node.callee.name]);
    forEachChild(node, visit);
  };
  visit(root);
  for (const [node, name] of uses) {
    const value = values.get(name);
    if (value?.kind === "Number" && !globs.redefines(name)) Object.assign(node, { ...value, start: node.start });
  }
}
