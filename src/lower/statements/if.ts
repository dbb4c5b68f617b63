import { leavesVariableOutside } from "../../analyze/scopes.ts";
import { isFolded } from "../../ast/folding.ts";
import { isLiteral, unwrap } from "../../ast/forms.ts";
import type { Block, Branch, Expression, If, Located, Statement } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import { type Destination, deliver } from "../destination.ts";
import { needsScope } from "../expressions/blocks.ts";
import { condition } from "../expressions/conditions.ts";
import { scalar } from "../expressions/expression.ts";
import type { Lowering } from "../lowering.ts";
import { unlessEntering } from "./goto.ts";
import { lift } from "./lifting.ts";
import { blockInto, keepingTemporaries, statementsInto } from "./statements.ts";

/** To perl, a branch that is one statement and needs no scope is part of the `if`, whose temporaries last through it. */
export function continuesStatement({ statements }: Block): boolean {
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

/** Has `caller` give another line for the calls on a line. */
function reportAs(l: Lowering, site: Located, line: number): void {
  const { name } = l.pragmas(site.pragmas);
  l.callerLines.set(name, { ...l.callerLines.get(name), [site.line]: ir.literal(line) });
}

/** Messages give the line of an `elsif`, but `caller` gives that of the `if` for a call that is its whole test. */
function continueElsif(l: Lowering, node: If, branch: Branch): void {
  const isAlone = branch.body.statements.every(({ line }) => line !== branch.line);
  if (isAlone && branch.pragmas.file === node.pragmas.file && endsInCall(unwrap(branch.test)))
    reportAs(l, branch, node.line);
}

/** Messages give such a statement's own line, but `caller` gives that of the `if` for a call that ends it. */
function continueIf(l: Lowering, { line, pragmas, branches }: If, statement: Statement, isVoid: boolean): void {
  l.continuing.add(statement);
  // Perl folds a constant test away, and the `if` with it.
  if (isFolded(branches[0].test)) return;
  if (statement.line === line || statement.pragmas.file !== pragmas.file || !endsInCall(statement)) return;
  // The calls within that one have their own line, and are told from it by their context.
  reportAs(l, statement, isVoid ? -line : line);
}

function branchInto(l: Lowering, block: Block, destination: Destination): ir.Statement[] {
  if (!leavesVariableOutside(block)) return blockInto(l, block, destination);
  const { site } = l;
  const statements = keepingTemporaries(l, block, () => statementsInto(l, block.statements, destination));
  l.site = site;
  return statements;
}

/** Without an `else`, the value of an `if` whose tests all fail is that of the last test. */
export function ifInto(l: Lowering, node: If, destination: Destination): ir.Statement[] {
  const keepsTest = destination.want !== "void" && !node.otherwise;
  const last = keepsTest ? l.temporary() : undefined;
  const lowerBranch = (
    branch: Branch,
    index: number,
  ): { before: ir.Statement[]; test: ir.Expression; body: ir.Statement[] } => {
    const { temporaries } = l.function;
    const moved = index > 0 && branch.line !== node.line ? [l.at(branch, "resumeAt")] : [];
    if (moved.length > 0) continueElsif(l, node, branch);
    const before = lift(l, branch.test, "scalar");
    const holds =
      last && index === node.branches.length - 1
        ? ir.op("isTrue", ir.assign(last, scalar(l, branch.test)))
        : condition(l, branch.test);
    l.computed.delete(branch.test);
    l.function.temporaries = temporaries;
    const test = ir.sequence([...(before.length > 0 ? [] : moved), branch.negated ? ir.not(holds) : holds]);
    if (continuesStatement(branch.body) && !isLiteral(branch.test))
      continueIf(l, node, branch.body.statements[0], destination.want === "void");
    return {
      before,
      test: unlessEntering(l, [node], [branch.body], test),
      body: branchInto(l, branch.body, destination),
    };
  };
  const branches = node.branches.map(lowerBranch);
  const otherwise = node.otherwise
    ? blockInto(l, node.otherwise, destination)
    : last
      ? deliver(destination, ir.op("keep", last))
      : [];
  return branches.reduceRight((rest, { before, test, body }) => [...before, ir.when(test, body, rest)], otherwise);
}
