// Perl's subs, objects and packages, as JavaScript holds them.

import { invoke } from "../symbols/calls.ts";
import { findMethod } from "../symbols/inheritance.ts";
import { callMethod } from "../symbols/methods.ts";
import type { Stash } from "../symbols/stash.ts";
import { Code } from "../values/code.ts";
import { toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { HashValue } from "../values/hash.ts";
import { release, retain, temporary } from "../values/lifetime.ts";
import { listOf } from "../values/lists.ts";
import type { Referent } from "../values/referent.ts";
import { temporaryCell } from "../values/scalar.ts";
import { type Context, type Item, LIST, type Result, SCALAR, type Value } from "../values/value.ts";
import { enterPerl } from "./boundary.ts";
import { allToJavaScript, asBytes, toJavaScript } from "./to-javascript.ts";
import { allToPerl, characters } from "./to-perl.ts";

export interface PerlFunction {
  (...values: unknown[]): unknown;
  /** Calls it in list context. */
  list(...values: unknown[]): unknown[] | undefined;
  /** Gives the result as a Uint8Array. */
  bytes(...values: unknown[]): unknown;
}

/** One count on what a wrapper stands for, until it is disposed of or collected. */
interface Hold {
  value: Value;
}

/** What JavaScript and its libraries look for on any object, which AUTOLOAD must not answer. */
const PROBES = /^(then|toJSON|toString|valueOf|constructor|prototype|inspect|length|nodeType|asymmetricMatch|[$@]|__)/;
const DISPOSE = Symbol.dispose ?? Symbol.for("Symbol.dispose");

const holds = new WeakMap<object, Hold>();
const wrappers = new WeakMap<Referent, Pick<WeakRef<object>, "deref">>();
/** An edge runtime may not show what it collects. What JavaScript holds is then kept until it is disposed of. */
const collector = typeof FinalizationRegistry === "function" ? new FinalizationRegistry(letGo) : undefined;

/** Whether JavaScript has been handed a sub, which it may call later. */
export const handedOut = { sub: false };

function letGo(hold: Hold): void {
  const { value } = hold;
  hold.value = undefined;
  enterPerl(() => release(value));
}

function held(hold: Hold): Value {
  return temporary(hold.value) ?? fail("Attempt to use a Perl value that JavaScript has disposed of");
}

/** What a wrapper stands for; undefined for any other object. */
export function referentOf(object: object): Value {
  const hold = holds.get(object);
  return hold && held(hold);
}

export function perlFunction(perform: (items: Item[], context: Context) => Result): PerlFunction {
  const calling =
    <T>(context: Context, convert: (result: Result) => T) =>
    (...values: unknown[]) =>
      enterPerl(() =>
        convert(
          perform(
            allToPerl(values).map((value) => temporaryCell(value)),
            context,
          ),
        ),
      );
  return Object.assign(
    calling(SCALAR, (result) => toJavaScript(result as Value)),
    {
      list: calling(LIST, (result) => allToJavaScript(listOf(result))),
      bytes: calling(SCALAR, (result) => toJavaScript(asBytes(result as Value))),
    },
  );
}

/** An object whose properties are the methods of an object or class, and failing that the fields of a hash. */
function withMethods(hold: Hold, classOf: () => Stash | undefined, own: Record<string | symbol, unknown>): object {
  const methods = new Map<string, PerlFunction>();
  const has = (name: string): boolean => {
    const stash = classOf();
    return stash !== undefined && findMethod(stash, name) !== undefined;
  };
  const text = (): string => enterPerl(() => toCharacters(held(hold))) ?? "";
  own.toString = own[Symbol.toPrimitive] = own[Symbol.for("nodejs.util.inspect.custom")] = text;
  const wrapper = new Proxy(own, {
    has: (_own, name) => (typeof name === "string" ? has(name) : name in own),
    get(_own, name): unknown {
      if (typeof name === "symbol") return own[name];
      if (!has(name)) {
        const { value } = hold;
        if (value instanceof HashValue && value.has(name)) return enterPerl(() => toJavaScript(value.get(name)));
        if (!has("AUTOLOAD") || PROBES.test(name)) return name === "toString" ? text : undefined;
      }
      if (!methods.has(name)) {
        // Naming the wrapper keeps it from being collected while one of its methods is held.
        const call = (items: Item[], context: Context): Result =>
          callMethod(characters(name), [referentOf(wrapper), ...items], context);
        methods.set(name, perlFunction(call));
      }
      return methods.get(name);
    },
    set: () => false,
  });
  holds.set(wrapper, hold);
  return wrapper;
}

export function wrapperForClass(stash: Stash): object {
  return withMethods({ value: characters(stash.name) }, () => stash, {});
}

/** The one function or object that stands for a referent while JavaScript can reach it. */
export function wrapperFor(referent: Referent): object {
  const known = wrappers.get(referent)?.deref();
  if (known && holds.get(known)?.value) return known;
  const hold: Hold = { value: retain(referent) };
  const { stash } = referent;
  const own = { [DISPOSE]: () => letGo(hold) };
  let wrapper: object;
  if (referent instanceof Code && !stash) {
    handedOut.sub = true;
    wrapper = Object.assign(
      perlFunction((items, context) => invoke(referentOf(wrapper) as Code, items, context)),
      own,
    );
    holds.set(wrapper, hold);
  } else wrapper = withMethods(hold, () => referent.stash as Stash | undefined, own);
  wrappers.set(referent, collector ? new WeakRef(wrapper) : { deref: () => wrapper });
  collector?.register(wrapper, hold);
  return wrapper;
}
