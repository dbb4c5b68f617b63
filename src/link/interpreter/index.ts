// Runs emitted JavaScript where the host makes no code from strings. Each node of the tree becomes a closure, once.

import type * as ES from "estree";
import { Scope } from "./scope.ts";
import { functionMaker } from "./statements.ts";

/** What `new Function` would make of these statements, printed. */
export function interpret(parameters: string[], body: ES.Statement[]): unknown {
  const params = parameters.map((name): ES.Pattern => ({ type: "Identifier", name }));
  const node: ES.Function = { type: "FunctionExpression", params, body: { type: "BlockStatement", body } };
  return functionMaker(node, new Scope(undefined, true))([]);
}
