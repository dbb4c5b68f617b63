import * as b from "../../emit/builders.ts";
import type { Emitted } from "../../emit/index.ts";
import { printUnindented } from "../../emit/print.ts";
import type { FreshPiece, Link } from "./evaluate.ts";

/** V8 tests each use of a `const` in an inner function for being too early, and takes a `var` as it is. */
function asVar(node: b.JsStatement): b.JsStatement {
  return node.type === "VariableDeclaration" && node.kind === "const" ? { ...node, kind: "var" } : node;
}

/** Has `translate` write code for the running program, and prints it. */
export function printPiece(translate: (link: (object: Link) => number) => Emitted): FreshPiece {
  const links: Link[] = [];
  const { statements, imports } = translate((object) => links.push(object) - 1);
  const names = [...imports].filter((name) => name !== "glob");
  const tree = [b.statement(b.literal("use strict")), b.destructure(names, b.id("runtime")), ...statements];
  return {
    get code(): string {
      return printUnindented(tree.map(asVar));
    },
    tree,
    links,
  };
}
