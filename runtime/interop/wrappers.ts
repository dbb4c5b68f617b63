// Perl's subs, objects and packages, as JavaScript holds them.

import { invoke } from "../symbols/calls.ts";
import { findMethod, isKindOf } from "../symbols/inheritance.ts";
import { callMethod } from "../symbols/methods.ts";
import type { Stash } from "../symbols/stash.ts";
import { Code } from "../values/code.ts";
import { toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { release, retain, temporary } from "../values/lifetime.ts";
import { isBlessed, type Package, type Referent } from "../values/referent.ts";
import type { Value } from "../values/value.ts";
import { enterPerl } from "./boundary.ts";
import { fieldNames, fieldOf, hasField } from "./fields.ts";
import { callOnce, type Perform, type PerlFunction, perlFunction } from "./functions.ts";
import { contentsOf, showContents } from "./inspection.ts";
import { toData } from "./json.ts";
import { toJavaScript } from "./to-javascript.ts";
import { characters, isRecord, withPairs } from "./to-perl.ts";

/** One count on what a wrapper stands for, until it is disposed of or collected. */
interface Hold {
  value: Value;
}

/** What JavaScript and its libraries look for on any object, which AUTOLOAD must not answer. */
const PROBES = /^(then|toJSON|toString|valueOf|constructor|prototype|inspect|length|nodeType|asymmetricMatch|[$@]|__)/;
const DISPOSE = Symbol.dispose ?? Symbol.for("Symbol.dispose");

const holds = new WeakMap<object, Hold>();
const wrappers = new WeakMap<Referent, Pick<WeakRef<object>, "deref">>();
const classes = new WeakMap<Stash, { wrapper: object; prototype: object }>();
/** An edge runtime may not show what it collects. What JavaScript holds is then kept until it is disposed of. */
const collector = typeof FinalizationRegistry === "function" ? new FinalizationRegistry(letGo) : undefined;

/** Whether JavaScript has been handed a sub, which it may call later. */
export const handedOut = { sub: false };

/** The classes whose constructors have `%args`. */
export const takingPairs: WeakSet<Stash> = new WeakSet();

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

/** The traps of a wrapper, whose properties are the methods of an object or class, and failing that its fields. */
class Members implements ProxyHandler<object> {
  readonly wrapper: object;
  private readonly methods = new Map<string, PerlFunction>();

  constructor(
    protected readonly hold: Hold,
    protected readonly owner: { stash?: Package },
    target: object,
  ) {
    this.wrapper = new Proxy(target, this);
    holds.set(this.wrapper, hold).set(target, hold);
  }

  private hasMethod(name: string): boolean {
    const { stash } = this.owner;
    return stash !== undefined && findMethod(stash as Stash, name) !== undefined;
  }

  private hasField(name: string | symbol): name is string {
    return typeof name === "string" && hasField(this.hold.value, name);
  }

  /** Naming the wrapper keeps it from being collected while one of its methods is held. */
  protected calling(name: string): Perform {
    return (items, context) => callMethod(characters(name), [referentOf(this.wrapper), ...items], context);
  }

  /** What it has as any JavaScript object does, unless Perl has the name. */
  protected standard(target: object, name: string | symbol): unknown {
    const { hold, owner } = this;
    if (name === "toString" || name === Symbol.toPrimitive)
      return () => enterPerl(() => toCharacters(held(hold))) ?? "";
    if (name === DISPOSE) return typeof target === "object" ? () => letGo(hold) : undefined;
    if (name === "toJSON") return () => enterPerl(() => toData(referentOf(this.wrapper)));
    if (name === "constructor") return owner.stash && wrapperForClass(owner.stash as Stash);
    return typeof name === "symbol" && name !== Symbol.toStringTag ? Reflect.get(target, name) : undefined;
  }

  get(target: object, name: string | symbol): unknown {
    if (typeof name === "symbol") return this.standard(target, name);
    if (!this.hasMethod(name)) {
      if (hasField(this.hold.value, name)) return enterPerl(() => toJavaScript(fieldOf(this.hold.value, name)));
      if (!this.hasMethod("AUTOLOAD") || PROBES.test(name)) return this.standard(target, name);
    }
    if (!this.methods.has(name)) this.methods.set(name, perlFunction(this.calling(name), name));
    return this.methods.get(name);
  }

  set(): boolean {
    return false;
  }

  has(target: object, name: string | symbol): boolean {
    if (typeof name === "symbol") return this.standard(target, name) !== undefined;
    return this.hasMethod(name) || this.hasField(name) || Object.hasOwn(target, name);
  }

  ownKeys(target: object): (string | symbol)[] {
    const fields = Object.isExtensible(target) ? (enterPerl(() => fieldNames(this.hold.value)) ?? []) : [];
    return [...new Set([...fields, ...Reflect.ownKeys(target)])];
  }

  getOwnPropertyDescriptor(target: object, name: string | symbol): PropertyDescriptor | undefined {
    const own = Reflect.getOwnPropertyDescriptor(target, name);
    if (own || !Object.isExtensible(target) || !this.hasField(name)) return own;
    return { get: () => this.get(target, name), enumerable: true, configurable: true };
  }

  /** A frozen proxy may list only the keys of its target, so that is given the fields that there are. */
  preventExtensions(target: object): boolean {
    Object.defineProperties(target, Object.getOwnPropertyDescriptors(this.wrapper));
    return Reflect.preventExtensions(target);
  }
}

/** A package is a constructor too. */
class ClassMembers extends Members {
  declare protected readonly owner: { stash: Stash };

  protected override standard(target: object, name: string | symbol): unknown {
    const { stash } = this.owner;
    if (name === "name") return stash.name;
    if (name === "prototype") return classFor(stash).prototype;
    if (name === "constructor") return Function;
    if (name !== Symbol.hasInstance) return super.standard(target, name);
    return (object: object): boolean => {
      const value = holds.get(object)?.value;
      return isBlessed(value) && isKindOf(value, stash.name);
    };
  }

  construct(_target: object, values: unknown[], kind: object): object {
    const { stash } = this.owner;
    if (kind !== this.wrapper) throw new TypeError(`A JavaScript class cannot extend the Perl class ${stash.name}`);
    const asPairs = takingPairs.has(stash) && values.length === 1 && isRecord(values[0]);
    const made = callOnce(this.calling("new"), asPairs ? withPairs(values) : values, this.construct);
    if (Object(made) !== made) throw new TypeError(`${stash.name}->new returned ${made}, which is no object`);
    return made as object;
  }

  apply(): never {
    throw new TypeError(`Class constructor ${this.owner.stash.name} cannot be invoked without 'new'`);
  }
}

/** A console looks past a proxy, at its target. So targets have a prototype that names the class and shows the contents. */
function prototypeFor(name: string, wrapper?: object): object {
  const prototype = Object.defineProperties(
    {},
    { [Symbol.toStringTag]: { value: name }, constructor: { value: wrapper } },
  );
  showContents(prototype, (heir: object) => {
    const value = holds.get(heir)?.value;
    return value === undefined ? `[disposed ${name}]` : contentsOf(value);
  });
  return prototype;
}

function classFor(stash: Stash): { wrapper: object; prototype: object } {
  const known = classes.get(stash);
  if (known) return known;
  // A bound class can be constructed, yet has no `prototype` that a proxy would be held to.
  const target = Object.defineProperty(class {}.bind(undefined), "name", { value: stash.name });
  const { wrapper } = new ClassMembers({ value: characters(stash.name) }, { stash }, target);
  const made = { wrapper, prototype: prototypeFor(stash.name, wrapper) };
  classes.set(stash, made);
  return made;
}

export function wrapperForClass(stash: Stash): object {
  return classFor(stash).wrapper;
}

/** The one function or object that stands for a referent while JavaScript can reach it. */
export function wrapperFor(referent: Referent): object {
  const known = wrappers.get(referent)?.deref();
  if (known && holds.get(known)?.value) return known;
  const hold: Hold = { value: retain(referent) };
  const { stash } = referent;
  let wrapper: object;
  if (referent instanceof Code && !stash) {
    handedOut.sub = true;
    const perform: Perform = (items, context) => invoke(referentOf(wrapper) as Code, items, context);
    wrapper = Object.defineProperty(perlFunction(perform, referent.traits.name, true), DISPOSE, {
      value: () => letGo(hold),
    });
    holds.set(wrapper, hold);
  } else {
    const prototype = stash ? classFor(stash as Stash).prototype : prototypeFor(referent.type);
    ({ wrapper } = new Members(hold, referent, Object.create(prototype)));
  }
  wrappers.set(referent, collector ? new WeakRef(wrapper) : { deref: () => wrapper });
  collector?.register(wrapper, hold);
  return wrapper;
}
