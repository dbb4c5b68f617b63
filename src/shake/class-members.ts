// Where values cannot be followed, the members of classes can still be renamed. Code that is compiled as the program runs
// knows one only if the compiler spells it in a string, and a table of names is an object literal.

import { type AnyNode, parse } from "acorn";
import { childrenOf, keyName } from "./scopes.ts";

/** A longer string is data, and no list of names. */
const LONGEST_LIST = 2000;

function declaredName(node: AnyNode): string | undefined {
  if (node.type === "MethodDefinition" || node.type === "PropertyDefinition") return keyName(node);
  if (node.type !== "AssignmentExpression" || node.left.type !== "MemberExpression") return undefined;
  return node.left.object.type === "ThisExpression" ? keyName(node.left) : undefined;
}

function textIn(node: AnyNode): unknown {
  return node.type === "Literal" ? node.value : node.type === "TemplateElement" && node.value.cooked;
}

/** The members of a bundle's classes that no string spells and no object literal has. */
export function membersToRename(code: string): string[] {
  const [members, kept] = [new Set<string | undefined>(), new Set<string | undefined>(["constructor"])];
  const pending: AnyNode[] = [parse(code, { ecmaVersion: "latest", sourceType: "module" })];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const text = textIn(node);
    members.add(declaredName(node));
    if (typeof text === "string" && text.length < LONGEST_LIST)
      for (const word of text.split(/[^\w$]+/)) kept.add(word);
    if (node.type === "ObjectExpression")
      for (const one of node.properties) if (one.type === "Property") kept.add(keyName(one));
    for (const child of childrenOf(node)) pending.push(child);
  }
  return [...members].filter((name): name is string => name !== undefined && name[0] !== "#" && !kept.has(name));
}
