// Reading and writing properties.

import {
  Atom,
  BIGINT,
  BOOLEAN,
  current,
  HOST,
  has,
  type Kind,
  NOTHING,
  NUMBER,
  STRING,
  Thing,
  UNDEFINED,
  union,
  unionOver,
  type Value,
} from "./atoms.ts";
import { callClosure } from "./calls.ts";
import type { Frame } from "./frame.ts";
import { ELEMENTS, KEYS, PARENTS } from "./heap.ts";
import { nativeMember } from "./natives.ts";
import { Cell } from "./solver.ts";

/** What each kind inherits from JavaScript. */
const INHERITED: Partial<Record<Kind, object>> = {
  boolean: Boolean.prototype,
  number: Number.prototype,
  string: String.prototype,
  bigint: BigInt.prototype,
  symbol: Symbol.prototype,
  array: Array.prototype,
  map: Map.prototype,
  set: Object.assign(Object.create(Set.prototype), { next: 0, return: 0, throw: 0 }),
  function: Object.assign(() => {}, { prototype: 0 }),
  class: Function.prototype,
  regexp: /(?:)/,
  bytes: new Uint8Array(0),
};

/** One of JavaScript's methods, read as a value. It can do nothing until it is called. */
export const INHERITED_METHOD: Value = [new Atom("native", true, "method")];

export function isInherited({ kind }: Atom, name: string): boolean {
  return name in (INHERITED[kind] ?? Object.prototype);
}

function inheritedMember({ flow: { heap } }: Frame, atom: Atom, name: string): Value {
  if (!isInherited(atom, name)) return UNDEFINED;
  heap.publicNames.add(name);
  const isCount = (name === "length" && atom.kind === "array") || name === "size";
  if (isCount && heap.slot(atom as Thing, ELEMENTS).length === 0) return heap.constant(0);
  if (/^(?:length|size|lastIndex|byteLength|byteOffset)$/.test(name)) return NUMBER;
  if (name === "buffer") return [atom];
  if (/^(?:source|flags|name)$/.test(name)) return STRING;
  if (name === "__proto__") return HOST;
  if (name === "prototype" && atom instanceof Thing)
    heap.addToField(atom, name, [heap.made(atom, "record"), ...UNDEFINED]);
  if (name === "prototype") return NOTHING;
  return atom.kind === "regexp" && typeof Reflect.get(/(?:)/, name) === "boolean" ? BOOLEAN : INHERITED_METHOD;
}

/** Looks in `thing` and its prototypes, for `self`. */
export function lookUpMember(frame: Frame, thing: Thing, name: string, self: Value, isSure = false): Value {
  const { heap } = frame.flow;
  const accessor = thing.accessors.get(name);
  if (accessor) return accessor.get ? callClosure(frame, accessor.get, self, { list: [], rest: NOTHING }) : UNDEFINED;
  if (thing.kind === "record" && frame.flow.scopes.getters.has(name)) frame.flow.effects++;
  let value = heap.field(thing, name);
  const isCertain = current(thing).certain.has(name);
  const parents = heap.slot(thing, PARENTS);
  // An instance's assignment may have gone to a setter.
  if (isCertain && (thing.kind !== "instance" || thing.isPrototype)) return value;
  if (thing.kind === "record" || thing.kind === "function") value = union(value, heap.slot(thing, ELEMENTS));
  const isFound = isSure || isCertain;
  if (!isFound && (parents.length === 0 || thing.merges)) value = union(value, inheritedMember(frame, thing, name));
  for (const parent of parents) {
    if (parent instanceof Thing) value = union(value, lookUpMember(frame, parent, name, self, isFound));
    else value = union(value, parent.kind === "null" ? UNDEFINED : memberOf(frame, HOST[0], name));
  }
  return value;
}

/** The search of an instance's prototypes is a task of its own, which all who read that member share. */
function rememberedMember(frame: Frame, instance: Thing, name: string): Value {
  const { solver } = frame.flow;
  let found = instance.members.get(name);
  if (!found) {
    const cell = (found = new Cell(true));
    instance.members.set(name, cell);
    solver.start({ run: () => solver.write(cell, lookUpMember(frame, instance, name, [instance])) });
  }
  return solver.read(found);
}

