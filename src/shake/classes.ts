// Classes. One thing stands for all the instances of each.

import type { AnyNode, Class, MethodDefinition } from "acorn";
import { type Atom, booleanOf, HOST, NOTHING, Thing, union, unionOver, type Value } from "./atoms.ts";
import { call, callClosure, callForeign, given } from "./calls.ts";
import { evaluate, functionValue } from "./expressions.ts";
import type { Flow } from "./flow.ts";
import { Frame, type Operands } from "./frame.ts";
import { PARENTS } from "./heap.ts";
import { readMember, writeMember } from "./members.ts";
import { callNative } from "./natives.ts";
import { type Closure, childrenOf, keyName } from "./scopes.ts";

/** JavaScript calls these by itself. */
const IMPLICIT = ["toString", "valueOf", "toJSON", "then"];

export interface ClassFacts {
  node: Class;
  prototype: Thing;
  instance: Thing;
  /** Its constructor shows the instance to no other code, so that a subclass's fields are set before any is read. */
  isDiscreet: boolean;
  /** It is in a function, and so may be many classes. */
  isLocal: boolean;
}

function mentionsThis(node: AnyNode): boolean {
  return /^(?:ThisExpression|Super|ReturnStatement)$/.test(node.type) || childrenOf(node).some(mentionsThis);
}

/** The name in `this.name = VALUE`, or in `Class.prototype.name = VALUE`. */
function assignedName(statement: AnyNode, isTarget: (object: AnyNode) => boolean): string | undefined {
  if (statement.type !== "ExpressionStatement" || statement.expression.type !== "AssignmentExpression")
    return undefined;
  const { operator, left, right } = statement.expression;
  if (operator !== "=" || left.type !== "MemberExpression" || !isTarget(left.object)) return undefined;
  return mentionsThis(right) ? undefined : keyName(left);
}

function isSuperCall(statement: AnyNode): boolean {
  const { expression } = statement as { expression?: AnyNode };
  return expression?.type === "CallExpression" && expression.callee.type === "Super";
}

function constructorOf(node: Class): MethodDefinition | undefined {
  return node.body.body.find(
    (one): one is MethodDefinition => one.type === "MethodDefinition" && one.kind === "constructor",
  );
}

/** Notes the fields that are set before the instance is used in any other way. */
function noteCertainFields(facts: ClassFacts, parent: ClassFacts | undefined): void {
  const { node, instance } = facts;
  instance.certain = new Set(parent?.instance.certain);
  if (node.superClass && !parent?.isDiscreet) return;
  if (node.body.body.some((member) => member.type === "PropertyDefinition" && mentionsThis(member))) return;
  for (const statement of constructorOf(node)?.value.body.body ?? []) {
    const name = assignedName(statement, ({ type }) => type === "ThisExpression");
    if (name !== undefined) instance.certain.add(name);
    else if (!isSuperCall(statement) && mentionsThis(statement)) return;
  }
  facts.isDiscreet = true;
}

function defineMethod(frame: Frame, member: MethodDefinition, home: Thing): void {
  const { heap, scopes } = frame.flow;
  const name = keyName(member);
  if (member.computed) evaluate(frame, member.key);
  if (name === undefined) {
    heap.escape(functionValue(frame, member.value));
    heap.open(home);
  } else if (member.kind === "method") {
    home.certain.add(name);
    heap.addToField(home, name, functionValue(frame, member.value));
  } else home.accessors.set(name, { ...home.accessors.get(name), [member.kind]: scopes.closures.get(member.value) });
  if (member.key.type === "Literal") heap.publicNames.add(`${name}`);
}

function runStaticBlock(frame: Frame, block: AnyNode & { body: AnyNode[] }, made: Thing): void {
  const { flow } = frame;
  const { node, prototype } = flow.classes.get(made) as ClassFacts;
  const isPrototype = (object: AnyNode): boolean =>
    object.type === "MemberExpression" &&
    keyName(object) === "prototype" &&
    "name" in object.object &&
    object.object.name === node.id?.name;
  for (const statement of block.body) {
    const name = assignedName(statement, isPrototype);
    if (name !== undefined) prototype.certain.add(name);
  }
  const closure = flow.scopes.closures.get(block) as Closure;
  flow.defining = prototype;
  callClosure(frame, closure, [made], given());
  flow.defining = undefined;
}

