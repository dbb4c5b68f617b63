import { isHoisted } from "../analyze/facts.ts";
import { contains } from "../analyze/walk.ts";
import type { Binding, Subroutine } from "../ast/index.ts";
import * as ir from "../ir/index.ts";
import type { Lowering } from "./lowering.ts";
import { type Scope, variableOf } from "./scope.ts";

// A format is defined once, but it shows the variables of the sub or loop around it as they are when it is written.

/** The outer lexicals of a format that are made anew each time that their scope is entered. */
function passingVariables(l: Lowering, format: Subroutine): Binding[] {
  const found = new Set<Binding>();
  for (const statement of format.body?.statements ?? []) {
    contains(statement, (node) => {
      const variable = node.kind === "Variable" && node.binding ? l.factsOf(node.binding) : undefined;
      if (variable?.early && !isHoisted(variable)) found.add(variable.binding);
      return false;
    });
  }
  return [...found];
}

/** What a format starts with for when it is written outside the scope of those variables. */
export function warnOfUnavailable(l: Lowering, format: Subroutine): ir.Statement[] {
  return passingVariables(l, format).map(({ sigil, name }) =>
    ir.statement(ir.op("warnIf", ir.literal("closure"), ir.literal(`Variable "${sigil}${name}" is not available`))),
  );
}

/** Has the innermost scope that makes any of them give the format a body which closes over them. */
export function bindFormat(l: Lowering, format: Subroutine, lowerBody: () => ir.Expression): void {
  const variables = passingVariables(l, format);
  for (let scope: Scope | undefined = l.scope; scope; scope = scope.parent) {
    const { entries } = scope;
    if (!variables.some((variable) => entries.has(variable))) continue;
    scope.localizes();
    scope.setup.push(ir.statement(ir.op("bindFormat", l.glob(format.name), ir.literal(format.line), lowerBody())));
    return;
  }
}

/** In `my $name; for $name (...) { write }`, the format sees the loop's item. */
export function lendToFormats(l: Lowering, item: Binding, outer: Binding): ir.Statement {
  l.scope.localizes();
  return ir.statement(ir.op("lendCell", ir.lexical(variableOf(l, item)), ir.lexical(variableOf(l, outer))));
}
