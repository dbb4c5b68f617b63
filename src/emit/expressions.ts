import type * as ir from "../ir/index.ts";
import * as b from "./builders.ts";
import type { Emitter } from "./emitter.ts";
import { append, isLateRead, lateRead, lend, read, vivify, write, written } from "./places.ts";
import { statements } from "./statements.ts";

function elements(e: Emitter, nodes: ir.Element[]): b.JsElement[] {
  return nodes.map((node) => (node.kind === "Spread" ? b.spread(expression(e, node.list)) : expression(e, node)));
}

function methodCall(
  e: Emitter,
  target: ir.Expression,
  name: string,
  operands: b.JsElement[],
  start: number,
): b.JsExpression {
  const callee = b.member(expression(e, target), name);
  callee.property = e.located(b.id(name), start);
  return b.apply(callee, operands);
}

function call(e: Emitter, { callee, context, items, start }: ir.Call): b.JsExpression {
  if (
    items.kind === "List" &&
    items.items.every(({ kind }) => kind !== "Spread") &&
    items.items.length <= MOST_ARGUMENTS
  )
    return methodCall(e, callee, "entry", elements(e, [context, ...items.items]), start);
  return b.apply(e.runtime("apply", start), elements(e, [callee, context, items]));
}

/** More go in a list. */
const MOST_ARGUMENTS = 16;

function line(e: Emitter, { pragmas, line: number, frees, kept, start }: ir.Line): b.JsExpression {
  const name = pragmas ? (frees ? "at" : "resumeAt") : frees ? "atLine" : "resumeAtLine";
  const operands = [pragmas, number, kept].filter((operand) => operand !== undefined);
  return b.apply(e.runtime(name, start), elements(e, operands));
}

/** The statements of a function, with the comments that stand among them. */
function bodyOf(e: Emitter, { body, source }: ir.Sub): b.JsStatement[] {
  const { reached } = e;
  e.reached = source?.from ?? Infinity;
  const emitted = statements(e, body);
  const rest = (source && e.comments?.between(source.from, source.to)) ?? [];
  if (emitted.length > 0) e.withRemarks(emitted[0], rest);
  e.reached = reached;
  return emitted;
}

function sub(e: Emitter, node: ir.Sub): b.JsExpression {
  const { name, eager, isDeclared, source } = node;
  const parameters = node.parameters ? ["context", ...node.parameters] : ["args", "context"];
  if (!isDeclared || name === undefined) {
    const made = b.namedFunction(name, parameters, bodyOf(e, node));
    return eager ? b.eager(made) : made;
  }
  const { comments } = e;
  const remarks =
    comments && source?.name ? [...comments.above(source.from), ...comments.documentationOf(source.name)] : [];
  e.functions.push(e.withRemarks(b.declareFunction(name, parameters, bodyOf(e, node)), remarks));
  return b.id(name);
}

/** A closure counts the containers and cells that it holds, apart from those that last anyway. */
function captures({ variables }: ir.Captures): b.JsExpression {
  const held = variables.filter(({ sigil, storage, lasting }) => !lasting && (sigil !== "$" || storage === "cell"));
  return b.array(held.map(({ name }) => b.id(name)));
}

function logical(e: Emitter, { left, operator, right }: ir.Logical): b.JsExpression {
  const name = right.kind === "Operation" && right.name === "noteUndefined" ? right.operands[0] : undefined;
  if (name?.kind === "Literal" && isLateRead(left)) return lateRead(e, left, expression(e, name));
  return b.logical(expression(e, left), operator, expression(e, right));
}

/** An expression whose value is not used. */
export function effect(e: Emitter, node: ir.Expression): b.JsExpression {
  if (node.kind === "Sequence") return b.sequence(node.steps.map((step) => effect(e, step)));
  return node.kind === "Write" ? write(e, node) : expression(e, node);
}

export function expression(e: Emitter, node: ir.Expression): b.JsExpression {
  switch (node.kind) {
    case "Literal":
      return node.isNotes ? e.operandNotes(node.value as string) : b.literal(node.value);
    case "Json":
      return b.json(node.data);
    case "Regex":
      return b.regExp(node.pattern, node.flags);
    case "Name":
      return node.name === "this" ? b.thisValue() : b.id(node.name);
    case "Temporary":
      return b.id(node.name);
    case "Arguments":
      return b.id("args");
    case "Export":
      return e.runtime(node.name, node.start);
    case "Lexical":
    case "Stored":
      return b.id(node.variable.name);
    case "Lend":
      return lend(e, node);
    case "Read":
      return isLateRead(node) ? lateRead(e, node) : read(e, node);
    case "Write":
      return written(e, node);
    case "Append":
      return append(e, node);
    case "Vivify":
      return vivify(e, node);
    case "Current":
      return node.loop.source.kind === "count" ? b.id(node.loop.name) : b.method(b.id(node.loop.name), "item");
    case "Line":
      return line(e, node);
    case "Operation":
      return b.apply(e.runtime(node.name, node.start), elements(e, node.operands));
    case "Method":
      return methodCall(e, node.target, node.name, elements(e, node.operands), node.start);
    case "Call":
      return call(e, node);
    case "Invoke": {
      const called = b.call(expression(e, node.block), ...node.operands.map((operand) => expression(e, operand)));
      return node.block.kind === "Block" && node.block.suspends ? b.yielding(called, true) : called;
    }
    case "Yield":
      return b.yielding(expression(e, node.operand), false);
    case "Escape":
      return expression(e, node.thrown);
    case "New":
      return b.construct(expression(e, node.maker), ...node.operands.map((operand) => expression(e, operand)));
    case "Member":
      return b.member(expression(e, node.target), node.name);
    case "Index":
      return b.index(expression(e, node.list), expression(e, node.index));
    case "List":
      return b.array(elements(e, node.items));
    case "Fields":
      return b.object(Object.fromEntries(node.names.map((name, index) => [name, expression(e, node.values[index])])));
    case "Unary":
      return b.unary(node.operator, expression(e, node.operand));
    case "Binary":
      return b.binary(expression(e, node.left), node.operator, expression(e, node.right));
    case "Logical":
      return logical(e, node);
    case "Conditional":
      return b.conditional(expression(e, node.test), expression(e, node.consequent), expression(e, node.alternate));
    case "Sequence":
      return b.sequence(
        node.steps.map((step, index) => (index < node.steps.length - 1 ? effect : expression)(e, step)),
      );
    case "Bind":
      return b.assign(expression(e, node.target) as ReturnType<typeof b.id>, expression(e, node.value));
    case "Block":
      return (node.suspends ? b.generator : b.arrow)(node.parameters, statements(e, node.body));
    case "Sub":
      return sub(e, node);
    case "Captures":
      return captures(node);
  }
}
