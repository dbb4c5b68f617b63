import * as ir from "../../ir/index.ts";
import { type Destination, deliver } from "../destination.ts";
import type { Lowering } from "../lowering.ts";
import type { Scope } from "../scope.ts";
import type { JumpTarget } from "./jumps.ts";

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
  const isSwept = owner.holdsObjects && !owner.hasPassedTemporary;
  const loops = l.jumpTargets.flatMap(({ within, holding }) => (within === target && holding) || []);
  if (loops.length > 0 && destination.kind === "return") return sweptLater(l, isSwept ? swept : kept, loops);
  if (isSwept) return deliver(destination, swept);
  const mayBeEmpty = destination.want !== "scalar" && !isHeld && value.kind !== "Literal";
  if (!isNested && owner.holdsObjects && mayBeEmpty) return deliver(destination, ir.op("keepUnlessEmpty", value));
  if (!isNested || !(owner.holdsObjects || (owner.kept && !owner.keepsPassedTemporary)))
    return deliver(destination, kept);
  if (destination.kind !== "return" || blocks.every(({ entries }) => entries.size === 0))
    return deliver(destination, swept);
  return sweptLater(l, kept, []);
}

/** Goes to the second sweep, and tells it of the `loops` whose items it will meet. */
function sweptLater(l: Lowering, value: ir.Expression, loops: NonNullable<JumpTarget["holding"]>[]): ir.Statement[] {
  l.returnTarget.sweep ??= { label: l.names.take("returning"), result: l.names.take("result") };
  const { sweep } = l.returnTarget;
  const steps = [ir.assign(ir.id(sweep.result), value)];
  if (loops.length > 0) {
    sweep.walks ??= l.names.take("loopsLeft");
    sweep.sparesOthers ||= l.function.keepsPassedTemporary || loops.some((loop) => loop.hasPassedTemporary);
    steps.push(ir.assign(ir.id(sweep.walks), ir.array(loops.map(({ walk }) => ir.id(walk)))));
  }
  return [...steps.map(ir.statement), ir.jump("break", sweep.label)];
}

/** Adds the second sweep to a statement of the sub's own block, if a return from within it needs that. */
export function withSweep(l: Lowering, statements: ir.Statement[]): ir.Statement[] {
  const { returnTarget: target } = l;
  if (!target.sweep || l.scope.parent !== target.around) return statements;
  const { label, result, walks, sparesOthers } = target.sweep;
  const through = l.names.take("through");
  target.sweep = undefined;
  for (const name of [label, result, through, walks]) if (name) l.names.release(name);
  const operands = [ir.id(result), l.context(target.destination.want)];
  const swept = walks
    ? ir.op("returnedFromLoops", ...operands, ir.id(walks), ir.flag(sparesOthers === true))
    : ir.op("returned", ...operands);
  return [
    ir.labelled(through, [
      ...ir.declareAll(walks ? [result, walks] : [result]),
      ir.labelled(label, [...statements, ir.jump("break", through)]),
      ir.returns(swept),
    ]),
  ];
}
