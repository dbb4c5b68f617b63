import { chainsIn, hasEffects, leavesObjects, passesTemporary } from "../../analyze/effects.ts";
import { contains, type Node } from "../../analyze/walk.ts";
import { foldedTruth } from "../../ast/folding.ts";
import { isAggregate, opensScope, unwrap } from "../../ast/forms.ts";
import type { Block, Do, EvalBlock, EvalString, Expression, Require, Subroutine, Try } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import { type Destination, DISCARD, deliver, type Want } from "../destination.ts";
import type { Lowering, NearEval, ReturnTarget } from "../lowering.ts";
import { item, target } from "../places/access.ts";
import { aliases } from "../places/aliases.ts";
import { type Demand, fetching } from "../places/place.ts";
import { glimpseOf, inScope, variableOf } from "../scope.ts";
import { blockInto, statementsInto } from "../statements/statements.ts";
import { emptyList, expression, scalar } from "./expression.ts";
import { namedOperand } from "./operand-names.ts";

/** The expression of a block that has nothing else, and that is under the pragmas of the statement around it. */
export function soleExpression(l: Lowering, { statements }: Block): Expression | undefined {
  const [only] = statements;
  if (statements.length !== 1 || only.kind !== "ExpressionStatement" || only.labels) return undefined;
  return only.pragmas.hints === l.site.pragmas.hints &&
    only.pragmas.warnings === l.site.pragmas.warnings &&
    only.pragmas.package === l.site.pragmas.package
    ? only.expression
    : undefined;
}

/** Whether messages would place a block's first statement where the statement around it is. */
export function sharesLine(l: Lowering, { statements }: Block): boolean {
  return statements[0].line === l.site.line;
}

/** What is left of `{ if (CONSTANT) { ... } else { ... } }` where the first branch is taken. */
export function foldedBlock({ statements }: Block): Block | undefined {
  const [only] = statements;
  if (statements.length !== 1 || only.kind !== "If" || only.labels) return undefined;
  const [{ test, negated, body }] = only.branches;
  return foldedTruth(test) === !negated ? body : undefined;
}

/** A `do` block that needs no scope is just its expression. To `caller`, a call that is all of it has the outer line. */
export function inlinedDo(l: Lowering, node: Do): Expression | undefined {
  const branch = foldedBlock(node.body);
  if (branch)
    return contains(node.body, opensScope) || needsScope(node.body)
      ? undefined
      : inlinedDo(l, { ...node, body: branch });
  const only = soleExpression(l, node.body);
  if (!only || needsScope(only)) return undefined;
  return sharesLine(l, node.body) || only.kind === "Call" || only.kind === "MethodCall" ? only : undefined;
}

export function needsScope(node: Node): boolean {
  return contains(
    node,
    ({ kind }) => kind === "Declaration" || kind === "Local" || kind === "Match" || kind === "Substitution",
  );
}

/** Lowers what `return` leaves. */
export function withReturnTarget(
  l: Lowering,
  destination: Destination,
  lower: () => ir.Statement[],
  sub?: Subroutine,
): ir.Statement[] {
  const outer = l.returnTarget;
  const label = l.names.take("evaluated");
  let exited = false;
  const leave = (): string => {
    exited = true;
    return label;
  };
  const exit = destination.kind === "return" ? undefined : leave;
  const target: ReturnTarget = {
    destination,
    owner: l.function,
    around: l.scope,
    exit,
    thrown: false,
    ofSub: sub !== undefined,
    lvalue: sub?.attributes.includes("lvalue") === true,
  };
  l.returnTarget = target;
  let body = lower();
  l.returnTarget = outer;
  if (target.thrown) body = [ir.attempt(body, deliver(destination, ir.op("receiveReturn", ir.id(ir.THROWN))))];
  l.names.release(label);
  return exited ? [ir.labelled(label, body)] : body;
}

/** Statements in the place of an expression, as a function. */
function asFunction(l: Lowering, want: Want, lower: (destination: Destination) => ir.Statement[]): ir.Expression {
  return ir.arrow(
    [],
    l.inFunction(() => lower({ kind: "return", want })),
  );
}

