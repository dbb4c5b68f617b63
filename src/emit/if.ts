import { leavesVariableOutside } from "../analyze/scopes.ts";
import { isLiteral, unwrap } from "../ast/forms.ts";
import type { Block, Branch, Expression, If, Statement } from "../ast/index.ts";
import { needsScope } from "./blocks.ts";
import * as b from "./builders.ts";
import { condition } from "./conditions.ts";
import { type Destination, deliver } from "./destination.ts";
import type { Emitter } from "./emitter.ts";
import { scalar } from "./expression.ts";
import { unlessEntering } from "./goto.ts";
import { lift } from "./lifting.ts";
import { blockInto, statementsInto } from "./statements.ts";

/** To perl, a branch that is one statement and needs no scope is part of the `if`, whose temporaries last through it. */
function continuesStatement({ statements }: Block): boolean {
  return (
    statements.length === 1 && statements[0].kind === "ExpressionStatement" && !needsScope(statements[0].expression)
  );
}

function endsInCall(node: Statement | Expression | undefined): boolean {
  if (node?.kind === "ExpressionStatement") return endsInCall(unwrap(node.expression));
  return node?.kind === "Logical"
    ? endsInCall(unwrap(node.right))
    : node?.kind === "Call" || node?.kind === "MethodCall";
}

/** Messages give such a statement's own line, but `caller` gives that of the `if` for a call that ends it. */
function continueIf(e: Emitter, { line, pragmas, branches }: If, statement: Statement): void {
  e.continuing.add(statement);
  // Perl folds a constant test away, and the `if` with it.
  if (isLiteral(branches[0].test) || (branches[0].test.kind === "Call" && branches[0].test.constant)) return;
  if (statement.line === line || statement.pragmas.file !== pragmas.file || !endsInCall(statement)) return;
  const { name } = e.pragmas(statement.pragmas);
  const lines = e.callerLines.get(name) ?? {};
  lines[statement.line] = b.literal(line);
  e.callerLines.set(name, lines);
}

function branchInto(e: Emitter, block: Block, destination: Destination): b.JsStatement[] {
  if (!leavesVariableOutside(block)) return blockInto(e, block, destination);
  const { site } = e;
  const statements = statementsInto(e, block.statements, destination);
  e.site = site;
  return statements;
}

/** Without an `else`, the value of an `if` whose tests all fail is that of the last test. */
export function ifInto(e: Emitter, node: If, destination: Destination): b.JsStatement[] {
  const keepsTest = destination.want !== "void" && !node.otherwise;
  const last = keepsTest ? e.temporary() : undefined;
  const emitBranch = (
    branch: Branch,
    index: number,
  ): { before: b.JsStatement[]; test: b.JsExpression; body: b.JsStatement[] } => {
    const { temporaries } = e.function;
    const moved = index > 0 && branch.line !== node.line ? [e.at(branch, "resumeAt")] : [];
    const before = lift(e, branch.test, "scalar");
    const holds =
      last && index === node.branches.length - 1
        ? e.call("isTrue", b.assign(last, scalar(e, branch.test)))
        : condition(e, branch.test);
    e.computed.delete(branch.test);
    e.function.temporaries = temporaries;
    const test = b.sequence([...(before.length > 0 ? [] : moved), branch.negated ? b.not(holds) : holds]);
    if (continuesStatement(branch.body) && !isLiteral(branch.test)) continueIf(e, node, branch.body.statements[0]);
    return {
      before,
      test: unlessEntering(e, [node], [branch.body], test),
      body: branchInto(e, branch.body, destination),
    };
  };
  const branches = node.branches.map(emitBranch);
  const otherwise = node.otherwise
    ? blockInto(e, node.otherwise, destination)
    : last
      ? deliver(destination, e.held("keep", last))
      : [];
  return branches.reduceRight((rest, { before, test, body }) => [...before, b.when(test, body, rest)], otherwise);
}
