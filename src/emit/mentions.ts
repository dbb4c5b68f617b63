import type { Node } from "estree";
import type { JsStatement } from "./builders.ts";

/** The names of the variables in some JavaScript, whatever their scopes. */
export interface Mentions {
  all: Set<string>;
  assigned: Set<string>;
  declared: Set<string>;
}

function holdsVariable(node: Node, key: string): boolean {
  return key === "property" || key === "key" ? "computed" in node && node.computed : key !== "label";
}

function note(names: Set<string>, target: Node | null): void {
  if (target?.type === "Identifier") names.add(target.name);
  else if (target?.type === "ArrayPattern") for (const element of target.elements) note(names, element);
}

export function mentionsIn(statements: JsStatement[]): Mentions {
  const mentions: Mentions = { all: new Set(), assigned: new Set(), declared: new Set() };
  const visit = (node: Node): void => {
    if (node.type === "Identifier") return void mentions.all.add(node.name);
    if (node.type === "Literal") return;
    if (node.type === "AssignmentExpression") note(mentions.assigned, node.left);
    else if (node.type === "VariableDeclarator") note(mentions.declared, node.id);
    else if ("params" in node) for (const parameter of node.params) note(mentions.declared, parameter);
    for (const [key, value] of Object.entries(node)) {
      if (Array.isArray(value)) for (const child of value) child && visit(child);
      else if (value?.type && holdsVariable(node, key)) visit(value);
    }
  };
  statements.forEach(visit);
  return mentions;
}