export function memberOf(frame: Frame, atom: Atom, name: string): Value {
  const { heap } = frame.flow;
  if (atom instanceof Thing) {
    if (atom.kind === "class" && name === "prototype") return heap.slot(atom, "prototype");
    if (atom.kind !== "instance" || frame.flow.scopes.getters.has(name)) return lookUpMember(frame, atom, name, [atom]);
    return rememberedMember(frame, atom, name);
  }
  if (atom.kind === "undefined" || atom.kind === "null") return NOTHING;
  if (atom.isPrimitive) return inheritedMember(frame, atom, name);
  heap.publicNames.add(name);
  return (atom.kind === "native" && nativeMember(frame.flow, `${atom.constant}.${name}`)) || heap.unknown();
}

export function readMember(frame: Frame, objects: Value, name: string): Value {
  return fetched(unionOver(objects, (atom) => memberOf(frame, atom, name)));
}

/** A method that is read must be there, though it is never called. */
export function fetched(value: Value): Value {
  for (const atom of value) if (atom.kind === "function") (atom as Thing).closures[0].isFetched = true;
  return value;
}

/** The thing and all that it may inherit from. */
export function chainOf(frame: Frame, thing: Thing): Atom[] {
  const chain = new Set<Atom>([thing]);
  for (const link of chain)
    if (link instanceof Thing) for (const parent of frame.flow.heap.slot(link, PARENTS)) chain.add(parent);
  return [...chain];
}

function writeTo(frame: Frame, atom: Atom, name: string, value: Value): void {
  const { heap } = frame.flow;
  if (atom.isPrimitive) return;
  if (!(atom instanceof Thing)) {
    heap.publicNames.add(name);
    return heap.escape(value);
  }
  if (atom.kind !== "instance" && isInherited(atom, name)) heap.publicNames.add(name);
  if (atom.kind === "array" && name === "length") return heap.addElements(atom, UNDEFINED);
  if (atom.kind === "function" && name === "prototype") heap.escape([atom, ...value]);
  if (frame.flow.scopes.setters.has(name))
    for (const link of chainOf(frame, atom)) {
      const setter = link instanceof Thing && link.accessors.get(name)?.set;
      if (setter) callClosure(frame, setter, [atom], { list: [value], rest: NOTHING });
    }
  heap.addToField(atom, name, value);
}

export function writeMember(frame: Frame, objects: Value, name: string, value: Value): void {
  frame.flow.effects++;
  for (const atom of objects) writeTo(frame, atom, name, value);
}

/** An index is no name. */
export function isName({ kind, isConstant, constant }: Atom): boolean {
  return kind === "string" && isConstant && !/^\d+$/.test(`${constant}`);
}

/** The names that a computed key is known to be. */
export function namesIn({ flow }: Frame, key: Value): string[] {
  const names = key.filter(isName).map(({ constant }) => `${constant}`);
  for (const name of names) flow.heap.publicNames.add(name);
  return names;
}

/** Only a name that a string spells, or that has been listed, can be the computed key of an instance's member. */
function computableNames(frame: Frame, thing: Thing, key: Value): string[] {
  const { heap, scopes } = frame.flow;
  if (!key.some((atom) => atom === STRING[0])) return [];
  const isListed = heap.slot(thing, KEYS).length > 0;
  const names = chainOf(frame, thing)
    .flatMap((link) => (link instanceof Thing ? [...heap.fieldNames(link), ...link.accessors.keys()] : []))
    .filter((name) => scopes.spelled.has(name) || (isListed && current(thing).fields.has(name)));
  for (const name of names) heap.publicNames.add(name);
  return names;
}

function elementOf(frame: Frame, atom: Atom, key: Value): Value {
  const { heap } = frame.flow;
  if (atom.kind === "undefined" || atom.kind === "null") return NOTHING;
  if (atom.isPrimitive) return atom.kind === "string" ? union(STRING, UNDEFINED) : UNDEFINED;
  if (!(atom instanceof Thing)) return heap.unknown();
  if (has(key, "symbol")) heap.escape([atom]);
  const symbolic = has(key, "symbol") ? heap.unknown() : UNDEFINED;
  if (atom.kind === "bytes") return union(union(NUMBER, BIGINT), symbolic);
  if (atom.kind === "array") {
    const isIndex = key.length === 1 && key[0].kind === "number" && key[0].isConstant;
    return isIndex ? heap.elementAt(atom, key[0].constant as number) : union(heap.slot(atom, ELEMENTS), symbolic);
  }
  const unnamed = union(heap.slot(atom, ELEMENTS), symbolic);
  if (atom.kind === "instance" || atom.kind === "class")
    return union(
      unnamed,
      unionOver(computableNames(frame, atom, key), (name) => readMember(frame, [atom], name)),
    );
  if (atom.kind === "map" || atom.kind === "set") return symbolic;
  heap.reflect(atom);
  return union(
    unnamed,
    unionOver(chainOf(frame, atom), (link) => heap.ownValues(link)),
  );
}

