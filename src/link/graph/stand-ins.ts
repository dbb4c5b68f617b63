import { standInFile } from "../../../runtime/program/module-files.ts";
import { flatten } from "../../analyze/arity.ts";
import { forEachChild, type Node } from "../../analyze/walk.ts";
import type { PerlFile } from "./perl-file.ts";

/** What a call of XSLoader or DynaLoader is given. */
function loaderOperands(node: Node): Node[] | undefined {
  if (node.kind === "MethodCall")
    return typeof node.method === "string" && /^(?:\w+::)?bootstrap(?:_inherit)?$/.test(node.method)
      ? [node.invocant]
      : undefined;
  return node.kind === "Call" && node.callee.kind === "Variable" && /^(?:XSLoader|DynaLoader)::/.test(node.callee.name)
    ? flatten(node.arguments ?? [])
    : undefined;
}

/** The stand-ins that a file asks for when its body runs, which a build may not have seen it do. With `surely`, only those that it cannot do without. */
export function standInsLoadedBy({ unit, compilation }: PerlFile, surely = false): string[] {
  const modules: string[] = [];
  const visit = (node: Node, outer: string): void => {
    const home = "pragmas" in node ? node.pragmas.package : outer;
    if (surely && /^(?:EvalBlock|If|Logical|Subroutine)$/.test(node.kind)) return;
    const operands = loaderOperands(node);
    if (operands) modules.push(operands[0]?.kind === "String" ? operands[0].value : home);
    forEachChild(node, (child) => visit(child, home));
  };
  visit(unit.body, compilation.code.start.pragmas.package);
  return modules.map(standInFile);
}
