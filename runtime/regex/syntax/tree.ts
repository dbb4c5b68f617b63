import type { Folding } from "../sets/folding.ts";
import type { CharacterSet } from "../sets/set.ts";

/** `finalNewline` is `$`, and `position` is `\G`. */
export type Place = "start" | "lineStart" | "end" | "finalNewline" | "lineEnd" | "position";
export type Verb = "ACCEPT" | "COMMIT" | "FAIL" | "MARK" | "PRUNE" | "SKIP" | "THEN";
export type BreakType = "gcb" | "wb" | "sb" | "lb";

export interface Repeat {
  kind: "repeat";
  body: Node;
  min: number;
  max: number;
  lazy: boolean;
}

export interface Look {
  kind: "look";
  behind: boolean;
  negated: boolean;
  body: Node;
}

/** `offset` is where the block starts in the source. A postponed block, `(??{ })`, gives a pattern to match. */
export interface CodeNode {
  kind: "code";
  offset: number;
  postponed: boolean;
  /** The modifiers in force, for the pattern that it gives. */
  flags: string;
}

/** A name can stand for several groups. `(?(DEFINE)...)` asks about none. */
export type Condition =
  { kind: "captured" | "recursing"; groups: number[] } | { kind: "inRecursion" } | Look | CodeNode;

/** A pattern with its modifiers applied, so that every node means the same wherever it stands. */
export type Node =
  | { kind: "text"; text: string }
  /** Case-folded text that has too many spellings to write out as sets. */
  | { kind: "folded"; text: string; folding: Folding }
  | { kind: "set"; set: CharacterSet }
  | { kind: "sequence"; items: Node[] }
  | { kind: "alternation"; branches: Node[] }
  | { kind: "group"; number: number; body: Node }
  | Repeat
  | { kind: "atomic" | "scriptRun"; body: Node }
  | Look
  | { kind: "anchor"; place: Place }
  | { kind: "boundary"; negated: boolean; word: CharacterSet }
  | { kind: "break"; negated: boolean; type: BreakType }
  | { kind: "grapheme" | "keep" }
  | { kind: "backreference"; groups: number[]; folding?: Folding }
  /** It enters the first of `groups`; group 0 is the whole pattern. */
  | { kind: "recursion"; groups: number[] }
  | { kind: "conditional"; condition: Condition; yes: Node; no: Node }
  | CodeNode
  | { kind: "verb"; verb: Verb; name?: string };

export const EMPTY: Node = { kind: "sequence", items: [] };

export function sequence(nodes: Node[]): Node {
  const items: Node[] = [];
  for (const node of nodes) {
    if (node.kind !== "sequence") items.push(node);
    else for (const item of node.items) items.push(item);
  }
  return items.length === 1 ? items[0] : { kind: "sequence", items };
}

export function alternation(branches: Node[]): Node {
  return branches.length === 1 ? branches[0] : { kind: "alternation", branches };
}

export function itemsOf(node: Node): Node[] {
  return node.kind === "sequence" ? node.items : [node];
}

export function childrenOf(node: Node): Node[] {
  if (node.kind === "sequence") return node.items;
  if (node.kind === "alternation") return node.branches;
  if (node.kind !== "conditional") return "body" in node ? [node.body] : [];
  const { condition, yes, no } = node;
  return condition.kind === "look" || condition.kind === "code" ? [condition, yes, no] : [yes, no];
}

/** The first node, in the order of the source, that passes a test. */
export function findNode(node: Node, test: (node: Node) => boolean): Node | undefined {
  if (test(node)) return node;
  for (const child of childrenOf(node)) {
    const found = findNode(child, test);
    if (found) return found;
  }
  return undefined;
}

export function has(node: Node, ...kinds: Node["kind"][]): boolean {
  return findNode(node, ({ kind }) => kinds.includes(kind)) !== undefined;
}

export function findGroup(root: Node, number: number): Node | undefined {
  return number === 0 ? root : findNode(root, (node) => node.kind === "group" && node.number === number);
}
