// Calls.

import type { AnyNode, Function as FunctionNode } from "acorn";
import {
  type Atom,
  current,
  HOST,
  isNullish,
  NOTHING,
  type Thing,
  TRUE,
  UNDEFINED,
  union,
  unionOver,
  type Value,
} from "./atoms.ts";
import { construct } from "./classes.ts";
import { evaluate } from "./expressions.ts";
import type { Flow } from "./flow.ts";
import { Frame, type Operands } from "./frame.ts";
import { fetched, INHERITED_METHOD, isInherited, memberOf } from "./members.ts";
import { callInherited } from "./methods.ts";
import { callNative } from "./natives.ts";
import { bindPattern } from "./patterns.ts";
import type { Closure } from "./scopes.ts";
import { Cell, type Task } from "./solver.ts";
import { executeAll } from "./statements.ts";

/** How many arguments of a call through a merged function are told apart. */
const POSITIONS = 6;
/** The kinds whose methods are found by reading them. */
const LOOKED_UP = new Set(["instance", "record", "class", "host"]);

export function operandAt({ list, rest }: Operands, index: number): Value {
  return list[index] ?? union(rest, UNDEFINED);
}

export function operandsFrom({ list, rest }: Operands, index: number): Value {
  return union(
    unionOver(list.slice(index), (value) => value),
    rest,
  );
}

export function given(...list: Value[]): Operands {
  return { list, rest: NOTHING };
}

/** What each parameter gets, and last what `arguments` holds. */
function inputsOf({ node, argumentList }: Closure, operands: Operands): Value[] {
  const inputs = ((node as FunctionNode).params ?? []).map(({ type }, index) =>
    type === "RestElement" ? operandsFrom(operands, index) : operandAt(operands, index),
  );
  return [...inputs, argumentList ? operandsFrom(operands, 0) : NOTHING];
}

function runBody(frame: Frame, closure: Closure, inputs: Value[]): Value {
  const { heap } = frame.flow;
  const node = closure.node as AnyNode & FunctionNode;
  if (closure.argumentList) frame.store(closure.argumentList, heap.list(node, inputs.at(-1) as Value, "arguments"));
  for (const [index, parameter] of (node.params ?? []).entries()) {
    if (parameter.type === "RestElement")
      bindPattern(frame, parameter.argument, heap.list(parameter, inputs[index]), true);
    else bindPattern(frame, parameter, inputs[index], true);
  }
  const { body, value } = node as { body?: AnyNode | AnyNode[]; value?: AnyNode };
  if (!body) return value ? evaluate(frame, value) : UNDEFINED;
  const statements = Array.isArray(body) ? body : body.type === "BlockStatement" ? body.body : undefined;
  if (!statements) return evaluate(frame, body as AnyNode);
  return executeAll(frame, statements) ? union(frame.result, UNDEFINED) : frame.result;
}

/** The calls of a function that are looked at together. */
export class Context implements Task {
  readonly self = new Cell();
  readonly inputs: Cell[] = [];
  readonly result = new Cell();
  /** Has something once a call may do more than give its result. */
  readonly effects = new Cell();
  isQueued = false;

  constructor(
    private readonly flow: Flow,
    private readonly closure: Closure,
  ) {}

  run(): void {
    const { flow, closure } = this;
    const { solver, heap, effects } = flow;
    const frame = new Frame(flow, closure);
    frame.store(closure.self, solver.read(this.self));
    const result = runBody(
      frame,
      closure,
      this.inputs.map((cell) => solver.read(cell)),
    );
    if (closure.isDeferred) heap.escape(result);
    else solver.write(this.result, result);
    if (flow.effects !== effects) solver.write(this.effects, TRUE);
    flow.effects = effects;
  }
}

function pass(flow: Flow, closure: Closure, key: unknown, self: Value, inputs: Value[]): Value {
  const { solver } = flow;
  const known = closure.contexts.get(key);
  const context = known ?? new Context(flow, closure);
  if (closure.usesThis) solver.write(context.self, self);
  for (const [index, input] of inputs.entries()) solver.write((context.inputs[index] ??= new Cell()), input);
  if (!known) {
    closure.contexts.set(key, context);
    solver.start(context);
  }
  if (solver.read(context.effects).length > 0) flow.effects++;
  return solver.read(context.result);
}

