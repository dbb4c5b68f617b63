/** What a method of the `class` feature has that a sub has not: `$self`, the fields and `__CLASS__`. */
import type { Binding, Expression, Statement, Subroutine, Variable } from "../../ast/index.ts";
import { builtin, global, list } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { fail, warnOfLaterExperiment } from "../reports/diagnostics.ts";
import { errors, laterExperiments } from "../reports/messages.ts";

/** The class that the keyword stands in. */
export function enclosingClass(parser: Parser, keyword: string): Parser["classes"][number] {
  warnOfLaterExperiment(parser, laterExperiments.class(keyword));
  const open = parser.classes.findLast(({ name }) => name === parser.pragmas.package);
  return open ?? fail(parser, errors.outsideClass(keyword));
}

export function methodClass(parser: Parser): string {
  return enclosingClass(parser, "method").name;
}

function newBinding(parser: Parser, sigil: Binding["sigil"], name: string): Binding {
  return { number: parser.bindings++, sigil, name, declarator: "my" };
}

/** `my $self = shift`, unless the signature can take it. */
function takeInvocant(sub: Subroutine, self: Variable): void {
  const { start, line, pragmas, signature, body } = sub;
  const place = { start, line, pragmas };
  if (signature)
    return void signature.unshift({ sigil: "$", variable: self, optional: false, fallback: undefined, ...place });
  const statement = (expression: Expression): Statement => ({ kind: "ExpressionStatement", ...place, expression });
  const target: Expression = { kind: "Declaration", start, declarator: "my", target: self, attributes: [] };
  const value = builtin(start, "shift", [global(start, "@", "main::_")]);
  // The empty list is the result if no statement follows.
  const nothing = body?.statements.some(({ kind }) => kind === "ExpressionStatement") ? [] : [list(start, [], true)];
  body?.statements.unshift(...[{ kind: "Assignment", start, target, value } as const, ...nothing].map(statement));
}

/** Has `read` give the sub its body, as that of a method. A field's initializer does not see `$self`. */
export function insideMethod(parser: Parser, sub: Subroutine, home: string, read: () => void, seesSelf = true): void {
  const { scopes } = parser;
  const binding = newBinding(parser, "$", "self");
  const self: Variable = { kind: "Variable", start: sub.start, sigil: "$", name: "self", binding };
  scopes.sub.method = { class: home, self };
  const own = scopes
    .visibleFields()
    .filter(({ field }) => field?.class === home)
    .map(({ binding: { sigil, name }, field }) =>
      Object.assign(scopes.declare(newBinding(parser, sigil, name)), { field }),
    );
  if (seesSelf) scopes.declare(binding);
  scopes.introduce();
  parser.scoped(read);
  takeInvocant(sub, self);
  const fields = own.flatMap(({ binding, field, isUsed }) => (field && isUsed ? { binding, index: field.index } : []));
  sub.method = { class: home, fields };
}

/** `__CLASS__` */
export function parseClassToken(parser: Parser, start: number): Expression {
  warnOfLaterExperiment(parser, laterExperiments.class("__CLASS__"));
  const { self } = parser.scopes.sub.method ?? fail(parser, errors.classTokenOutsideMethod);
  parser.noteLine();
  parser.at += parser.match(/\s*\(\s*\)/y)?.[0].length ?? 0;
  return builtin(start, "ref", [{ ...self, start }]);
}
