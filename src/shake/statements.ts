// Which statements may run. Each function here tells whether control may go on past its statement.

import type {
  AnyNode,
  ForInStatement,
  ForOfStatement,
  SwitchStatement,
  TryStatement,
  VariableDeclaration,
} from "acorn";
import { mayBeFalse, mayBeTrue, UNDEFINED, union, type Value } from "./atoms.ts";
import { defineClass } from "./classes.ts";
import { test } from "./conditions.ts";
import { evaluate } from "./expressions.ts";
import { type Frame, joined, type Known } from "./frame.ts";
import { iterate, listKeys } from "./members.ts";
import { equality } from "./operators.ts";
import { bindPattern, readVariable } from "./patterns.ts";
import { targetsOf } from "./scopes.ts";
import { Unfollowable } from "./solver.ts";

export function executeAll(frame: Frame, statements: AnyNode[]): boolean {
  return statements.every((statement) => execute(frame, statement));
}

/** Gives what is known after it, if it is reached and ends. */
function executeGiven(
  frame: Frame,
  known: Known | undefined,
  statement: AnyNode | null | undefined,
): Known | undefined {
  if (!known || !statement) return known;
  return frame.perhaps(() => (execute(frame, statement) ? frame.known : undefined), known);
}

/** Runs what a `break` with this label leaves, and tells whether one may. */
function mayBreak(frame: Frame, label: string, run: () => void): boolean {
  const { breaks } = frame;
  const wasBroken = breaks.delete(label);
  frame.perhaps(run);
  const isBroken = breaks.delete(label);
  if (wasBroken) breaks.add(label);
  return isBroken;
}

function declare(frame: Frame, { declarations }: VariableDeclaration): boolean {
  return declarations.every(({ id, init }) => {
    const value = init ? evaluate(frame, init) : UNDEFINED;
    if (value.length > 0) bindPattern(frame, id, value, true);
    return value.length > 0;
  });
}

function loop(frame: Frame, condition: AnyNode | null | undefined, body: AnyNode, update?: AnyNode | null): boolean {
  const { ifTrue, ifFalse } = condition ? test(frame, condition) : { ifTrue: frame.known, ifFalse: undefined };
  const isBroken = mayBreak(frame, "", () => executeGiven(frame, ifTrue, body));
  if (ifTrue && update) evaluate(frame, update);
  return isBroken || ifFalse !== undefined;
}

function loopOver(frame: Frame, node: ForInStatement | ForOfStatement): boolean {
  const { heap } = frame.flow;
  const source = evaluate(frame, node.right);
  let items: Value = node.type === "ForInStatement" ? listKeys(frame, source) : iterate(frame, source, node);
  if ("await" in node && node.await) {
    heap.escape(source);
    items = heap.unknown();
  }
  const { left } = node;
  if (items.length > 0)
    mayBreak(frame, "", () => {
      if (left.type === "VariableDeclaration") bindPattern(frame, left.declarations[0].id, items, true);
      else bindPattern(frame, left, items, false);
      execute(frame, node.body);
    });
  return source.length > 0;
}

function select(frame: Frame, { discriminant, cases }: SwitchStatement): boolean {
  const value = evaluate(frame, discriminant);
  if (value.length === 0) return false;
  const matches = cases.map(({ test }) => test && equality(frame, value, evaluate(frame, test)));
  const mayMiss = matches.every((match) => !match || match.some(mayBeFalse));
  const { known } = frame;
  let fallsThrough = false;
  const isBroken = mayBreak(frame, "", () => {
    for (const [index, one] of cases.entries()) {
      if (!fallsThrough && !(matches[index]?.some(mayBeTrue) ?? mayMiss)) continue;
      frame.known = known;
      fallsThrough = executeAll(frame, one.consequent);
    }
  });
  return isBroken || fallsThrough || (mayMiss && matches.every(Boolean));
}

function attempt(frame: Frame, { block, handler, finalizer }: TryStatement): boolean {
  const { flow, known } = frame;
  let ends = executeGiven(frame, known, block) !== undefined;
  if (handler) {
    if (handler.param) bindPattern(frame, handler.param, flow.heap.unknown(), true);
    ends = executeGiven(frame, frame.known, handler.body) !== undefined || ends;
    frame.known = known;
  }
  return executeGiven(frame, known, finalizer) !== undefined && ends;
}

function exportAll(frame: Frame, node: AnyNode & { type: "ExportNamedDeclaration" }): boolean {
  if (node.declaration) throw new Unfollowable("This form of export");
  if (!node.source) for (const { local } of node.specifiers) frame.flow.heap.escape(readVariable(frame, local));
  return true;
}

export function execute(frame: Frame, node: AnyNode): boolean {
  const { flow } = frame;
  flow.reach(node);
  switch (node.type) {
    case "ExpressionStatement":
      return evaluate(frame, node.expression).length > 0;
    case "VariableDeclaration":
      return declare(frame, node);
    case "BlockStatement":
      return executeAll(frame, node.body);
    case "IfStatement": {
      const { ifTrue, ifFalse } = test(frame, node.test);
      const after = joined(
        frame.known,
        executeGiven(frame, ifTrue, node.consequent),
        executeGiven(frame, ifFalse, node.alternate),
      );
      frame.known = after ?? frame.known;
      return after !== undefined;
    }
    case "ReturnStatement":
      frame.result = union(frame.result, node.argument ? evaluate(frame, node.argument) : UNDEFINED);
      return false;
    case "ThrowStatement":
      // Foreign code may catch it, and throw it again.
      flow.heap.escape(evaluate(frame, node.argument));
      flow.effects++;
      return false;
    case "BreakStatement":
      frame.breaks.add(node.label?.name ?? "");
      return false;
    case "ContinueStatement":
      return false;
    case "LabeledStatement": {
      let ends = false;
      return mayBreak(frame, node.label.name, () => (ends = execute(frame, node.body))) || ends;
    }
    case "WhileStatement":
      return frame.repeating(() => loop(frame, node.test, node.body));
    case "DoWhileStatement":
      return frame.repeating(() => {
        const isBroken = mayBreak(frame, "", () => execute(frame, node.body));
        return test(frame, node.test).ifFalse !== undefined || isBroken;
      });
    case "ForStatement":
      if (
        node.init?.type === "VariableDeclaration"
          ? !execute(frame, node.init)
          : node.init && evaluate(frame, node.init).length === 0
      )
        return false;
      return frame.repeating(() => loop(frame, node.test, node.body, node.update));
    case "ForInStatement":
    case "ForOfStatement":
      return frame.repeating(() => loopOver(frame, node));
    case "SwitchStatement":
      return select(frame, node);
    case "TryStatement":
      return attempt(frame, node);
    case "ClassDeclaration":
      return defineClass(frame, node).length > 0;
    case "ImportDeclaration":
      for (const local of node.specifiers.flatMap((one) => targetsOf(one.local)))
        bindPattern(frame, local, flow.heap.unknown(), true);
      return true;
    case "ExportNamedDeclaration":
      return exportAll(frame, node);
    case "FunctionDeclaration":
    case "EmptyStatement":
    case "DebuggerStatement":
      return true;
    default:
      throw new Unfollowable(`A ${node.type}`);
  }
}
