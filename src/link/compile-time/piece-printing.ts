import * as b from "../../emit/builders.ts";
import type { EmitOptions, Emitted } from "../../emit/index.ts";
import { printUnindented } from "../../emit/print.ts";
import type { FreshPiece, Link } from "./evaluate.ts";
import type { Session } from "./session.ts";

/** Has `emit` write code for the running program, and prints it. */
export function printPiece(session: Session, emit: (options: EmitOptions) => Emitted): FreshPiece {
  const links: Link[] = [];
  const link = (object: Link): b.JsExpression => b.index(b.id("links"), b.literal(links.push(object) - 1));
  const { statements, imports } = emit({ pinned: link, pragmas: link, signals: session.signals });
  const names = [...imports].filter((name) => name !== "glob");
  const tree = [b.statement(b.literal("use strict")), b.destructure(names, b.id("runtime")), ...statements];
  return {
    get code(): string {
      return printUnindented(tree);
    },
    tree,
    links,
  };
}
