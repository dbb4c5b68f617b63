import type * as ir from "../ir/index.ts";
import * as b from "./builders.ts";
import type { Emitter } from "./emitter.ts";
import { expression } from "./expressions.ts";
import { statements } from "./statements.ts";

function isPlain({ sigil, storage }: ir.Variable): boolean {
  return sigil === "$" && storage !== "cell";
}

export function introduce(e: Emitter, variable: ir.Variable): b.JsStatement {
  const { name, sigil } = variable;
  if (isPlain(variable)) return b.declare("let", name);
  return b.declare("const", name, e.call(sigil === "$" ? "scalar" : sigil === "@" ? "array" : "hash"));
}

function takeParameter(e: Emitter, variable: ir.Variable, parameter: "copy" | "itself"): b.JsStatement {
  const given = b.id(variable.name);
  const taken =
    parameter === "itself"
      ? e.call(isPlain(variable) ? "retain" : "loopCell", given)
      : isPlain(variable)
        ? e.call("copyOf", given)
        : e.call("scalar", e.call("valueIn", given));
  return b.statement(b.assign(given, taken));
}

function leaving(e: Emitter, entry: ir.ScopeEntry): b.JsStatement[] {
  if (entry.kind === "Save") return entry.leave ? [b.statement(expression(e, entry.leave))] : [];
  const { variable } = entry;
  const isCell = variable.sigil === "$" && !isPlain(variable);
  return variable.counted ? [b.statement(e.call(isCell ? "releaseCell" : "release", b.id(variable.name)))] : [];
}

export function scope(e: Emitter, { entries, body }: ir.Scope): b.JsStatement[] {
  const lets: string[] = [];
  const entering: b.JsStatement[] = [];
  for (const entry of entries) {
    if (entry.kind === "Save")
      entering.push(b.declare(entry.constant ? "const" : "let", entry.name, expression(e, entry.enter)));
    else if (entry.parameter) entering.push(takeParameter(e, entry.variable, entry.parameter));
    else if (isPlain(entry.variable)) lets.push(entry.variable.name);
    else entering.push(introduce(e, entry.variable));
  }
  const exit = entries.flatMap((entry) => leaving(e, entry)).reverse();
  const guarded = statements(e, body);
  const entry = e.laidOut([...b.declareAll(lets), ...entering], "minor");
  return [...entry, ...(exit.length > 0 ? [b.attempt(guarded, undefined, e.laidOut(exit, "minor"))] : guarded)];
}
