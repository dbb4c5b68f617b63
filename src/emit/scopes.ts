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
  return entry.variable.counted ? [b.statement(e.call("releaseCell", b.id(entry.variable.name)))] : [];
}

/** As many as `releaseEach` takes. */
const RELEASED_AT_ONCE = 4;

function countedName(entry: ir.ScopeEntry): string | undefined {
  const isRelease = entry.kind === "Own" && (entry.variable.sigil !== "$" || isPlain(entry.variable));
  return isRelease && entry.variable.counted ? entry.variable.name : undefined;
}

/** Variables that follow each other are released in one call. */
function leavingAll(e: Emitter, entries: ir.ScopeEntry[]): b.JsStatement[] {
  const exit: b.JsStatement[] = [];
  const names: string[] = [];
  const flush = (): void => {
    const some = names.splice(0).map(b.id);
    if (some.length > 0) exit.push(b.statement(e.call(some.length > 1 ? "releaseEach" : "release", ...some)));
  };
  for (const entry of entries) {
    const name = countedName(entry);
    const others = name ? [] : leaving(e, entry);
    if (others.length > 0 || names.length === RELEASED_AT_ONCE) flush();
    if (name) names.push(name);
    exit.push(...others);
  }
  flush();
  return exit;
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
  const exit = leavingAll(e, entries.toReversed());
  const guarded = statements(e, body);
  const entry = e.laidOut([...b.declareAll(lets), ...entering], "minor");
  return [...entry, ...(exit.length > 0 ? [b.attempt(guarded, undefined, e.laidOut(exit, "minor"))] : guarded)];
}
