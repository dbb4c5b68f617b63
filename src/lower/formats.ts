import { isHoisted } from "../analyze/facts.ts";
import { contains } from "../analyze/walk.ts";
import type { Binding, Subroutine } from "../ast/index.ts";
import * as ir from "../ir/index.ts";
import type { Lowering } from "./lowering.ts";
import { type Scope, variableOf } from "./scope.ts";
import { subFunction } from "./subs.ts";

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

/** Gives a format, until the scope ends, a body that closes over the variables as they are here. */
function rebinding(l: Lowering, format: Subroutine): ir.Statement {
  const body = subFunction(l, { ...format, isFormat: false });
  return ir.statement(ir.op("bindFormat", l.glob(format.name), ir.literal(format.line), body));
}

/** Has the innermost scope that makes any of them give the format a body which closes over them. */
export function bindFormat(l: Lowering, format: Subroutine): void {
  const variables = passingVariables(l, format);
  for (let scope: Scope | undefined = l.scope; scope; scope = scope.parent) {
    const { entries } = scope;
    if (!variables.some((variable) => entries.has(variable))) continue;
    scope.localizes();
    scope.setup.push(rebinding(l, format));
    return;
  }
}

/** The formats that show the variable which a `foreach` without `my` borrows. */
export function formatsShowing(l: Lowering, { borrows }: Binding): Subroutine[] {
  const shows = ({ body }: Subroutine): boolean =>
    body !== undefined && contains(body, (node) => node.kind === "Variable" && node.binding === borrows);
  return borrows ? (l.facts.formats.get(l.sub) ?? []).filter(shows) : [];
}

/** In `my $name; for $name (...) { write }`, formats see the loop's item, though subs do not. */
export function lendingToFormats(l: Lowering, item: Binding | undefined, lower: () => ir.Statement[]): ir.Statement[] {
  const formats = item ? formatsShowing(l, item) : [];
  if (!item?.borrows || formats.length === 0) return lower();
  const outer = variableOf(l, item.borrows);
  l.variables.set(item.borrows, variableOf(l, item));
  l.scope.localizes();
  const statements = [...formats.map((format) => rebinding(l, format)), ...lower()];
  l.variables.set(item.borrows, outer);
  return statements;
}
