import { isHoisted } from "../analyze/index.ts";
import { contains } from "../analyze/walk.ts";
import type { Binding, Subroutine } from "../ast/index.ts";
import * as b from "./builders.ts";
import type { Emitter } from "./emitter.ts";
import { type Scope, variableName } from "./scope.ts";

// A format is defined once, but it shows the variables of the sub or loop around it as they are when it is written.

/** The outer lexicals of a format that are made anew each time that their scope is entered. */
function passingVariables(e: Emitter, format: Subroutine): Binding[] {
  const found = new Set<Binding>();
  for (const statement of format.body?.statements ?? []) {
    contains(statement, (node) => {
      const variable = node.kind === "Variable" && node.binding ? e.variable(node.binding) : undefined;
      if (variable?.early && !isHoisted(variable)) found.add(variable.binding);
      return false;
    });
  }
  return [...found];
}

/** What a format starts with for when it is written outside the scope of those variables. */
export function warnOfUnavailable(e: Emitter, format: Subroutine): b.JsStatement[] {
  return passingVariables(e, format).map(({ sigil, name }) =>
    b.statement(e.call("warnIf", b.literal("closure"), b.literal(`Variable "${sigil}${name}" is not available`))),
  );
}

/** Has the innermost scope that makes any of them give the format a body which closes over them. */
export function bindFormat(e: Emitter, format: Subroutine, emitBody: () => b.JsExpression): void {
  const variables = passingVariables(e, format);
  for (let scope: Scope | undefined = e.scope; scope; scope = scope.parent) {
    const { entries } = scope;
    if (!variables.some((variable) => entries.has(variable))) continue;
    scope.localizes();
    scope.setup.push(b.statement(e.call("bindFormat", e.glob(format.name), b.literal(format.line), emitBody())));
    return;
  }
}

/** In `my $name; for $name (...) { write }`, the format sees the loop's item. */
export function lendToFormats(e: Emitter, item: Binding, outer: Binding): b.JsStatement {
  e.scope.localizes();
  return b.statement(e.call("lendCell", b.id(variableName(e, item)), b.id(variableName(e, outer))));
}
