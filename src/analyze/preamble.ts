import type { Block, Statement } from "../ast/index.ts";
import { flatten } from "./arity.ts";
import { acts } from "./effects.ts";
import type { Facts } from "./facts.ts";
import { contains, type Node } from "./walk.ts";

// A named sub may run before the `my` of a variable that it shares, and then finds it undefined. That cannot happen to
// the variables that a closed program sets before it does anything else.

const DECLARATIVE = /^(?:Use|Package|SubDefinition|EmptyStatement)$/;

function mayRunSub(node: Node): boolean {
  return acts(node) && !(node.kind === "Builtin" && node.name === "shift");
}

function onlyDeclares(statement: Statement): boolean {
  if (statement.kind !== "ExpressionStatement") return DECLARATIVE.test(statement.kind);
  const { expression } = statement;
  if (expression.kind !== "Assignment") return expression.kind === "Declaration";
  return (
    expression.target.kind === "Declaration" &&
    expression.target.declarator === "my" &&
    !contains(expression.value, mayRunSub)
  );
}

export function notePreamble(program: Block, facts: Facts): void {
  if (contains(program, ({ kind }) => kind === "PhaseBlock")) return;
  for (const statement of program.statements) {
    if (!onlyDeclares(statement)) return;
    const node = statement.kind === "ExpressionStatement" ? statement.expression : undefined;
    if (node?.kind !== "Assignment" || node.target.kind !== "Declaration") continue;
    for (const item of flatten([node.target.target])) {
      const variable = item.kind === "Variable" && item.binding && facts.variables.get(item.binding);
      if (variable) variable.setInTime = true;
    }
  }
}
