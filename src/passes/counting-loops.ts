import * as ir from "../ir/index.ts";
import { type Rewriter, rewriteChildren, rewriteUnit } from "../ir/walk.ts";
import { type Intervals, intervalsOf } from "./intervals.ts";

// A loop that gives a lexical the numbers from a small integer on needs no `Walk`.

function counted(intervals: Intervals, loop: ir.Foreach): ir.Statement {
  const { source, name, labels } = loop;
  if (source.kind !== "range" || loop.takes !== 1 || !intervals.isSmallStart(source.first)) return loop;
  const entries: ir.ScopeEntry[] = [];
  const once = (value: ir.Expression, role: string): ir.Expression => {
    if (value.kind === "Literal") return value;
    entries.push(ir.save(name.replace("walk", role), value));
    return ir.id(name.replace("walk", role));
  };
  const first = once(source.first, "first");
  const last = once(intervals.of(source.last) ? source.last : ir.op("lastOfRange", source.last), "last");
  if (labels) entries.push(ir.save(name, ir.op("enterLoop", labels), ir.method(ir.id(name), "end")));
  loop.source = { kind: "count", first, last };
  loop.name = name.replace("walk", "count");
  return ir.scope(entries, [loop]);
}

export function countRanges(unit: ir.Unit): void {
  const intervals = intervalsOf(unit);
  const by: Rewriter = {
    expression(node) {
      rewriteChildren(node, by);
      return node;
    },
    statements(nodes) {
      for (const [index, node] of nodes.entries()) {
        rewriteChildren(node, by);
        if (node.kind === "Foreach") nodes[index] = counted(intervals, node);
      }
      return nodes;
    },
  };
  rewriteUnit(unit, by);
}
