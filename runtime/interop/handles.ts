// JavaScript's objects and functions, as Perl holds them. The host's collector takes them.

import { glob, type Stash, stashNamed } from "../symbols/stash.ts";
import { defineNatives, nativeSub } from "../symbols/subs.ts";
import { anonymousArray } from "../values/array.ts";
import type { Code } from "../values/code.ts";
import { toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { IMMORTAL } from "../values/lifetime.ts";
import type { Referent } from "../values/referent.ts";
import type { Numeric, Text, Value } from "../values/value.ts";
import { VirtualHash } from "../values/virtual-hash.ts";
import { ArrayHandle } from "./array-handle.ts";
import { enterJavaScript } from "./boundary.ts";
import { chains } from "./chains.ts";
import { SHOWN_AS } from "./inspection.ts";
import { allToJavaScript, defineKey, toJavaScript } from "./to-javascript.ts";
import { characters, resultForPerl, sharedWithPerl } from "./to-perl.ts";

type Members = Record<string, unknown>;

/** What each handle stands for. */
export const targets: WeakMap<Referent, unknown> = new WeakMap();
/** The ` at FILE line N.` where Perl caught each error. */
export const placesThrown: WeakMap<object, string> = new WeakMap();

/** What to do before the target of a handle is used. */
export const beforeUse: WeakMap<Referent, () => void> = new WeakMap();

export function targetOf(handle: Referent): unknown {
  beforeUse.get(handle)?.();
  return targets.get(handle);
}

const handles = new WeakMap<object, Referent>();
const subs = new WeakMap<object, Code>();
let objectClass: Stash | undefined;

/** What every object inherits, such as `constructor` and `__proto__`, is no key of the hash. */
function hasKey(target: object, name: string): boolean {
  return Object.hasOwn(target, name) || (name in target && !(name in Object.prototype));
}

export function getProperty(target: object, name: string): Value {
  return enterJavaScript(() => (hasKey(target, name) ? sharedWithPerl((target as Members)[name]) : undefined));
}

function setProperty(target: object, name: string, value: Value): Value {
  const converted = toJavaScript(value);
  enterJavaScript(() =>
    hasKey(target, name) ? ((target as Members)[name] = converted) : defineKey(target, name, converted),
  );
  return value;
}

class ObjectHandle extends VirtualHash {
  constructor(private readonly target: object) {
    super();
  }

  override get(key: Value): Value {
    return getProperty(this.target, toCharacters(key));
  }
  override set(key: Value, value: Value): Value {
    return setProperty(this.target, toCharacters(key), value);
  }
  override has(key: Value): boolean {
    return hasKey(this.target, toCharacters(key));
  }
  override delete(key: Value): Value {
    const value = this.get(key);
    enterJavaScript(() => delete (this.target as Members)[toCharacters(key)]);
    return value;
  }
  override keys(): Value[] {
    this.rewind();
    return Object.keys(this.target).map(characters);
  }

  /** A function can be called, and anything iterable read as an array. */
  override converted(operator: string): Value | null {
    const { target } = this;
    if (operator === "&{}" && typeof target === "function") return subCalling(target);
    if (operator !== "@{}" || !(Symbol.iterator in target)) return null;
    return enterJavaScript(() => anonymousArray(Array.from(target as unknown[], sharedWithPerl)));
  }

  /** An error reads as its message. Any other object shows its address, so that it can be a hash key. */
  override asText(): Text {
    const { target } = this;
    if (target instanceof Error) return characters(`${target}${placesThrown.get(target) ?? ""}`);
    return characters(`${target.constructor?.name ?? "Object"}(0x${this.address.toString(16)})`);
  }
}

/** It is the same object as another or not, and may be a hash key. Any other use means the value, which is yet to come. */
class PromiseHandle extends ObjectHandle {
  override asText(operation?: string): Text {
    return operation === "hash element" ? super.asText() : failToWait("string");
  }
  override asNumber(): Numeric {
    return failToWait("number");
  }
}

function failToWait(kind: string): never {
  fail(`Can't use a promise as a ${kind}: wait for its value first`);
}

export function applyFunction(target: unknown, receiver: unknown, values: Value[]): Value {
  const operands = allToJavaScript(values);
  return enterJavaScript(() => {
    const result = Reflect.apply(target as () => unknown, receiver, operands);
    return resultForPerl(receiver instanceof Promise && result instanceof Promise ? chains.follow(result) : result);
  });
}

/** `$handle->name(...)`: a method, a constructor if the name is `new`, or without operands any other property. */
export function callMember(target: object, name: string, values: Value[]): Value {
  if (name === "new" && typeof target === "function" && !("new" in target)) {
    const operands = allToJavaScript(values);
    return enterJavaScript(() => sharedWithPerl(Reflect.construct(target, operands)));
  }
  const member = enterJavaScript(() => (target as Members)[name]);
  if (typeof member === "function") return applyFunction(member, target, values);
  if (values.length > 0 || !(name in target)) fail(`Can't locate object method "${name}" via JavaScript object`);
  return sharedWithPerl(member);
}

function defineObjectClass(): Stash {
  defineNatives("JS::Object", {
    DESTROY: () => undefined,
    AUTOLOAD([invocant, ...values]) {
      const name = toCharacters(glob("JS::Object::AUTOLOAD").scalar.get()).replace(/.*::/s, "");
      return callMember(Object(targetOf(invocant as Referent)), name, values);
    },
  });
  return stashNamed("JS::Object");
}

function standingFor<T extends Referent>(target: object, referent: T, known: WeakMap<object, T>): T {
  referent.count = IMMORTAL;
  targets.set(referent, target instanceof Symbol ? target.valueOf() : target);
  Object.assign(referent, { [SHOWN_AS]: target });
  known.set(target, referent);
  return referent;
}

/** A function as a plain code reference, which is what Perl expects of a callback. */
export function subCalling(target: object): Code {
  const call = (values: Value[]): Value => applyFunction(target, undefined, values);
  return subs.get(target) ?? standingFor(target, nativeSub("JS::__ANON__", call), subs);
}

/** An object has one handle, so `==` tells whether two are the same. */
export function handleOn(target: object): Referent {
  const known = handles.get(target);
  if (known) return known;
  if (Array.isArray(target)) return standingFor<Referent>(target, new ArrayHandle(target), handles);
  const handle = new (target instanceof Promise ? PromiseHandle : ObjectHandle)(target);
  hooks.overloadsDereference ||= typeof target === "function" || Symbol.iterator in target;
  handle.stash = objectClass ??= defineObjectClass();
  return standingFor<Referent>(target, handle, handles);
}
