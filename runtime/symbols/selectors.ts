import { type Callee, Code } from "../values/code.ts";
import type { Referent } from "../values/referent.ts";
import { isCell } from "../values/scalar.ts";
import { site } from "../values/site.ts";
import type { Item, Value } from "../values/value.ts";
import { calleeFor, unresolved } from "./callees.ts";
import { ancestorsOf, findMethod } from "./inheritance.ts";
import { callMethod, mayNameHandle } from "./methods.ts";
import { findStash, knownStash, type Stash, stashNamed, symbols } from "./stash.ts";

// Finding the callee of a method call.

/** A method's name as a program spells it, with its place in each class's table of the methods that have been called. */
export class Selector {
  /** Given at the first call, so that names which are never called take no room. */
  index = -1;

  constructor(readonly name: string) {}
}

const selectors = new Map<string, Selector>();
let indexes = 0;

/** The name has no package in it, unless that is `SUPER`. */
export function selector(name: string): Selector {
  if (!selectors.has(name)) selectors.set(name, new Selector(name));
  return selectors.get(name) as Selector;
}

/** The class of an object or of a package's name, where finding that runs no Perl. */
function classOf(item: Item): Stash | undefined {
  const invocant = !isCell(item) ? item : item.magic === undefined || item.magic.transparent ? item.value : undefined;
  if (typeof invocant === "object") return (invocant as Referent).stash as Stash | undefined;
  return typeof invocant === "string" && invocant !== "" ? knownStash(invocant) : undefined;
}

/** A method that is found without a word: not an AUTOLOAD, a handle's, or one beyond a parent that was never loaded. */
function plainMethod(stash: Stash, name: string): Code | undefined {
  const isKnown = stash.generation === symbols.generation && stash.methods.has(name);
  if (mayNameHandle(stash.name) || !(isKnown || ancestorsOf(stash).every(findStash))) return undefined;
  const code = findMethod(stash, name);
  return code?.body && code;
}

function found(code: Code | undefined, method: Value, literals: number): Callee {
  return code
    ? calleeFor(code, literals)
    : unresolved(literals, (items, context) => callMethod(method, items, context));
}

function lookUp(method: Selector, stash: Stash | undefined, literals: number): Callee {
  const code = stash && plainMethod(stash, method.name);
  if (stash && code) {
    if (method.index < 0) method.index = indexes++;
    stash.selected[method.index] = code;
  }
  return found(code, method.name, literals);
}

function methodIn(method: Selector, stash: Stash | undefined, literals: number): Callee {
  const { index } = method;
  const isCurrent = index >= 0 && stash !== undefined && stash.generation === symbols.generation;
  const code = isCurrent ? stash.selected[index] : undefined;
  return code !== undefined && code.entry !== undefined && (code.convention.changes & literals) === 0
    ? (code as Callee)
    : code?.body
      ? calleeFor(code, literals)
      : lookUp(method, stash, literals);
}

/** `$invocant->name(...)` */
export function methodOf(method: Selector, invocant: Item, literals = 0): Callee {
  const stash = typeof invocant === "object" ? ((invocant as Referent).stash as Stash | undefined) : undefined;
  return methodIn(method, stash ?? classOf(invocant), literals);
}

/** `$invocant->SUPER::name(...)` */
export function superMethodOf(method: Selector, invocant: Item, literals = 0): Callee {
  return methodIn(method, classOf(invocant) && stashNamed(site.pragmas.package), literals);
}

/** `$invocant->$method(...)`, and a method with a package in its name. */
export function computedMethodOf(method: Value, invocant: Item, literals = 0): Callee {
  if (method instanceof Code) return calleeFor(method, literals);
  const stash = typeof method === "string" && !/[:']/.test(method) ? classOf(invocant) : undefined;
  return found(stash && plainMethod(stash, method as string), method, literals);
}
