import { blessInto } from "../../ops/objects.ts";
import { hashOf } from "../../symbols/dereference.ts";
import { findMethod } from "../../symbols/inheritance.ts";
import { scalarMethod } from "../../symbols/methods.ts";
import { type Stash, stashNamed } from "../../symbols/stash.ts";
import { isTrue, toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { HashValue } from "../../values/hash.ts";
import { temporary } from "../../values/lifetime.ts";
import { isBlessed, Referent } from "../../values/referent.ts";
import type { Scalar } from "../../values/scalar.ts";
import type { Value } from "../../values/value.ts";
import { absolute } from "./algorithms.ts";
import { fromMagnitude, toMagnitude } from "./magnitude.ts";

// An object is a hash of `sign` (+, -, +inf, -inf or NaN) and `value`, with `_a` or `_p` if it is to be rounded.

export const CLASS = "Math::BigInt";

/** An integer, or as a `number` an infinity or NaN. */
export type Extended = bigint | number;

export function stashOf(invocant: Value): Stash {
  return isBlessed(invocant) ? (invocant.stash as Stash) : stashNamed(toCharacters(invocant ?? CLASS));
}

/** Each class keeps its settings in package variables. */
export function setting(stash: Stash, name: string): Scalar {
  return stash.glob(name).scalar;
}

export function integerIn(object: HashValue): Extended {
  const sign = object.get("sign");
  if (sign === "+") return fromMagnitude(object.get("value"));
  if (sign === "-") return -fromMagnitude(object.get("value"));
  return sign === "+inf" ? Infinity : sign === "-inf" ? -Infinity : Number.NaN;
}

export function store(object: HashValue, integer: Extended): HashValue {
  if (typeof integer === "bigint") {
    object.set("sign", integer < 0n ? "-" : "+");
    object.set("value", toMagnitude(absolute(integer)));
    return object;
  }
  const [stash, kind] = [stashOf(object), Number.isNaN(integer) ? "nan" : "inf"];
  if (isTrue(setting(stash, `_trap_${kind}`).get()))
    fail(`Tried to create ${kind === "nan" ? "NaN" : "+-inf"} in ${stash.name}->b${kind}()`);
  object.set("sign", kind === "nan" ? "NaN" : integer > 0 ? "+inf" : "-inf");
  object.set("value", 0);
  return object;
}

export function create(stash: Stash, integer: Extended): HashValue {
  return store(blessInto(temporary(new HashValue()), stash), integer);
}

/** For a constructor, which sets its invocant when that is an object. */
export function createOrStore(invocant: Value, integer: Extended): HashValue {
  return invocant instanceof HashValue ? store(invocant, integer) : create(stashOf(invocant), integer);
}

/** Asks the object, because Math::BigFloat inherits from Math::BigInt and denies it. */
export function belongsTo(object: Value, stash: Stash): boolean {
  return isBlessed(object) && (object.stash === stash || isTrue(scalarMethod("isa", object, stash.name)));
}

/** The class that takes over when a result may not be an integer. */
export function upgradeOf(stash: Stash): Value {
  return setting(stash, "upgrade").get();
}

function isUpgraded(object: Value, stash: Stash): boolean {
  const visited = new Set([stash]);
  for (
    let name = upgradeOf(stash);
    name !== undefined && !visited.has(stashOf(name));
    name = upgradeOf(stashOf(name))
  ) {
    if (belongsTo(object, stashOf(name))) return true;
    visited.add(stashOf(name));
  }
  return false;
}

/** The methods, best first, by which another class's object may turn itself into one of this class. */
function convertersTo(stash: Stash): string[] {
  if (isTrue(scalarMethod("isa", stash.name, CLASS))) return ["as_int", "as_number"];
  return stash.name === "Math::BigFloat" ? ["as_float"] : [];
}

/** An operand as an object of the class, unless it is one of a class that this one upgrades to. */
export function asObject(operand: Value, stash: Stash): Value {
  if (!isBlessed(operand)) return scalarMethod("new", stash.name, operand);
  if (belongsTo(operand, stash) || isUpgraded(operand, stash)) return operand;
  const method = convertersTo(stash).find((name) => findMethod(operand.stash as Stash, name));
  const converted = method ? scalarMethod(method, operand) : operand;
  return belongsTo(converted, stash) ? converted : scalarMethod("new", stash.name, converted);
}

/** The class of a call, then its arguments, of which the first `count` are made objects: all of them if that is 0. */
export function objectify(count: number, values: Value[]): [Stash, Value[]] {
  const [first] = values;
  const isClassCall = !(first instanceof Referent) && /^[A-Z].*::/.test(toCharacters(first ?? ""));
  const stash = isBlessed(first) || isClassCall ? stashOf(first) : stashNamed(CLASS);
  const operands = isClassCall ? values.slice(1) : values;
  const downgrade = setting(stash, "downgrade");
  const target = downgrade.get();
  if (target !== undefined) downgrade.set(undefined);
  try {
    for (let index = 0; index < (count || operands.length); index++) operands[index] = asObject(operands[index], stash);
  } finally {
    if (target !== undefined) downgrade.set(target);
  }
  return [stash, operands];
}

/** The invocant of a method that takes no other number. */
export function subject(values: Value[]): HashValue {
  return hashOf(values[0] instanceof HashValue ? values[0] : objectify(1, values)[1][0]);
}

export function signOf(object: HashValue): string {
  return toCharacters(object.get("sign"));
}