export function defineClass(frame: Frame, node: Class & AnyNode): Value {
  const { flow } = frame;
  const { heap, scopes } = flow;
  const parents = node.superClass ? evaluate(frame, node.superClass) : NOTHING;
  if (node.superClass && parents.length === 0) return NOTHING;
  flow.effects++;
  const [prototype, instance] = [heap.made(node, "instance", "prototype"), heap.made(node, "instance")];
  const isLocal = frame.closure !== undefined;
  const made = heap.made(node, "class", "", (fresh) => {
    const facts = { node, prototype, instance, isDiscreet: false, isLocal };
    flow.classes.set(fresh, facts);
    noteCertainFields(facts, parents.length === 1 && !isLocal ? flow.classes.get(parents[0]) : undefined);
  });
  prototype.isPrototype = true;
  prototype.certain.add("constructor");
  heap.addToField(prototype, "constructor", [made]);
  heap.addToSlot(made, "prototype", [prototype]);
  heap.inherit(instance, [prototype]);
  heap.inherit(made, parents);
  heap.inherit(
    prototype,
    unionOver(parents, (parent) => (parent.kind === "class" ? heap.slot(parent as Thing, "prototype") : HOST)),
  );
  if (node.id) frame.store(scopes.variables.get(node.id) as never, [made]);
  for (const member of node.body.body)
    if (member.type === "MethodDefinition" && member.kind !== "constructor")
      defineMethod(frame, member, member.static ? made : prototype);
  for (const member of node.body.body) {
    if (member.type === "StaticBlock") runStaticBlock(frame, member, made);
    else if (member.type === "PropertyDefinition" && member.static) initializeField(frame, member, [made]);
  }
  return [made];
}

function initializeField(frame: Frame, member: AnyNode & { computed: boolean }, self: Value): void {
  const { heap, scopes } = frame.flow;
  const value = callClosure(frame, scopes.closures.get(member) as Closure, self, given());
  const name = keyName(member);
  if (name === undefined) return heap.escape(value);
  heap.publicNames.add(name);
  writeMember(frame, self, name, value);
}

/** Runs the constructors of `classes` on `self`. Gives the objects that they return in its place. */
export function initialize(frame: Frame, classes: Value, self: Value, operands: Operands): Value {
  const { heap, scopes } = frame.flow;
  return unionOver(classes, (atom) => {
    const facts = frame.flow.classes.get(atom);
    if (!facts) {
      for (const instance of self) if (instance instanceof Thing) heap.open(instance);
      callForeign(frame, [atom], operands);
      return NOTHING;
    }
    for (const member of facts.node.body.body)
      if (member.type === "PropertyDefinition" && !member.static) initializeField(frame, member, self);
    const own = constructorOf(facts.node);
    if (!own) return initialize(frame, heap.slot(atom as Thing, PARENTS), self, operands);
    const returned = callClosure(frame, scopes.closures.get(own.value) as Closure, self, operands);
    return returned.filter(({ isPrimitive }) => !isPrimitive);
  });
}

/** Whatever turns an object into a string or a number, or awaits it, may call these. */
export function callImplicitMethods(flow: Flow, thing: Thing): void {
  const frame = new Frame(flow);
  for (const name of IMPLICIT) {
    const methods = readMember(frame, [thing], name).filter(({ kind }) => kind === "function");
    flow.heap.publicNames.add(name);
    flow.heap.escape(call(frame, methods, [thing], { list: [], rest: flow.heap.unknown() }, thing));
  }
}

export function construct(frame: Frame, classes: Value, operands: Operands, site: object): Value {
  const { flow } = frame;
  if (operands.list.some(({ length }) => length === 0)) return NOTHING;
  return unionOver(classes, (atom) => {
    if (atom.kind === "native") return callNative(frame, `new ${atom.constant}`, operands, site);
    const facts = flow.classes.get(atom);
    if (!facts) {
      if (atom.kind !== "function" && atom.kind !== "host") return NOTHING;
      callForeign(frame, [atom], operands);
      return HOST;
    }
    const { instance, prototype } = facts;
    flow.heap.made(instance, "record", "implicit", () =>
      flow.solver.schedule({ run: () => callImplicitMethods(flow, instance) }),
    );
    if (flow.heap.watched(prototype).isOpen) flow.heap.open(instance);
    return union([instance], initialize(frame, [atom], [instance], operands));
  });
}

/** The answers that `instanceof` may give for a class with this prototype. */
function inherits(flow: Flow, atom: Atom, prototype: Thing): Value {
  if (atom.kind === "host") return booleanOf(flow.heap.watched(prototype).isOpen, true);
  const parents = atom instanceof Thing ? flow.heap.slot(atom, PARENTS) : NOTHING;
  const byParents = unionOver(parents, (parent) =>
    parent === prototype ? booleanOf(true, false) : inherits(flow, parent, prototype),
  );
  return parents.length === 0 || atom.merges ? union(byParents, booleanOf(false, true)) : byParents;
}

export function instanceOf({ flow }: Frame, objects: Value, classes: Value): Value {
  return unionOver(classes, (kind) => {
    const facts = flow.classes.get(kind);
    return unionOver(objects, (atom) => {
      if (atom.isPrimitive) return booleanOf(false, true);
      // An instance of ours is one of a foreign class only by extending it, which opens it.
      if (!facts)
        return booleanOf(
          atom.kind !== "instance" || kind.constant === "Object" || flow.heap.watched(atom as Thing).isOpen,
          true,
        );
      return union(inherits(flow, atom, facts.prototype), booleanOf(false, facts.isLocal));
    });
  });
}
