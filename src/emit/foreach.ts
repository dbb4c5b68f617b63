import type * as ir from "../ir/index.ts";
import * as b from "./builders.ts";
import type { Emitter } from "./emitter.ts";
import { expression } from "./expressions.ts";
import { statements } from "./statements.ts";

const NEXT = { range: "nextInRange", array: "nextElement", items: "nextItem" };

function labelled(label: string | undefined, loop: b.JsStatement): b.JsStatement {
  return label ? b.labelled(label, loop) : loop;
}

function walkOf(e: Emitter, { source, glob, labels }: ir.Foreach): b.JsExpression {
  const rest = [glob && expression(e, glob), labels && expression(e, labels)];
  if (source.kind === "array") return e.call("overArray", expression(e, source.array), ...rest);
  if (source.kind === "items") return e.call("overItems", expression(e, source.items), ...rest);
  return e.call("overRange", expression(e, source.first), expression(e, source.last), ...rest);
}

export function foreach(e: Emitter, node: ir.Foreach): b.JsStatement {
  const { name, source, takes, label, body } = node;
  if (source.kind === "count") {
    const head = {
      init: b.declare("let", name, expression(e, source.first)),
      test: b.binary(b.id(name), "<=", expression(e, source.last)),
      update: b.assign(b.id(name), b.literal(1), "+="),
    };
    return labelled(label, b.loop(head, statements(e, body)));
  }
  const walk = b.declare("const", name, walkOf(e, node));
  const test =
    takes === 0
      ? b.method(b.id(name), NEXT[source.kind])
      : b.method(b.id(name), "step", takes > 1 ? b.literal(takes) : undefined);
  const loop = labelled(label, b.loop({ test }, statements(e, body)));
  const end = e.laidOut([b.statement(b.method(b.id(name), "end"))], "minor");
  return b.block([...e.laidOut([walk], "minor"), b.attempt([loop], undefined, end)]);
}
