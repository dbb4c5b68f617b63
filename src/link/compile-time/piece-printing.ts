import * as b from "../../emit/builders.ts";
import type { Emitted } from "../../emit/index.ts";
import { printUnindented } from "../../emit/print.ts";
import type { Options } from "../../pipeline.ts";
import type { FreshPiece, PieceLink } from "./evaluate.ts";

/** V8 tests each use of a `const` in an inner function for being too early, and takes a `var` as it is. */
function asVar(node: b.JsStatement): b.JsStatement {
  return node.type === "VariableDeclaration" && node.kind === "const" ? { ...node, kind: "var" } : node;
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
  return {
    get code(): string {
      return printUnindented(tree.map(asVar));
    },
    tree,
    links,
  };
}
