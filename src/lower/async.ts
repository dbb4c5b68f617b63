// The body of an `async sub` is a generator, and so is each block in it that has an `await`.

import * as ir from "../ir/index.ts";
import { contains, type Node, type Rewriter, rewriteChildren } from "../ir/walk.ts";
import type { Lowering } from "./lowering.ts";

const LOCALIZERS = new Set<ir.RuntimeName>([
  "assignLocalGlob",
  "deleteLocal",
  "localArray",
  "localCell",
  "localElement",
  "localGlob",
  "localHash",
  "localScalar",
]);

function generator(parameters: string[], body: ir.Statement[]): ir.Block {
  return { kind: "Block", parameters, body, suspends: true };
}

/** One of an inner async sub has its `Yield` already. */
function isAwait(node: Node): boolean {
  return node.kind === "Operation" && node.name === "awaited" && node.operands[1].kind !== "Yield";
}

class Suspender implements Rewriter {
  private awaits = 0;

  constructor(private readonly l: Lowering) {}

  statements(nodes: ir.Statement[]): ir.Statement[] {
    return nodes.map((node) => {
      const isBinding = node.kind === "Foreach" && node.glob !== undefined;
      if (isBinding && node.body.some((inner) => contains(inner, isAwait))) return ir.statement(this.refusal());
      rewriteChildren(node, this);
      return node;
    });
  }

  expression(node: ir.Expression): ir.Expression {
    if (node.kind === "Sub") return node;
    const { awaits } = this;
    rewriteChildren(node, this);
    if (node.kind === "Block") return this.awaits > awaits ? generator(node.parameters, node.body) : node;
    if (node.kind !== "Operation") return node;
    if (isAwait(node)) return this.suspension(node);
    const block = node.operands.find((operand): operand is ir.Block => operand.kind === "Block" && !!operand.suspends);
    if (block) return this.callOf(block, node.name);
    return LOCALIZERS.has(node.name) ? ir.op("whileRunning", ir.runtime(node.name), ...node.operands) : node;
  }

  private refusal(): ir.Expression {
    return this.l.fail("await is not allowed inside this block");
  }

  private suspension(node: ir.Operation): ir.Expression {
    const [context, operand] = node.operands as ir.Expression[];
    this.awaits++;
    return { ...node, operands: [context, { kind: "Yield", operand }] };
  }

  /** The runtime cannot wait within a block that it calls, so the sub does what `caller` would have done. */
  private callOf(block: ir.Block, caller: ir.RuntimeName): ir.Expression {
    if (caller !== "nested" && caller !== "swept") return this.refusal();
    const result = caller === "swept" ? ir.op("sweep", ir.invoke(block)) : ir.invoke(block);
    return ir.invoke(generator([], [ir.scope([ir.nesting("outerBlock")], [ir.returns(result)])]));
  }
}

export function asyncBody(l: Lowering, body: ir.Statement[]): ir.Statement[] {
  const steps = generator(["args", "context"], new Suspender(l).statements(body));
  return [ir.returns(ir.op("startAsync", ir.ARGUMENTS, steps))];
}