/** What such a function returns in list context may be a bare value. */
function asWanted(result: ir.Expression, want: Want): ir.Expression {
  return want === "list" ? ir.op("listOf", result) : result;
}

/** Whether the block's last statement leaves the one around it a temporary that it has passed, which this notes. */
export function leavesTemporaries(l: Lowering, { body }: Do): boolean {
  const last = body.statements.at(-1);
  const leaves = last !== undefined && contains(last, passesTemporary);
  l.function.holdsObjects ||= leaves;
  return leaves;
}

/** Whether an operator works the value out, so that leaving a block need not copy it. */
export function isWorkedOut(node: Expression): boolean {
  return /^(?:Binary|Interpolation|Unary)$/.test(node.kind);
}

/** Notes a block with a scope, if that changes the order in which the temporaries of its last statement go. */
function noteReordering(l: Lowering, { statements }: Block): void {
  const last = statements.at(-1);
  const node = last?.kind === "ExpressionStatement" ? unwrap(last.expression) : undefined;
  if (node && node.kind !== "List" && hasEffects(node) && chainsIn(node) > (isWorkedOut(node) ? 1 : 2))
    l.reordered.add(node);
}

export function doInto(l: Lowering, { body }: Do, destination: Destination): ir.Statement[] {
  if (copiesResults(body)) noteReordering(l, body);
  return blockInto(l, body, destination);
}

export function doExpression(l: Lowering, node: Do, want: Want): ir.Expression {
  const inlined = inlinedDo(l, node);
  if (inlined) return expression(l, inlined, want);
  return asWanted(
    ir.op(
      leavesTemporaries(l, node) || !copiesResults(node.body) ? "nested" : "swept",
      asFunction(l, want, (destination) => doInto(l, node, destination)),
    ),
    want,
  );
}

/** Whether perl gives a block a scope, which copies the values that leave it. */
export function copiesResults({ statements }: Block): boolean {
  const [only] = statements;
  if (statements.length !== 1 || only.labels) return true;
  if (only.kind === "ExpressionStatement") return needsScope(only.expression);
  return only.kind !== "If" || needsScope(only);
}

/** A `do` block without a scope gives the very scalars that its last statement fetches. */
export function doForAliases(l: Lowering, node: Do, want: "scalar" | "list", demand: Demand): ir.Expression {
  const inlined = inlinedDo(l, node);
  if (inlined && want === "list") return aliases(l, [inlined], fetching(demand));
  if (inlined && !isAggregate(unwrap(inlined))) return item(l, inlined, fetching(demand));
  if (inlined || copiesResults(node.body)) {
    const copied = doExpression(l, node, want);
    return want === "scalar" && demand.purpose === "return" ? ir.op("temporaryCell", copied) : copied;
  }
  const body = l.inFunction(() => blockInto(l, node.body, { kind: "return", want, purpose: "fetch" }));
  return asWanted(ir.op("swept", ir.arrow([], body)), want);
}

/** Lowers a block in which a `die` can jump to `inner`, or else must throw. */
function withNearEval<T>(l: Lowering, inner: NearEval | undefined, lower: () => T): T {
  const outer = l.nearEval;
  l.nearEval = inner;
  const result = lower();
  l.nearEval = outer;
  return result;
}

/** The body of an `eval`. `fail` gives the statements that deal with an exception. */
function evalBody(
  l: Lowering,
  lower: () => ir.Statement[],
  fail: (exception: ir.Expression) => ir.Statement[],
): ir.Statement[] {
  const [label, exception] = [l.names.take("attempt"), l.temporary()];
  let dies = false;
  const leave = (thrown: ir.Expression): ir.Statement[] => {
    dies = true;
    return [ir.statement(ir.assign(exception, thrown)), ir.jump("break", label)];
  };
  const body = withNearEval(l, { owner: l.function, leave }, lower);
  l.names.release(label);
  if (!dies) return body;
  return [
    ir.statement(ir.assign(exception, ir.undefinedValue())),
    ir.labelled(label, body),
    ir.when(exception, fail(exception)),
  ];
}