/** A small function is looked at apart for each kind of first argument, so that `retain(x)` gives just what `x` is. */
export function callClosure({ flow }: Frame, closure: Closure, self: Value, operands: Operands): Value {
  if (operands.list.some(({ length }) => length === 0)) return NOTHING;
  const inputs = inputsOf(closure, operands);
  if (closure.isDeferred) {
    pass(flow, closure, undefined, self, inputs);
    flow.effects++;
    const yields = [flow.heap.made(closure.node, "set", "yields")];
    if (!(closure.node as FunctionNode).async) return yields;
    flow.heap.escape(yields);
    return HOST;
  }
  const [first] = inputs;
  if (!closure.isSmall || closure.usesThis || first.length === 0) return pass(flow, closure, undefined, self, inputs);
  return unionOver(first, (atom) =>
    pass(flow, closure, atom.isPrimitive ? atom.kind : current(atom), self, inputs.with(0, [atom])),
  );
}

/** All calls of a function that may be several go through its slots. */
function callMerged(flow: Flow, thing: Thing, self: Value, operands: Operands): Value {
  const { heap, solver } = flow;
  flow.effects++;
  const positions = Array.from({ length: POSITIONS }, (_, index) => `${index}`);
  for (const [index, slot] of positions.entries()) heap.addToSlot(thing, slot, operandAt(operands, index));
  heap.addToSlot(thing, "rest", operandsFrom(operands, POSITIONS));
  heap.addToSlot(thing, "this", self);
  if (!thing.isDispatching) {
    thing.isDispatching = true;
    const run = (): void => {
      if (thing.mergedInto && current(thing).isDispatching) return;
      const merged = { list: positions.map((slot) => heap.slot(thing, slot)), rest: heap.slot(thing, "rest") };
      for (const closure of heap.watched(thing).closures)
        heap.addToSlot(thing, "result", callClosure(new Frame(flow), closure, heap.slot(thing, "this"), merged));
    };
    solver.start({ run });
  }
  return heap.slot(thing, "result");
}

export function callForeign({ flow }: Frame, self: Value, operands: Operands): Value {
  flow.effects++;
  flow.heap.escape(union(self, operandsFrom(operands, 0)));
  return flow.heap.unknown();
}

/** `site` is where the objects are made that a native function gives. */
export function call(frame: Frame, callees: Value, self: Value, operands: Operands, site: object): Value {
  if (operands.list.some(({ length }) => length === 0)) return NOTHING;
  return unionOver(callees, (callee) => {
    if (callee.kind === "host" || callee === INHERITED_METHOD[0]) return callForeign(frame, self, operands);
    if (callee.kind === "native") return callNative(frame, `${callee.constant}`, operands, site);
    if (callee.kind !== "function") return NOTHING;
    const thing = frame.flow.heap.watched(callee as Thing);
    if (thing.closures.length > 1) return callMerged(frame.flow, thing, self, operands);
    return callClosure(frame, thing.closures[0], self, operands);
  });
}

/** `skip` is told when the method may be missing. The operands are evaluated only if it may be there. */
export function callMethod(
  frame: Frame,
  objects: Value,
  name: string,
  operands: () => Operands,
  site: object,
  skip?: () => void,
): Value {
  const receivers = new Map<Atom, Atom[]>();
  let result = NOTHING;
  for (const atom of objects) {
    if (isNullish(atom)) continue;
    const isBuiltIn =
      atom.kind === "native"
        ? /^(?:call|apply)$/.test(name) && atom.constant !== "Reflect"
        : !LOOKED_UP.has(atom.kind) && isInherited(atom, name);
    if (isBuiltIn) {
      frame.flow.heap.publicNames.add(name);
      result = union(result, callInherited(frame, atom, name, operands(), site));
      continue;
    }
    for (const method of memberOf(frame, atom, name)) {
      if (isNullish(method)) skip?.();
      else if (!receivers.get(current(method))?.push(atom)) receivers.set(current(method), [atom]);
    }
  }
  // An argument that throws is evaluated only if the method is there.
  if (receivers.size > 0 && operands().list.some(({ length }) => length === 0)) fetched([...receivers.keys()]);
  for (const [method, self] of receivers) result = union(result, call(frame, [method], self, operands(), site));
  return result;
}

/** Calls whatever code an open thing has, in any way. */
export function useFreely(flow: Flow, thing: Thing): void {
  const { heap } = flow;
  const [frame, unknown] = [new Frame(flow), heap.unknown()];
  const operands = { list: [], rest: unknown };
  if (thing.kind === "function") heap.escape(callMerged(flow, thing, unknown, operands));
  if (thing.kind === "class") {
    heap.escape(construct(frame, [thing], operands, thing));
    for (const prototype of heap.slot(thing, "prototype")) heap.open(prototype as Thing);
  }
  for (const [name, { get, set }] of thing.accessors) {
    heap.publicNames.add(name);
    for (const closure of [get, set]) if (closure) heap.escape(callClosure(frame, closure, unknown, operands));
  }
}