export function readComputed(frame: Frame, objects: Value, key: Value): Value {
  const named = unionOver(namesIn(frame, key), (name) => readMember(frame, objects, name));
  const others = key.filter((atom) => !isName(atom));
  return others.length === 0
    ? named
    : union(
        named,
        unionOver(objects, (atom) => elementOf(frame, atom, others)),
      );
}

export function writeComputed(frame: Frame, objects: Value, key: Value, value: Value): void {
  const { heap } = frame.flow;
  frame.flow.effects++;
  for (const name of namesIn(frame, key)) writeMember(frame, objects, name, value);
  if (key.every(isName)) return;
  for (const atom of objects) {
    if (atom.isPrimitive || atom.kind === "bytes") continue;
    if (!(atom instanceof Thing) || has(key, "symbol")) heap.escape(value);
    if (!(atom instanceof Thing) || key.every(({ kind }) => kind === "symbol")) continue;
    // A store beyond the end leaves holes.
    if (atom.kind === "array") heap.addElements(atom, union(value, UNDEFINED));
    else if (atom.kind === "instance" || atom.kind === "class") {
      heap.addElements(atom, value);
      for (const name of computableNames(frame, atom, key)) writeTo(frame, atom, name, value);
    } else if (atom.kind === "record" || atom.kind === "function") {
      heap.reflect(atom);
      heap.addElements(atom, value);
      for (const name of heap.fieldNames(atom)) heap.addToField(atom, name, value);
    }
  }
}

/** `Object.assign`, and a spread in an object literal. */
export function copyMembers(frame: Frame, targets: Value, sources: Value): void {
  const { heap } = frame.flow;
  for (const source of sources) {
    if (!(source instanceof Thing) || source.kind === "array" || source.kind === "bytes") {
      const values = heap.ownValues(source);
      if (values.length > 0) writeComputed(frame, targets, STRING, values);
      continue;
    }
    for (const name of heap.fieldNames(source)) {
      const value = heap.field(source, name);
      if (value.length > 0) writeMember(frame, targets, name, value);
    }
    const unnamed = heap.slot(source, ELEMENTS);
    if (unnamed.length > 0 && source.kind !== "map" && source.kind !== "set")
      writeComputed(frame, targets, STRING, unnamed);
    // What foreign code gets this way has the source's names.
    if (targets.some((atom) => atom.kind === "host")) heap.reflect(source);
  }
}

/** What `Object.keys` and `for ... in` give. */
export function listKeys({ flow: { heap } }: Frame, objects: Value): Value {
  for (const atom of objects) {
    if (!(atom instanceof Thing)) continue;
    heap.reflect(atom);
    if (atom.kind === "instance") heap.addToSlot(atom, KEYS, STRING);
  }
  return STRING;
}

/** What a loop over them, or a spread, may give. `site` is where the pairs of a Map are made. */
export function iterate({ flow }: Frame, objects: Value, site: object): Value {
  const { heap } = flow;
  // An iterator is used up, and a generator runs.
  if (objects.some(({ kind, isPrimitive }) => kind !== "array" && !isPrimitive)) flow.effects++;
  return unionOver(objects, (atom) => {
    if (atom.isPrimitive) return atom.kind === "string" ? STRING : NOTHING;
    if (!(atom instanceof Thing)) return heap.unknown();
    if (atom.kind === "bytes") return union(NUMBER, BIGINT);
    const elements = heap.slot(atom, ELEMENTS);
    if (atom.kind === "array" || atom.kind === "set") return elements;
    if (atom.kind === "map") return elements.length > 0 ? heap.tuple(site, [heap.slot(atom, KEYS), elements]) : NOTHING;
    // Whatever has a method under a symbol is open.
    return heap.watched(atom).isOpen ? heap.unknown() : NOTHING;
  });
}
