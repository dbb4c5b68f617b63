import * as ir from "../../ir/index.ts";
import { type Destination, deliver } from "../destination.ts";
import type { Lowering } from "../lowering.ts";
import type { Scope } from "../scope.ts";

// Perl frees the temporaries of the statement that returns, before the sub's variables. From within a block it does so twice:
// there, and once the blocks are left. A temporary that has been passed to a sub survives one such sweep.

/** The blocks between here and the sub's own. */
function blocksLeft({ scope, returnTarget }: Lowering): Scope[] {
  const blocks: Scope[] = [];
  for (let inner = scope; inner.parent && inner.parent !== returnTarget.around; inner = inner.parent)
    blocks.push(inner);
  return blocks;
}

/** Delivers a value so that it outlasts the scopes that it leaves. One that `isHeld` is a temporary already. */
export function deliverKept(
  l: Lowering,
  destination: Destination,
  value: ir.Expression,
  isHeld = false,
): ir.Statement[] {
  const { function: owner, returnTarget: target } = l;
  if (destination.want === "void") return deliver(destination, value);
  const kept = isHeld || value.kind === "Literal" ? value : ir.op("keep", value);
  if (destination !== target.destination) return deliver(destination, kept);
  const blocks = blocksLeft(l);
  const isNested = blocks.some(({ isBare }) => !isBare);
  const swept = ir.op("returned", value, l.context(destination.want));
  if (owner.holdsObjects && !owner.hasPassedTemporary) return deliver(destination, swept);
  if (!isNested || !(owner.holdsObjects || (owner.kept && !owner.keepsPassedTemporary)))
    return deliver(destination, kept);
  if (destination.kind !== "return" || blocks.every(({ entries }) => entries.size === 0))
    return deliver(destination, swept);
  target.sweep ??= { label: l.names.take("returning"), result: l.names.take("result") };
  return [ir.statement(ir.assign(ir.id(target.sweep.result), kept)), ir.jump("break", target.sweep.label)];
}

/** Adds the second sweep to a statement of the sub's own block, if a return from within it needs that. */
export function withSweep(l: Lowering, statements: ir.Statement[]): ir.Statement[] {
  const { returnTarget: target } = l;
  if (!target.sweep || l.scope.parent !== target.around) return statements;
  const { label, result } = target.sweep;
  const through = l.names.take("through");
  target.sweep = undefined;
  for (const name of [label, result, through]) l.names.release(name);
  return [
    ir.labelled(through, [
      ir.declare("let", result),
      ir.labelled(label, [...statements, ir.jump("break", through)]),
      ir.returns(ir.op("returned", ir.id(result), l.context(target.destination.want))),
    ]),
  ];
}
