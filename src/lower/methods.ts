import type { Method } from "../ast/index.ts";
import * as ir from "../ir/index.ts";
import type { Lowering } from "./lowering.ts";
import { argumentAt } from "./places/list-assignment.ts";
import { declareAlias } from "./scope.ts";

// What a method of the `class` feature does before a sub would.

function classOf(l: Lowering, method: Method): ir.Expression {
  return l.constant(`class ${method.class}`, "homeClass", () => ir.op("classNamed", ir.literal(method.class)));
}

export function invocantCheck(l: Lowering, method: Method, name: string | undefined): ir.Statement {
  return ir.statement(ir.op("checkInvocant", classOf(l, method), argumentAt(0), ir.literal(name)));
}

/** Makes the method's names for fields stand for those of its invocant. */
export function bindFields(l: Lowering, method: Method): void {
  for (const { binding, index } of method.fields)
    declareAlias(l, binding, ir.op("holdField", classOf(l, method), argumentAt(0), ir.literal(index)), true);
}
