import type { Unit } from "../../ast/index.ts";
import { allNodes } from "./nodes.ts";

/** Which of these packages a unit names: in a qualified name, or as a class. */
export function namedPackages(unit: Unit, packages: string[]): string[] {
  const wanted = new Set(packages);
  const named = new Set<string>();
  for (const node of allNodes(unit.body)) {
    if (node.kind === "String" && wanted.has(node.value)) named.add(node.value);
    const name =
      node.kind === "Variable"
        ? node.name
        : node.kind === "String"
          ? node.value
          : node.kind === "MethodCall"
            ? node.method
            : "";
    const home = typeof name === "string" ? name.slice(0, Math.max(name.lastIndexOf("::"), 0)) : "";
    if (wanted.has(home)) named.add(home);
  }
  return packages.filter((name) => named.has(name));
}

const REPEATING = new Set([
  "While",
  "ModifierLoop",
  "Foreach",
  "ListTransform",
  "Sort",
  "Goto",
  "LoopJump",
  "Subroutine",
]);

/** Whether no part of a unit runs more often than the whole. */
export function runsStraight(unit: Unit): boolean {
  return !allNodes(unit.body).some(({ kind }) => REPEATING.has(kind));
}
