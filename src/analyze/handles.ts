import { unwrap } from "../ast/forms.ts";
import type { Binding, Block, Expression, Subroutine } from "../ast/index.ts";
import { builtins, operandsOf } from "../builtins/index.ts";
import { forEachChild, type Node } from "./walk.ts";

/** The variable in `$fh` or `my $fh`. */
function variableOf(operand: Expression): Expression {
  const node = unwrap(operand);
  return node.kind === "Declaration" ? unwrap(node.target) : node;
}

/** The operands that are only used as handles, and those that get a new one. */
function handlesOf(node: Node): { used: Expression[]; opened: Expression[] } {
  if (node.kind === "FileTest") return { used: [node.operand], opened: [] };
  if (node.kind === "ExpressionStatement" && node.expression.kind === "Declaration")
    return { used: [node.expression], opened: [] };
  const builtin = node.kind === "Builtin" && node.name !== "select" ? builtins.get(node.name) : undefined;
  if (node.kind !== "Builtin" || !builtin) return { used: [], opened: [] };
  const ofKind = (kind: string): Expression[] =>
    node.arguments.filter((_, index) => operandsOf(builtin)[index] === kind);
  const opened = ofKind("newHandle");
  return { used: [...opened, ...ofKind("handle"), ...(node.indirect ? [node.indirect] : [])], opened };
}

/**
 * The lexicals that are opened as handles, if each is the only holder of its handle, which then closes with the
 * variable's scope. Undefined if some handle without a name may be held elsewhere.
 */
export function soleHolders(body: Block): Set<Binding> | undefined {
  const opened = new Set<Binding | undefined>();
  const shared = new Set<Binding | undefined>([undefined]);
  const asHandle = new Set<Node>();
  const homes = new Map<Binding, Subroutine | undefined>();
  const visit = (node: Node, sub: Subroutine | undefined): void => {
    const handles = handlesOf(node);
    for (const operand of handles.used) asHandle.add(variableOf(operand));
    for (const operand of handles.opened.map(variableOf))
      if (operand.kind !== "Variable" || !operand.bareword)
        opened.add(operand.kind === "Variable" ? operand.binding : undefined);
    if (node.kind === "Variable" && node.binding) {
      if (!homes.has(node.binding)) homes.set(node.binding, sub);
      if (!asHandle.has(node) || homes.get(node.binding) !== sub || node.binding.declarator !== "my")
        shared.add(node.binding);
    }
    forEachChild(node, (child) => visit(child, node.kind === "Subroutine" ? node : sub));
  };
  visit(body, undefined);
  return [...opened].some((binding) => shared.has(binding)) ? undefined : (opened as Set<Binding>);
}
