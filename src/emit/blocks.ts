import { contains } from "../analyze/walk.ts";
import type { Block, Do, EvalBlock, EvalString, Expression, Require, Subroutine, Try } from "../ast/index.ts";
import * as b from "./builders.ts";
import { type Destination, DISCARD, deliver, type Want } from "./destination.ts";
import type { Emitter, ReturnTarget } from "./emitter.ts";
import { emptyList, expression, scalar } from "./expression.ts";
import { namedOperand } from "./operand-names.ts";
import { apartFromEval, withNearDeaths } from "./optimized/near-deaths.ts";
import { place } from "./places.ts";
import { inScope, variableName } from "./scope.ts";
import { blockInto, statementsInto } from "./statements.ts";

/** The expression of a block that has nothing else, and that is under the pragmas of the statement around it. */
export function soleExpression(e: Emitter, { statements }: Block): Expression | undefined {
  const [only] = statements;
  if (statements.length !== 1 || only.kind !== "ExpressionStatement" || only.labels) return undefined;
  return only.pragmas.hints === e.site.pragmas.hints &&
    only.pragmas.warnings === e.site.pragmas.warnings &&
    only.pragmas.package === e.site.pragmas.package
    ? only.expression
    : undefined;
}

/** Whether messages would place a block's first statement where the statement around it is. */
export function sharesLine(e: Emitter, { statements }: Block): boolean {
  return statements[0].line === e.site.line;
}

/** A `do` block that needs no scope is just its expression. To `caller`, a call that is all of it has the outer line. */
export function inlinedDo(e: Emitter, node: Do): Expression | undefined {
  const only = soleExpression(e, node.body);
  if (!only || needsScope(only)) return undefined;
  return sharesLine(e, node.body) || only.kind === "Call" || only.kind === "MethodCall" ? only : undefined;
}

export function needsScope(node: Expression): boolean {
  return contains(
    node,
    ({ kind }) => kind === "Declaration" || kind === "Local" || kind === "Match" || kind === "Substitution",
  );
}

/** Emits what `return` leaves. */
export function withReturnTarget(
  e: Emitter,
  destination: Destination,
  emit: () => b.JsStatement[],
  sub?: Subroutine,
): b.JsStatement[] {
  const outer = e.returnTarget;
  const label = e.names.take("evaluated");
  let exited = false;
  const leave = (): string => {
    exited = true;
    return label;
  };
  const exit = destination.kind === "return" ? undefined : leave;
  const target: ReturnTarget = {
    destination,
    owner: e.function,
    exit,
    thrown: false,
    ofSub: sub !== undefined,
    lvalue: sub?.attributes.includes("lvalue") === true,
  };
  e.returnTarget = target;
  let body = emit();
  e.returnTarget = outer;
  if (target.thrown) body = [b.attempt(body, deliver(destination, e.call("receiveReturn", b.id(b.THROWN))))];
  e.names.release(label);
  return exited ? [b.labelled(label, b.block(body))] : body;
}

/** Statements in the place of an expression, as a function. */
function asFunction(e: Emitter, want: Want, emit: (destination: Destination) => b.JsStatement[]): b.JsExpression {
  return b.arrow(
    [],
    e.inFunction(() => emit({ kind: "return", want })),
  );
}

/** What such a function returns in list context may be a bare value. */
function asWanted(e: Emitter, result: b.JsExpression, want: Want): b.JsExpression {
  return want === "list" ? e.call("listOf", result) : result;
}

export function doExpression(e: Emitter, node: Do, want: Want): b.JsExpression {
  const inlined = inlinedDo(e, node);
  if (inlined) return expression(e, inlined, want);
  return asWanted(
    e,
    e.call(
      "swept",
      asFunction(e, want, (destination) => blockInto(e, node.body, destination)),
    ),
    want,
  );
}

export function evalInto(e: Emitter, node: EvalBlock, destination: Destination): b.JsStatement[] {
  const depth = e.temporary();
  const enter = b.assign(depth, e.call("enterEval", e.context(destination.want)));
  const fail = (exception: b.JsExpression): b.JsStatement[] => [
    b.statement(e.call("failEval", depth, exception)),
    ...deliver(destination, emptyList(e, destination.want)),
  ];
  const body = withNearDeaths(
    e,
    () => withReturnTarget(e, destination, () => blockInto(e, node.body, destination)),
    fail,
  );
  return [b.statement(enter), b.attempt(body, fail(b.id(b.THROWN)), [b.statement(e.call("leaveEval", depth))])];
}

export function evalExpression(e: Emitter, node: EvalBlock, want: Want): b.JsExpression {
  return asWanted(e, b.call(asFunction(e, want, (destination) => evalInto(e, node, destination))), want);
}

/** A block that runs while a scope is being left, and that no jump may leave. */
export function cleanup(e: Emitter, block: Block, keyword: "defer" | "finally"): b.JsStatement[] {
  const outer = e.returnTarget;
  e.returnTarget = { ...outer, barrier: keyword };
  const body = e.inFunction(() => blockInto(e, block, DISCARD));
  e.returnTarget = outer;
  return [b.statement(e.call("cleanUp", b.literal(keyword), b.arrow([], body)))];
}

export function tryInto(e: Emitter, node: Try, destination: Destination): b.JsStatement[] {
  e.scope.localizes();
  const depth = e.temporary();
  const enter = b.statement(b.assign(depth, e.call("enterTry", e.context(destination.want))));
  const body = apartFromEval(e, () => blockInto(e, node.body, destination));
  const handler = inScope(e, () => {
    const { steps, set } = place(e, node.variable, true);
    return [
      ...b.effects(b.sequence([...steps, set(e.call("caught", depth, b.id(b.THROWN)))])),
      ...statementsInto(e, node.handler.statements, destination),
    ];
  });
  return [
    enter,
    b.attempt(body, handler, [
      b.statement(e.call("unwindTo", depth)),
      ...(node.finalizer ? cleanup(e, node.finalizer, "finally") : []),
    ]),
  ];
}

export function visibleLexicals(e: Emitter, node: EvalString): b.JsExpression {
  e.needs.compiler ??= e.site;
  const lexicals = node.visible.map((binding) => {
    const name = binding.sigil + binding.name + (binding.prototype === undefined ? "" : `(${binding.prototype})`);
    return [name, binding.declarator === "our" ? b.literal(binding.package) : b.id(variableName(e, binding))];
  });
  return b.object(Object.fromEntries(lexicals));
}

export function evalString(e: Emitter, node: EvalString, want: Want): b.JsExpression {
  const bytes = node.bytes ? b.literal(true) : undefined;
  return asWanted(
    e,
    e.call("evalString", e.context(want), namedOperand(e, node.source), b.id("args"), visibleLexicals(e, node), bytes),
    want,
  );
}

export function requireExpression(e: Emitter, { operand }: Require): b.JsExpression {
  // Compiling `require Name` makes the package, which a built module must do for itself.
  if (e.options.standalone && operand.kind === "String" && operand.bareword) {
    e.hoisted.push(b.statement(e.call("declarePackage", b.literal(operand.value.slice(0, -3).replaceAll("/", "::")))));
  }
  if (operand.kind === "String") e.needs.files.set(operand.value, e.site.pragmas.package);
  else if (operand.kind !== "Number" && operand.kind !== "Version") e.needs.compiler ??= e.site;
  return e.call("requireFile", scalar(e, operand));
}
