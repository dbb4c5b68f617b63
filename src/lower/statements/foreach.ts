import { isMatch } from "../../analyze/stale-captures.ts";
import { contains } from "../../analyze/walk.ts";
import { isNamed, unwrap } from "../../ast/forms.ts";
import type { Foreach, Variable } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import { DISCARD } from "../destination.ts";
import { rangeEnds } from "../expressions/operators.ts";
import { formatsShowing, lendingToFormats } from "../formats.ts";
import type { Lowering } from "../lowering.ts";
import { aliases, areTemporaries } from "../places/aliases.ts";
import { ALIAS } from "../places/place.ts";
import { rebind } from "../places/refaliasing.ts";
import { container } from "../places/variables.ts";
import { declareAlias, declareVariable, inScope } from "../scope.ts";
import { Loop } from "./loops.ts";
import { blockInto } from "./statements.ts";

function sourceOf(l: Lowering, { list, variables, byReference }: Foreach): ir.Source {
  const only = variables.length === 1 && !byReference ? unwrap(list) : undefined;
  if (only?.kind === "Range") {
    const [first, last] = rangeEnds(l, only);
    return { kind: "range", first, last };
  }
  if (only && isNamed(only, "@")) return { kind: "array", array: container(l, only, "change") };
  return { kind: "items", items: aliases(l, [list], ALIAS) };
}

/** Whether the loop's variable can be an ordinary one, since no item has another name. */
function copiesItems(l: Lowering, { list, variables, byReference }: Foreach): boolean {
  const [{ binding }] = variables;
  if (!binding || variables.length > 1 || byReference || formatsShowing(l, binding).length > 0) return false;
  return !l.factsOf(binding).early && areTemporaries([list]);
}

/** Makes a variable stand for its item at the start of a pass. */
function bind(l: Lowering, node: Foreach, loop: ir.Foreach, variable: Variable, offset: number): ir.Statement[] {
  const { binding } = variable;
  const item = ir.method(ir.id(loop.name), "item", offset > 0 ? ir.literal(offset) : undefined);
  if (!binding) return node.byReference ? [ir.statement(rebind(l, variable, ir.op("valueIn", item)))] : [];
  if (copiesItems(l, node))
    return [
      ir.statement(
        ir.write({ kind: "Lexical", variable: declareVariable(l, binding) }, { kind: "Current", loop }, true),
      ),
    ];
  l.loopAliases.add(binding);
  if (node.byReference)
    declareAlias(
      l,
      binding,
      ir.op("retain", ir.op("aliasedBy", ir.op("valueIn", item), ir.literal(variable.sigil))),
      true,
    );
  else if (loop.takes > 0) declareAlias(l, binding, ir.op("loopCell", item), true);
  else declareAlias(l, binding, ir.member(ir.id(loop.name), "scalar"), false);
  return [];
}

export function foreach(l: Lowering, node: Foreach): ir.Statement[] {
  const { variables, byReference } = node;
  const [first] = variables;
  const source = sourceOf(l, node);
  const steps: ir.Expression[] = [];
  // The captures that the list leaves are those from before the loop.
  if (source.kind === "items" && contains(node.list, isMatch) && contains(node.body, isMatch))
    source.items = l.stable(source.items, steps);
  const loop: ir.Foreach = {
    kind: "Foreach",
    label: undefined,
    name: l.names.take("walk"),
    source,
    glob: first.binding || first.sigil !== "$" ? undefined : l.glob(first.name),
    takes: variables.length > 1 || byReference || copiesItems(l, node) ? variables.length : 0,
    labels: undefined,
    body: [],
  };
  const statements = inScope(l, () => {
    const jumps = new Loop(l, node, loop.name);
    const pass = (): ir.Statement[] => [
      ...variables.flatMap((variable, offset) => bind(l, node, loop, variable, offset)),
      ...lendingToFormats(l, first.binding, () =>
        jumps.pass(() => blockInto(l, node.body, DISCARD, true, true, !node.continuation)),
      ),
    ];
    loop.body = inScope(l, pass, true);
    return jumps.finish(loop);
  });
  l.names.release(loop.name);
  return [...steps.map((step) => ir.statement(step)), ...statements];
}
