import * as b from "../../emit/builders.ts";
import type { Emitted } from "../../emit/index.ts";
import { printUnindented } from "../../emit/print.ts";
import type { Options } from "../../pipeline.ts";
import type { FreshPiece, PieceLink } from "./evaluate.ts";

/** V8 tests each use of a `const` in an inner function for being too early, and takes a `var` as it is. */
function asVar(node: b.JsStatement): b.JsStatement {
  return node.type === "VariableDeclaration" && node.kind === "const" ? { ...node, kind: "var" } : node;
}

class Piece implements FreshPiece {
  constructor(
    readonly tree: b.JsStatement[],
    readonly links: PieceLink[],
  ) {}

  get code(): string {
    return printUnindented(this.tree.map(asVar));
  }
}

/** Has `translate` write code for the running program, and prints it. */
export function printPiece(
  translate: (linking: Pick<Options, "link" | "linkRunningVariables">) => Emitted,
): FreshPiece {
  const links: PieceLink[] = [];
  const { statements, imports } = translate({
    link: (object) => links.push(object) - 1,
    linkRunningVariables: () => links.push({ runningVariables: true }) - 1,
  });
  const names = [...imports].filter((name) => name !== "glob");
  const tree = [b.statement(b.literal("use strict")), b.destructure(names, b.id("runtime")), ...statements];
  return new Piece(tree, links);
}

/** Has a piece put each string that holds `part` through `links.rename`, as it runs. */
export function renamingStrings({ tree, links }: FreshPiece, part: string): FreshPiece {
  const rename = (node: unknown): unknown => {
    if (typeof node !== "object" || node === null || node instanceof RegExp) return node;
    if (Array.isArray(node)) return node.map(rename);
    if ("value" in node && typeof node.value === "string" && node.value.includes(part))
      return b.call(b.member(b.id("links"), "rename"), b.literal(node.value));
    const copy = Object.fromEntries(Object.entries(node).map(([key, child]) => [key, rename(child)]));
    return "key" in node && (copy.key as b.JsExpression).type === "CallExpression" ? { ...copy, computed: true } : copy;
  };
  return new Piece(rename(tree) as b.JsStatement[], links);
}
