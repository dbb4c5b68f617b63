import { leavesObjects } from "../../analyze/effects.ts";
import { isScopeless } from "../../analyze/scopes.ts";
import { forEachChild, type Node } from "../../analyze/walk.ts";
import type { Block, Statement } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import { type Destination, DISCARD, deliver } from "../destination.ts";
import { cleanup, tryInto } from "../expressions/blocks.ts";
import { emptyList } from "../expressions/expression.ts";
import { bindFormat } from "../formats.ts";
import type { Lowering } from "../lowering.ts";
import { declare } from "../places/declarations.ts";
import { inScope } from "../scope.ts";
import { lexicalSub } from "../subs.ts";
import { foreach } from "./foreach.ts";
import { given, when } from "./given.ts";
import { withGotoLabels } from "./goto.ts";
import { ifInto } from "./if.ts";
import { expressionInto } from "./lifting.ts";
import { bareBlock, modifierLoop, whileInto } from "./loops.ts";
import { withSweep } from "./results.ts";

/** Statements that do their work when they are compiled, or when their scope is entered. */
export function isDeclarative({ kind }: Statement): boolean {
  return ["SubDefinition", "PhaseBlock", "Use", "Package", "Format", "Class", "EmptyStatement", "LexicalSub"].includes(
    kind,
  );
}

function visit(l: Lowering, node: Statement, destination: Destination): ir.Statement[] {
  const valueless = (statements: ir.Statement[]): ir.Statement[] => [
    ...statements,
    ...deliver(destination, emptyList(l, destination.want)),
  ];
  switch (node.kind) {
    case "ExpressionStatement":
      return expressionInto(l, node.expression, destination);
    case "If":
      return ifInto(l, node, destination);
    case "While":
      return whileInto(l, node, destination);
    case "ModifierLoop":
      return valueless(modifierLoop(l, node));
    case "Foreach":
      return [...foreach(l, node), ...deliver(destination, ir.literal(false))];
    case "BareBlock":
      return bareBlock(l, node, destination);
    case "Try":
      return inScope(l, () => tryInto(l, node, destination));
    case "Given":
      return given(l, node, destination);
    case "When":
      return when(l, node, destination);
    default:
      return valueless([]);
  }
}

/** Each run of the expression before a modifier has its own variables, and the statements after it see yet others. */
function declareAgain(l: Lowering, node: Node): void {
  if (node.kind === "Declaration") declare(l, node);
  else if (node.kind !== "Subroutine" && !(node.kind === "Block" && !node.modified))
    forEachChild(node, (child) => declareAgain(l, child));
}

function statementInto(l: Lowering, node: Statement, destination: Destination): ir.Statement[] {
  if (node.kind === "LexicalSub") lexicalSub(l, node);
  if (node.kind === "Format") bindFormat(l, node.sub);
  if (isDeclarative(node)) return [];
  const { temporaries, holdsObjects, hasPassedTemporary } = l.function;
  const continues = l.continuing.has(node);
  const start = l.at(node, continues ? "resumeAt" : "at");
  l.function.holdsObjects &&= continues;
  l.function.hasPassedTemporary &&= continues;
  // A branch without a scope of its own leaves a sweep that an earlier branch needs to the statement around both.
  const isSweeping = l.returnTarget.sweep !== undefined;
  const visited = visit(l, node, destination);
  const own = isSweeping ? visited : withSweep(l, visited);
  const statements = [...l.scope.placeMark(l), ...own];
  if (node.kind === "ModifierLoop" || ((node.kind === "Foreach" || node.kind === "When") && node.body.modified))
    declareAgain(l, node.body);
  Object.assign(l.function, { temporaries, holdsObjects, hasPassedTemporary });
  l.site = node;
  return statements.length > 0 ? [ir.statement(start), ...statements] : statements;
}

/** The statements of a block, within its scope. The last one gives the value. */
export function statementsInto(l: Lowering, nodes: Statement[], destination: Destination): ir.Statement[] {
  const deferred = nodes.findIndex(({ kind }) => kind === "Defer");
  const defer = nodes[deferred];
  if (defer?.kind === "Defer") {
    // What is declared or localized after it is undone before it runs.
    const rest = (): ir.Statement[] =>
      inScope(l, () => statementsInto(l, nodes.slice(deferred + 1), destination), true);
    return withGotoLabels(l, nodes.slice(0, deferred + 1), (node) => {
      if (node !== defer) return statementInto(l, node, DISCARD);
      const finalizer = cleanup(l, defer.body, "defer");
      return [ir.attempt(rest(), undefined, finalizer)];
    });
  }
  // A label before nothing is a statement too, without a value.
  const final = nodes.findLast((node) => !isDeclarative(node) || node.kind === "EmptyStatement");
  const last =
    final?.kind === "EmptyStatement" && final.labels ? undefined : nodes.findLast((node) => !isDeclarative(node));
  const statements = withGotoLabels(l, nodes, (node) => statementInto(l, node, node === last ? destination : DISCARD));
  return last ? statements : [...statements, ...deliver(destination, emptyList(l, destination.want))];
}

/** Lowers the statements of a block so that the temporaries of the statement around it last through them. */
export function keepingTemporaries(l: Lowering, { statements }: Block, lower: () => ir.Statement[]): ir.Statement[] {
  const owner = l.function;
  if (!owner.holdsObjects || statements.every((node) => l.continuing.has(node))) return lower();
  const { kept, keepsPassedTemporary } = owner;
  owner.keepsPassedTemporary ||= owner.hasPassedTemporary;
  owner.kept = l.temporary();
  const lowered = [ir.statement(ir.assign(owner.kept, ir.op("temporaryCount"))), ...lower()];
  Object.assign(owner, { kept, keepsPassedTemporary });
  return lowered;
}

/**
 * `endsPass` is false for a loop's body that a step or a `continue` block follows. Only one that `sharesCaptures` leaves
 * them to the next pass.
 */
export function blockInto(
  l: Lowering,
  block: Block,
  destination: Destination,
  isLoopBody = false,
  endsPass = isLoopBody,
  sharesCaptures = endsPass,
): ir.Statement[] {
  const { site } = l;
  const lower = (): ir.Statement[] => {
    l.scope.isBare = !isLoopBody && isScopeless(block);
    const body = statementsInto(l, block.statements, destination);
    // A pass of a loop lets go of its last temporaries before its variables.
    const sweeps = endsPass && !l.scope.end && leavesObjects(block.statements.at(-1));
    return sweeps ? [...body, ir.statement(ir.op("freeTemporaries", l.function.kept))] : body;
  };
  const statements = isLoopBody
    ? inScope(l, lower, sharesCaptures)
    : keepingTemporaries(l, block, () => inScope(l, lower));
  l.site = site;
  return statements;
}
