import { type Callee, Code, type Entry } from "../values/code.ts";
import { ALIASING, COPYING, type Convention, LATER } from "../values/convention.ts";
import type { HashValue } from "../values/hash.ts";
import { hooks } from "../values/hooks.ts";
import { temporary } from "../values/lifetime.ts";
import { flatList } from "../values/lists.ts";
import { isItsOwnTarget, type Referent } from "../values/referent.ts";
import { isCell, literalCell, type Scalar } from "../values/scalar.ts";
import { field } from "../values/shape.ts";
import type { Context, Item, Result, Value } from "../values/value.ts";
import { call, callBody, callValue, invoke } from "./calls.ts";
import type { Glob } from "./glob.ts";

// A call site first finds its callee, then lends it the arguments as its convention asks, and then calls its `entry`.
// Finding runs no Perl and never fails: whatever is unusual waits in a `Forwarder` for the call.
// `literals` is the set of positions at which the site has constants, which a callee that could change them gets read-only.

/** A callee that takes its arguments as a list. */
export class Forwarder implements Callee {
  constructor(
    readonly convention: Convention,
    readonly run: (items: Item[], context: Context) => Result,
    /** The sub that it leads to, where that is known. */
    readonly code?: Code,
    readonly literals?: number,
  ) {}

  entry(context: Context, ...items: Item[]): Result {
    return this.run(items, context);
  }
}

export function protectLiterals(items: Item[], literals: number): Item[] {
  for (let position = 0; position < LATER && literals >> position !== 0; position++)
    if ((literals >> position) & 1) items[position] = literalCell(items[position] as Value);
  return items;
}

/** Stands for a sub that only the call itself can find. */
export function unresolved(literals: number, run: Forwarder["run"]): Callee {
  return new Forwarder(ALIASING, (items, context) => run(protectLiterals(items, literals), context));
}

/** The entry of a sub that has an `@_`. */
function withArray(this: Code, context: Context, ...items: Item[]): Result {
  const { body } = this;
  return body === undefined ? invoke(this, items, context) : callBody(this, body, items, context);
}

/** The entry of an accessor, which needs no frame to read a plain field. */
function reading(name: string, otherwise: Entry): Entry {
  const key = field(name);
  return function (this: Code, _context: Context, invocant?: Item): Result {
    const object = isCell(invocant) && invocant.magic === undefined ? invocant.value : invocant;
    const isRecord = (object as Referent | undefined)?.isHash === true && isItsOwnTarget(object as HashValue);
    // biome-ignore lint/complexity/noArguments: a rest parameter would be made at each call.
    if (isRecord && arguments.length === 2) {
      const item = (object as HashValue).peek(key);
      if (typeof item !== "object" ? item !== undefined : !item.isCell) return temporary(item as Value);
      if ((item as Scalar | undefined)?.magic === undefined && item !== undefined)
        return temporary((item as Scalar).value);
    }
    // biome-ignore lint/complexity/noArguments: the sub must see how many it was given.
    return Reflect.apply(otherwise, this, arguments);
  };
}

function prepare(code: Code): void {
  const { traits } = code;
  const body = code.body?.translated?.() ?? code.body;
  const entry = body?.positional ?? withArray;
  code.entry = body && traits.reads !== undefined ? reading(traits.reads, entry) : entry;
  code.convention = body?.convention ?? (body && traits.copies ? COPYING : ALIASING);
}

/** Whether the sub can be its own callee. @inline */
export function isReady(code: Code, literals: number): boolean {
  return code.entry !== undefined && (literals === 0 || (code.convention.changes & literals) === 0);
}

/** @inline */
export function calleeFor(code: Code, literals = 0): Callee {
  return isReady(code, literals) ? (code as Callee) : unusualCallee(code, literals);
}

function unusualCallee(code: Code, literals: number): Callee {
  if (code.entry === undefined) prepare(code);
  if ((code.convention.changes & literals) === 0) return code as Callee;
  return new Forwarder(code.convention, runProtected, code, literals);
}

function runProtected(this: Forwarder, items: Item[], context: Context): Result {
  return invoke(this.code as Code, protectLiterals(items, this.literals as number), context);
}

/** `name(...)` */
export function subIn(symbol: Glob, literals = 0): Callee {
  const { code } = symbol.slots;
  return code !== undefined ? calleeFor(code, literals) : missingSub(symbol, literals);
}

function missingSub(symbol: Glob, literals: number): Callee {
  return unresolved(literals, (items, context) => call(symbol, items, context));
}

/** `$code->(...)` */
export function subOf(target: Value, literals = 0): Callee {
  return target instanceof Code && hooks.overloadsDereference === false
    ? calleeFor(target, literals)
    : otherSub(target, literals);
}

function otherSub(target: Value, literals: number): Callee {
  if (target instanceof Code && target.stash === undefined && target.type === "CODE")
    return calleeFor(target, literals);
  return unresolved(literals, (items, context) => callValue(target, items, context));
}

/** For a call that passes on what other calls gave in list context, which is mostly one bare value each. */
export function spreading(callee: Callee, result: Result): Callee {
  return Array.isArray(result) ? flattening(callee) : callee;
}

function flattening(callee: Callee): Callee {
  return new Forwarder(callee.convention, (items, context) => apply(callee, context, flatList(...items)));
}

/** The call, where the number of arguments is not known when compiling. */
export function apply(callee: Callee, context: Context, items: Item[]): Result {
  return callee instanceof Forwarder ? callee.run(items, context) : invoke(callee as Code, items, context);
}
