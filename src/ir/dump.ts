import type { Unit } from "./statements.ts";

// The IR as text, for those who work on the compiler.

/** Gives the text of a node, where that is not to be the usual one. */
export type Spelling = (node: object) => string | undefined;

const HIDDEN = new Set(["kind", "start", "loop"]);

export function dump(part: unknown, spell: Spelling = () => undefined, indent = ""): string {
  if (typeof part !== "object" || part === null) return typeof part === "string" ? JSON.stringify(part) : `${part}`;
  if (Array.isArray(part)) {
    const inner = `${indent}  `;
    const items = part.map((item) => dump(item, spell, inner));
    const isLong = items.join().length > 80;
    return isLong ? `[${items.map((item) => `\n${inner}${item}`).join("")}]` : `[${items.join(" ")}]`;
  }
  const node = part as Record<string, unknown>;
  const special = spell(node);
  if (special !== undefined) return special;
  if ("storage" in node) return node.sigil === "$" ? `${node.name}:${node.storage}` : `${node.name}`;
  if (node.kind === "Name" || node.kind === "Temporary") return `${node.name}`;
  if (node.kind === "Literal") return dump(node.value);
  const fields = Object.entries(node).flatMap(([name, value]) => {
    if (HIDDEN.has(name) || value === undefined || value === false) return [];
    return value === true ? name : dump(value, spell, indent);
  });
  return `(${[node.kind ?? [], ...fields].flat().join(" ")})`;
}

export function dumpUnit({ hoisted, body }: Unit): string {
  return dump([...hoisted, ...body]);
}
