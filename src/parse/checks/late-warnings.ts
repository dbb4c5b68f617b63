/** Warnings that perl gives once a sub or unit is complete, as it walks what constant tests have left of its tree. */

import { foldedTruth, survivor } from "../../ast/folding.ts";
import { opensScope } from "../../ast/forms.ts";
import type { Block, Expression, If, Located, Statement, Subroutine } from "../../ast/index.ts";
import type { Parser } from "../parser.ts";
import { warn } from "../reports/diagnostics.ts";

type Node = Expression | Statement | Block;

/** The nodes directly within a node or a list, with the test of a loop before its body. Subs have had their own walk. */
function childrenOf(part: unknown): Node[] {
  if (typeof part !== "object" || part === null) return [];
  const fields: (Node | Subroutine | null)[] =
    "test" in part ? [part.test, ...Object.values(part).filter((field) => field !== part.test)] : Object.values(part);
  return fields.flatMap((field) => {
    if (typeof field !== "object" || field === null || field.kind === "Subroutine") return [];
    // A parameter has no kind, but a line. A binding or a set of pragmas leads nowhere.
    return "kind" in (field as object) || "fallback" in field ? [field] : childrenOf(field);
  });
}

function hasScope(node: Node): boolean {
  return opensScope(node) || childrenOf(node).some(hasScope);
}

class LateWalk {
  private place: Located | undefined;

  constructor(private readonly parser: Parser) {}

  /** The statement of a branch, `do`, `map` or C-style loop that needs no scope has no line of its own. */
  private inlined(body: Block): void {
    for (const statement of body.statements) this.visit(statement, hasScope(body));
  }

  private branches({ branches, otherwise }: If): void {
    const [first] = branches;
    // Perl swaps the branches of an `unless`.
    if (first.negated && otherwise && branches.length === 1 && foldedTruth(first.test) === undefined) {
      this.visit(first.test);
      this.visit(otherwise);
      return this.inlined(first.body);
    }
    for (const { test, negated, body } of branches) {
      const truth = foldedTruth(test);
      this.visit(test);
      if (truth === negated) continue;
      this.inlined(body);
      if (truth !== undefined) return;
    }
    if (otherwise) this.visit(otherwise);
  }

  visit(node: Node, hasLine = true): void {
    if (hasLine && "pragmas" in node) this.place = node;
    if (node.kind === "If") return this.branches(node);
    const warning = this.parser.lateWarnings.get(node as Expression);
    if (warning) warn(this.parser, warning, this.place);
    this.parser.lateWarnings.delete(node as Expression);
    const rest = survivor(node as Expression);
    const isInlining =
      node.kind === "Do" || node.kind === "ListTransform" || (node.kind === "While" && node.step !== undefined);
    for (const child of rest === node ? childrenOf(node) : [rest]) {
      if (isInlining && child.kind === "Block") this.inlined(child);
      else this.visit(child);
    }
  }
}

export function giveLateWarnings(parser: Parser, tree: unknown): void {
  if (parser.lateWarnings.size === 0) return;
  const walk = new LateWalk(parser);
  for (const node of childrenOf([tree])) walk.visit(node);
}
