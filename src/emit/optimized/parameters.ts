import type { Binding } from "../../ast/index.ts";
import * as b from "../builders.ts";
import type { Emitter } from "../emitter.ts";
import { declareVariable, inScope, variableName } from "../scope.ts";

/** The block of `map`, `grep` or `sort` as a function of its `$_`, or its `$a` and `$b`. One that is only read is not counted. */
export function functionOf(e: Emitter, bindings: Binding[], emit: () => b.JsStatement[]): b.JsExpression {
  const isBorrowed = (binding: Binding): boolean =>
    !e.variable(binding).boxed && !(e.facts.counting && e.variable(binding).written);
  const names = bindings.map((binding) => (isBorrowed(binding) ? variableName(e, binding) : e.names.take("item")));
  const declare = (binding: Binding, name: string): void =>
    declareVariable(e, binding, e.call(e.variable(binding).boxed ? "loopCell" : "retain", b.id(name)));
  const body = e.inFunction(() =>
    inScope(
      e,
      () => {
        for (const [index, binding] of bindings.entries()) if (!isBorrowed(binding)) declare(binding, names[index]);
        return emit();
      },
      true,
    ),
  );
  for (const name of names) e.names.release(name);
  for (const binding of bindings) e.variableNames.delete(binding);
  return b.arrow(names, body);
}