export function evalInto(l: Lowering, node: EvalBlock, destination: Destination): ir.Statement[] {
  noteReordering(l, node.body);
  const depth = l.temporary();
  // Its frame protects the temporaries of the statement around it.
  const { holdsObjects } = l.function;
  l.function.holdsObjects = false;
  const enter = ir.assign(depth, ir.op("enterEval", l.context(destination.want)));
  const fail = (exception: ir.Expression): ir.Statement[] => [
    ir.statement(ir.op("failEval", depth, exception)),
    ...deliver(destination, emptyList(l, destination.want)),
  ];
  const block = (): ir.Statement[] =>
    inScope(l, () => {
      if (leavesObjects(node.body)) l.scope.firstOnLeaving = ir.op("abandonEval", depth);
      return statementsInto(l, node.body.statements, destination);
    });
  const { site } = l;
  const body = evalBody(l, () => withReturnTarget(l, destination, block), fail);
  l.site = site;
  l.function.holdsObjects = holdsObjects || destination.want !== "void";
  return [ir.statement(enter), ir.attempt(body, fail(ir.id(ir.THROWN)), [ir.statement(ir.op("leaveEval", depth))])];
}

export function evalExpression(l: Lowering, node: EvalBlock, want: Want): ir.Expression {
  return asWanted(ir.invoke(asFunction(l, want, (destination) => evalInto(l, node, destination))), want);
}

/** A block that runs while a scope is being left, and that no jump may leave. */
export function cleanup(l: Lowering, block: Block, keyword: "defer" | "finally"): ir.Statement[] {
  const outer = l.returnTarget;
  l.returnTarget = { ...outer, barrier: keyword };
  const body = l.inFunction(() => blockInto(l, block, DISCARD));
  l.returnTarget = outer;
  return [ir.statement(ir.op("cleanUp", ir.literal(keyword), ir.arrow([], body)))];
}

export function tryInto(l: Lowering, node: Try, destination: Destination): ir.Statement[] {
  l.scope.localizes();
  const depth = l.temporary();
  const enter = ir.statement(ir.assign(depth, ir.op("enterTry", l.context(destination.want))));
  const body = withNearEval(l, undefined, () => blockInto(l, node.body, destination));
  const handler = inScope(l, () => {
    const steps: ir.Expression[] = [];
    const variable = target(l, node.variable, steps);
    return [
      ...ir.effects(ir.sequence([...steps, ir.write(variable, ir.op("caught", depth, ir.id(ir.THROWN)))])),
      ...statementsInto(l, node.handler.statements, destination),
    ];
  });
  return [
    enter,
    ir.attempt(body, handler, [
      ir.statement(ir.op("unwindTo", depth)),
      ...(node.finalizer ? cleanup(l, node.finalizer, "finally") : []),
    ]),
  ];
}

export function visibleLexicals(l: Lowering, node: EvalString): ir.Expression {
  l.needs.compiler ??= l.site;
  const lexicals = node.visible.map((binding) => {
    const name = binding.sigil + binding.name + (binding.prototype === undefined ? "" : `(${binding.prototype})`);
    if (binding.declarator === "our") return [name, ir.literal(binding.package)];
    return [
      name,
      l.facts.glimpses.get(node)?.has(binding) ? glimpseOf(l, binding) : ir.lexical(variableOf(l, binding)),
    ];
  });
  return ir.object(Object.fromEntries(lexicals));
}

export function evalString(l: Lowering, node: EvalString, want: Want): ir.Expression {
  const bytes = node.bytes ? ir.literal(true) : undefined;
  return asWanted(
    ir.op("evalString", l.context(want), namedOperand(l, node.source), ir.ARGUMENTS, visibleLexicals(l, node), bytes),
    want,
  );
}

export function requireExpression(l: Lowering, { operand }: Require): ir.Expression {
  // Compiling `require Name` makes the package, which a built module must do for itself.
  if (l.options.standalone && operand.kind === "String" && operand.bareword) {
    l.hoisted.push(ir.statement(ir.op("declarePackage", ir.literal(operand.value.slice(0, -3).replaceAll("/", "::")))));
  }
  if (operand.kind === "String") l.needs.files.set(operand.value, l.site.pragmas.package);
  else if (operand.kind !== "Number" && operand.kind !== "Version") l.needs.compiler ??= l.site;
  return ir.op("requireFile", scalar(l, operand));
}
