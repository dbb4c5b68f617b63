import { type Callee, Code } from "../values/code.ts";
import type { Referent } from "../values/referent.ts";
import { isCell } from "../values/scalar.ts";
import { site } from "../values/site.ts";
import type { Item, Value } from "../values/value.ts";
import { calleeFor, isReady, unresolved } from "./callees.ts";
import { ancestorsOf, findMethod } from "./inheritance.ts";
import { callMethod, mayNameHandle } from "./methods.ts";
import { findStash, knownStash, type MethodCache, type Stash, stashNamed } from "./stash.ts";

// Finding the callee of a method call.

/** The place of each name in the classes' tables of methods. It is given at the first call, so that other names take no room. */
const indexes = new Map<string, number>();

/** A method's name as one file spells it. It remembers the first class that it was called on, and looks others up in their tables. */
export class Selector implements MethodCache {
  stash: Stash | null = null;
  code: Code | undefined = undefined;
  index = -1;

  constructor(readonly name: string) {}

  forget(): void {
    this.stash = null;
    this.code = undefined;
  }
}

/** The name has no package in it, unless that is `SUPER`. */
export function selector(name: string): Selector {
  return new Selector(name);
}

/** The class of an object or of a package's name, where finding that runs no Perl. */
function classOf(item: Item): Stash | undefined {
  const invocant = !isCell(item) ? item : item.magic === undefined || item.magic.transparent ? item.value : undefined;
  if (typeof invocant === "object") return (invocant as Referent).stash as Stash | undefined;
  return typeof invocant === "string" && invocant !== "" ? knownStash(invocant) : undefined;
}

/** A method that is found without a word: not an AUTOLOAD, a handle's, or one beyond a parent that was never loaded. */
function plainMethod(stash: Stash, name: string): Code | undefined {
  const isKnown = stash.methods.has(name);
  if (mayNameHandle(stash.name) || !(isKnown || ancestorsOf(stash).every(findStash))) return undefined;
  const code = findMethod(stash, name);
  return code?.body && code;
}

function found(code: Code | undefined, method: Value, literals: number): Callee {
  return code
    ? calleeFor(code, literals)
    : unresolved(literals, (items, context) => callMethod(method, items, context));
}

function remember(method: Selector, stash: Stash, code: Code): void {
  if (!indexes.has(method.name)) indexes.set(method.name, indexes.size);
  method.index = indexes.get(method.name) as number;
  stash.fill();
  while (stash.selected.length < method.index) stash.selected.push(undefined);
  stash.selected[method.index] = code;
}

function lookUp(method: Selector, stash: Stash | undefined, literals: number): Callee {
  const code = stash && plainMethod(stash, method.name);
  if (stash && code) remember(method, stash, code);
  return found(code, method.name, literals);
}

function methodIn(method: Selector, stash: Stash | undefined, literals: number): Callee {
  if (stash === undefined || method.index < 0 || method.index >= stash.selected.length)
    return lookUp(method, stash, literals);
  const code = stash.selected[method.index];
  if (code?.body === undefined) return lookUp(method, stash, literals);
  if (method.stash === null) {
    stash.tell(method);
    method.stash = stash;
    method.code = code;
  }
  return calleeFor(code, literals);
}

/** @inline */
function methodOn(method: Selector, stash: Stash | undefined, literals: number): Callee {
  return method.stash === stash && isReady(method.code as Code, literals)
    ? (method.code as Callee)
    : methodIn(method, stash, literals);
}

/** `$invocant->name(...)` */
export function methodOf(method: Selector, invocant: Item, literals = 0): Callee {
  const stash = typeof invocant === "object" ? ((invocant as Referent).stash as Stash | undefined) : undefined;
  return methodOn(method, stash ?? classOf(invocant), literals);
}

/** `$invocant->SUPER::name(...)` */
export function superMethodOf(method: Selector, invocant: Item, literals = 0): Callee {
  return methodOn(method, classOf(invocant) && stashNamed(site.pragmas.package), literals);
}

/** Names that are made from data could come without end. */
const MOST_COMPUTED = 1000;
const computed = new Map<string, Selector>();

function selectorFor(name: string): Selector | undefined {
  let known = computed.get(name);
  if (known === undefined && computed.size < MOST_COMPUTED && !/[:']/.test(name))
    computed.set(name, (known = new Selector(name)));
  return known;
}

/** `$invocant->$method(...)`, and a method with a package in its name. */
export function computedMethodOf(method: Value, invocant: Item, literals = 0): Callee {
  if (method instanceof Code) return calleeFor(method, literals);
  const known = typeof method === "string" ? selectorFor(method) : undefined;
  return known ? methodOf(known, invocant, literals) : found(undefined, method, literals);
}
