// What an expression may be: a set of atoms, each of which stands for some JavaScript values.

import type { Closure } from "./scopes.ts";
import type { Cell } from "./solver.ts";

export type Primitive = undefined | null | boolean | number | string | bigint;

/** `host` is any object or function that the bundle did not make, or that it has handed over. */
type LeafKind = "undefined" | "null" | "boolean" | "number" | "string" | "bigint" | "symbol" | "host";
/** Two of one such kind become one atom when they meet in a cell, which keeps all sets small. A `set` is any iterator too. */
type MergingKind = "array" | "map" | "set" | "record" | "function";
/** A `native` is one of JavaScript's functions or namespaces, and `bytes` any typed array. A prototype is an `instance`. */
export type Kind = LeafKind | MergingKind | "instance" | "class" | "native" | "regexp" | "bytes";

export class Atom {
  /** For set operations. */
  mark = 0;
  mergedInto: Atom | undefined = undefined;
  readonly isPrimitive: boolean;
  readonly merges: boolean;

  constructor(
    readonly kind: Kind,
    /** Whether it is just the one value `constant`. A native has its path there. */
    readonly isConstant = false,
    readonly constant: Primitive = undefined,
  ) {
    this.isPrimitive = /^(?:undefined|null|boolean|number|string|bigint|symbol)$/.test(kind);
    this.merges = /^(?:array|map|set|record|function)$/.test(kind);
  }
}

/** The objects that one place in the code makes, or all instances of a class. */
export class Thing extends Atom {
  readonly fields = new Map<string, Cell>();
  /** What has no name: elements, prototypes, and the arguments and results of calls. */
  readonly slots = new Map<string, Cell>();
  /** What reading each member of an instance gives, be it inherited. */
  readonly members = new Map<string, Cell>();
  /** The fields that are there before anything can look. */
  certain = new Set<string>();
  readonly accessors = new Map<string, { get?: Closure; set?: Closure }>();
  /** The code of a function, or the constructor of a class. */
  closures: Closure[] = [];
  /** Code that we cannot see may do anything with it. */
  isOpen = false;
  isPrototype = false;
  /** The names of its fields are used as strings. */
  isReflected = false;
  /** A task passes the calls in its slots on to its closures. */
  isDispatching = false;
}

export type Value = readonly Atom[];

const constantAtom = (kind: Kind, constant: Primitive): Value => [new Atom(kind, true, constant)];

/** The value of what never ends, or always throws. */
export const NOTHING: Value = [];
export const UNDEFINED: Value = constantAtom("undefined", undefined);
export const NULL: Value = constantAtom("null", null);
export const TRUE: Value = constantAtom("boolean", true);
export const FALSE: Value = constantAtom("boolean", false);
export const BOOLEAN: Value = [...TRUE, ...FALSE];
export const NUMBER: Value = [new Atom("number")];
export const STRING: Value = [new Atom("string")];
export const BIGINT: Value = [new Atom("bigint")];
export const SYMBOL: Value = [new Atom("symbol")];
export const HOST: Value = [new Atom("host")];
export const FOREIGN: Value = [UNDEFINED, NULL, BOOLEAN, NUMBER, STRING, BIGINT, HOST].flat();

export function current<T extends Atom>(atom: T): T {
  while (atom.mergedInto !== undefined) atom = atom.mergedInto as T;
  return atom;
}

let lastMark = 0;

/** Gives the atoms a mark that no others have. */
export function marked(value: Value): number {
  lastMark++;
  for (const atom of value) current(atom).mark = lastMark;
  return lastMark;
}

export function union(left: Value, right: Value): Value {
  if (left === right || right.length === 0) return left;
  if (left.length === 0) return right;
  const mark = marked(left);
  let all: Atom[] | undefined;
  for (const atom of right) if (current(atom).mark !== mark) (all ??= left.slice()).push(atom);
  return all ?? left;
}

export function unionOver<T>(items: readonly T[], partOf: (item: T) => Value): Value {
  if (items.length === 1) return partOf(items[0]);
  const parts = items.map((item) => partOf(item));
  const mark = marked(NOTHING);
  const all: Atom[] = [];
  for (const part of parts)
    for (const atom of part) {
      if (current(atom).mark !== mark) all.push(atom);
      current(atom).mark = mark;
    }
  return all;
}

export function has(value: Value, kind: Kind): boolean {
  return value.some((atom) => atom.kind === kind);
}

export const isNullish = ({ kind }: Atom): boolean => kind === "undefined" || kind === "null";
export const mayBeTrue = (atom: Atom): boolean => !atom.isConstant || Boolean(atom.constant);
export const mayBeFalse = (atom: Atom): boolean => atom.isPrimitive && !(atom.isConstant && atom.constant);

export function booleanOf(canBeTrue: boolean, canBeFalse: boolean): Value {
  return canBeTrue ? (canBeFalse ? BOOLEAN : TRUE) : canBeFalse ? FALSE : NOTHING;
}
