import type * as ir from "../ir/index.ts";
import * as b from "./builders.ts";
import type { Emitter } from "./emitter.ts";
import { effect, expression } from "./expressions.ts";
import { foreach } from "./foreach.ts";
import { introduce, scope } from "./scopes.ts";

function loop(e: Emitter, { label, test, step, testsLast, body }: ir.Loop): b.JsStatement {
  const [tested, update, inner] = [test && expression(e, test), step && effect(e, step), statements(e, body)];
  const made = testsLast && tested ? b.doWhile(inner, tested) : b.loop({ test: tested, update }, inner);
  return label ? b.labelled(label, made) : made;
}

function statement(e: Emitter, node: Exclude<ir.Statement, ir.Scope | ir.Evaluate>): b.JsStatement {
  switch (node.kind) {
    case "Declare":
      if (!node.value) return e.laidOut(b.declareAll(node.names), "minor")[0];
      return b.declare(node.constant ? "const" : "let", node.names[0], expression(e, node.value));
    case "Introduce":
      return introduce(e, node.variable);
    case "If":
      return b.when(expression(e, node.test), statements(e, node.consequent), statements(e, node.alternate));
    case "Loop":
      return loop(e, node);
    case "Foreach":
      return foreach(e, node);
    case "Labelled": {
      const block = b.block(statements(e, node.body));
      return node.label ? b.labelled(node.label, block) : block;
    }
    case "Jump":
      return b.jump(node.jump, node.label);
    case "Return":
      return b.returns(node.value && expression(e, node.value));
    case "Try":
      return b.attempt(
        statements(e, node.body),
        node.handler && statements(e, node.handler),
        node.finalizer && statements(e, node.finalizer),
      );
    case "Switch":
      return b.switchOn(
        expression(e, node.goal),
        node.cases.map(({ label, body }) => [b.literal(label), [b.block(statements(e, body))]]),
      );
  }
}

/** What starts a statement or a pass stands before it on its line. */
function evaluation(e: Emitter, { expression: node }: ir.Evaluate): b.JsStatement[] {
  const emitted = b.effects(effect(e, node));
  if (node.kind === "Line") e.withRemarks(emitted[0], e.remarksUpTo(node.start));
  const leads = node.kind === "Line" || (node.kind === "Operation" && node.name === "pollSignals");
  return leads ? e.laidOut(emitted, "lead") : emitted;
}

export function statements(e: Emitter, nodes: ir.Statement[]): b.JsStatement[] {
  const emitted: b.JsStatement[] = [];
  for (const node of nodes) {
    if (node.kind === "Evaluate") emitted.push(...evaluation(e, node));
    else if (node.kind !== "Scope") emitted.push(statement(e, node));
    // Scopes side by side may use the same names.
    else if (node === nodes[nodes.length - 1]) for (const part of scope(e, node)) emitted.push(part);
    else emitted.push(b.block(scope(e, node)));
  }
  return emitted;
}
