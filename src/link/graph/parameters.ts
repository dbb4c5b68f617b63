import { isArguments } from "../../analyze/arguments.ts";
import { contains, type Node } from "../../analyze/walk.ts";
import type { Expression, Statement, Subroutine } from "../../ast/index.ts";

export interface Parameter {
  name: string;
  /** Only a signature makes one required. */
  kind: "required" | "optional" | "rest";
  /** The rest is a hash. */
  pairs?: boolean;
}

const ANY_MORE: Parameter = { name: "args", kind: "rest" };

function isShift(node: Expression): boolean {
  if (node.kind === "Logical") return isShift(node.left);
  return node.kind === "Builtin" && node.name === "shift" && node.arguments.every(isArguments);
}

/** Whether the node may read `@_`, which includes handing it to another sub. */
function readsArguments(node: Node): boolean {
  if (node.kind === "Builtin" && /^(shift|pop)$/.test(node.name)) return node.arguments.length === 0;
  return isArguments(node) || (node.kind === "Call" && node.arguments === undefined) || node.kind === "Goto";
}

function parameterFor(node: Expression): Parameter {
  if (node.kind !== "Variable") return { name: "ignored", kind: "optional" };
  return {
    name: node.name.replace(/.*::/, ""),
    kind: node.sigil === "$" ? "optional" : "rest",
    pairs: node.sigil === "%",
  };
}

/** What `my $x = shift` or `my (...) = @_` declares. After the latter there are no more. */
function unpacked(statement: Statement): { parameters: Parameter[]; last: boolean } | undefined {
  if (statement.kind !== "ExpressionStatement" || statement.expression.kind !== "Assignment") return undefined;
  const { target, value } = statement.expression;
  if (target.kind !== "Declaration") return undefined;
  const parameters = (target.target.kind === "List" ? target.target.items : [target.target]).map(parameterFor);
  const takesList = target.target.kind === "List" || parameters[0].kind === "rest";
  if (takesList) return isArguments(value) ? { parameters, last: true } : undefined;
  return isShift(value) ? { parameters, last: false } : undefined;
}

/** The parameters of a sub, from its signature or from how it starts. */
export function parametersOf(sub: Subroutine | undefined): Parameter[] {
  if (sub?.signature) {
    return sub.signature.map(({ sigil, variable, optional }) => ({
      name: variable?.name ?? "ignored",
      kind: sigil !== "$" ? "rest" : optional ? "optional" : "required",
      pairs: sigil === "%",
    }));
  }
  if (!sub?.body) return [ANY_MORE];
  const parameters: Parameter[] = [];
  const statements = [...sub.body.statements];
  for (let step = statements[0] && unpacked(statements[0]); step; step = statements[0] && unpacked(statements[0])) {
    statements.shift();
    parameters.push(...step.parameters);
    if (step.last) break;
  }
  const rest = parameters.findIndex(({ kind }) => kind === "rest");
  if (rest >= 0) return parameters.slice(0, rest + 1);
  return statements.some((statement) => contains(statement, readsArguments)) ? [...parameters, ANY_MORE] : parameters;
}
