// Traces expressions back through variables, parameters and properties, at a small part of the cost of following values.

import type { AnyNode, Function as FunctionNode } from "acorn";
import type { Scopes, Variable } from "./scopes.ts";

/** A variable, or by its name a property. */
type Holder = Variable | string | undefined;

/** Where values come from, as far as the text shows. All properties of one name count as one. */
class Sources {
  private readonly stored = new Map<Holder, AnyNode[]>();
  /** The functions that each holder is declared as. */
  private readonly functions = new Map<Holder, FunctionNode[]>();

  constructor(
    private readonly scopes: Scopes,
    nodes: AnyNode[],
  ) {
    for (const node of nodes) {
      if (node.type === "FunctionDeclaration") this.store(node.id, node);
      else if (node.type === "VariableDeclarator") this.store(node.id, node.init);
      else if (node.type === "AssignmentExpression" || node.type === "AssignmentPattern")
        this.store(node.left, node.right);
      else if (node.type === "Property" || node.type === "MethodDefinition" || node.type === "PropertyDefinition")
        this.store(node, node.value);
    }
    for (const node of nodes)
      if (node.type === "CallExpression")
        for (const { params } of this.functions.get(this.holderOf(node.callee)) ?? [])
          for (const [index, parameter] of params.entries())
            this.store(parameter.type === "AssignmentPattern" ? parameter.left : parameter, node.arguments[index]);
  }

  private holderOf(node: AnyNode): Holder {
    const key = node.type === "MemberExpression" ? node.property : "key" in node ? node.key : undefined;
    if (!key) return this.scopes.variables.get(node);
    return key.type === "Identifier" && "computed" in node && !node.computed ? key.name : undefined;
  }

  private store(target: AnyNode | null, value: AnyNode | null | undefined): void {
    const holder = target && this.holderOf(target);
    if (!holder || !value) return;
    if (!this.stored.get(holder)?.push(value)) this.stored.set(holder, [value]);
    if ("params" in value && !this.functions.get(holder)?.push(value)) this.functions.set(holder, [value]);
  }

  /** What an expression may have its value or its keys from. Each holder's are given once. */
  take(node: AnyNode): AnyNode[] {
    switch (node.type) {
      case "ConditionalExpression":
        return [node.consequent, node.alternate];
      case "LogicalExpression":
        return [node.left, node.right];
      case "ChainExpression":
        return [node.expression];
      case "AssignmentExpression":
        return [node.right];
      case "ObjectExpression":
        return node.properties.flatMap((one) => (one.type === "SpreadElement" ? one.argument : []));
      default: {
        const holder = this.holderOf(node);
        const values = this.stored.get(holder) ?? [];
        this.stored.delete(holder);
        return values;
      }
    }
  }
}

/** The expressions that `uses` may have their values from. `nodes` are all of the program that `scopes` are of. */
export function originsOf(uses: AnyNode[], nodes: AnyNode[], scopes: Scopes): AnyNode[] {
  const sources = new Sources(scopes, nodes);
  const found = new Set(uses);
  for (const node of found) for (const source of sources.take(node)) found.add(source);
  return [...found];
}
