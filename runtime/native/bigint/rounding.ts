import { hashOf } from "../../symbols/dereference.ts";
import { scalarMethod } from "../../symbols/methods.ts";
import { defineNatives, type Native } from "../../symbols/subs.ts";
import { toCharacters, toFloat, toInteger } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { HashValue } from "../../values/hash.ts";
import type { Value } from "../../values/value.ts";
import { absolute, order } from "./algorithms.ts";
import { CLASS, integerIn, setting, stashOf, store } from "./objects.ts";

// Accuracy counts significant digits; precision is a power of ten to round to. Math::BigFloat inherits all but the last step.

/** Whether an exact half goes away from zero, given the signed digits that are kept. */
const TIES: Record<string, (kept: bigint, isNegative: boolean) => boolean> = {
  even: (kept) => kept % 2n !== 0n,
  odd: (kept) => kept % 2n === 0n,
  "+inf": (_kept, isNegative) => !isNegative,
  "-inf": (_kept, isNegative) => isNegative,
  zero: () => false,
  trunc: () => false,
  common: () => true,
};

function checkedMode(mode: Value): string {
  const name = toCharacters(mode);
  return Object.hasOwn(TIES, name) ? name : fail(`Unknown round mode '${name}'`);
}

function inherited(operands: Value[], field: string, choose: (...numbers: number[]) => number): Value {
  let chosen: number | undefined;
  for (const operand of operands) {
    const own = operand instanceof HashValue ? operand.get(field) : undefined;
    if (own !== undefined) chosen = choose(toFloat(own), chosen ?? toFloat(own));
  }
  return chosen;
}

/** How to round a result: as the call asks, else as coarsely as any operand, else as the class does. */
function roundingFor(object: HashValue, [accuracy, precision, mode, ...others]: Value[]): Value[] | undefined {
  const stash = stashOf(object);
  accuracy ??= inherited([object, ...others], "_a", Math.min) ?? setting(stash, "accuracy").get();
  precision ??= inherited([object, ...others], "_p", Math.max) ?? setting(stash, "precision").get();
  if (accuracy !== undefined && toFloat(accuracy) === 0) accuracy = undefined;
  if (accuracy === undefined && precision === undefined) return undefined;
  const whole = [accuracy, precision].map((digits) => (digits === undefined ? digits : toInteger(digits)));
  return [...whole, checkedMode(mode ?? setting(stash, "round_mode").get())];
}

/** `options` are the accuracy, the precision, the mode, and the other operands. Both of the first two make NaN. */
export function round(object: HashValue, options: Value[]): Value {
  const rounding = roundingFor(object, options);
  if (!rounding) return object;
  const [accuracy, precision, mode] = rounding;
  if (accuracy !== undefined && precision !== undefined) return scalarMethod("bnan", object);
  if (accuracy !== undefined)
    return toFloat(object.get("_a") ?? accuracy) >= toFloat(accuracy)
      ? scalarMethod("bround", object, accuracy, mode)
      : object;
  return toFloat(object.get("_p") ?? precision) <= toFloat(precision)
    ? scalarMethod("bfround", object, precision, mode)
    : object;
}

function scaleFor([invocant, given, mode]: Value[], field: string, name: string): Value[] {
  const stash = stashOf(invocant);
  const scale = given ?? hashOf(invocant).get(field) ?? setting(stash, name).get();
  return [scale === undefined ? scale : toInteger(scale), mode ?? setting(stash, "round_mode").get()];
}

function withoutDigits(integer: bigint, dropped: number, mode: string): bigint {
  const unit = 10n ** BigInt(dropped);
  const kept = integer / unit;
  const half = order(2n * absolute(integer % unit), unit);
  const isAway = mode !== "trunc" && (half > 0 || (half === 0 && TIES[mode](kept, integer < 0n)));
  return (isAway ? kept + (integer < 0n ? -1n : 1n) : kept) * unit;
}

/** A negative scale keeps no digit, so that the number becomes 0 or the next power of ten. Math::BigFloat relies on it. */
function roundToDigits(object: HashValue, scale: number, mode: Value): void {
  const integer = integerIn(object);
  if (typeof integer !== "bigint" || scale === 0) return;
  const { length } = `${absolute(integer)}`;
  if (scale < length && scale >= -length - 1)
    store(object, withoutDigits(integer, length - Math.max(scale, 0), checkedMode(mode)));
}

function bround(values: Value[]): Value {
  const object = hashOf(values[0]);
  const [scale, mode] = scaleFor(values, "_a", "accuracy");
  if (typeof scale !== "number" || typeof integerIn(object) === "number") return object;
  roundToDigits(object, scale, mode);
  const digits = scale < 0 ? Math.max(toInteger(scalarMethod("length", object)) + scale, 0) : scale;
  if (toFloat(object.get("_a") ?? digits) >= digits) object.set("_a", digits);
  return object;
}

function bfround(values: Value[]): Value {
  const object = hashOf(values[0]);
  const [scale, mode] = scaleFor(values, "_p", "precision");
  if (typeof scale !== "number") return object;
  if (scale > 0) roundToDigits(object, toInteger(scalarMethod("length", object)) - scale, mode);
  object.delete("_a");
  object.set("_p", scale);
  return object;
}

/** `accuracy` and `precision`, of an object or of a class. Setting one clears the other. */
function limit(name: "accuracy" | "precision", other: string): Native {
  return (values) => {
    const [invocant, given] = values;
    const stash = stashOf(invocant);
    const object = invocant instanceof HashValue ? invocant : undefined;
    if (values.length < 2) return object?.get(`_${name[0]}`) ?? setting(stash, name).get();
    const digits = given === undefined ? given : toFloat(given);
    if (name === "accuracy" && digits !== undefined && !(digits > 0))
      fail("Argument to accuracy must be greater than zero");
    if (digits !== undefined && !Number.isInteger(digits)) fail(`Argument to ${name} must be an integer`);
    if (object && digits) scalarMethod(name === "accuracy" ? "bround" : "bfround", object, digits);
    if (object) object.delete(`_${other[0]}`);
    else setting(stash, other).set(undefined);
    return object
      ? (object.set(`_${name[0]}`, digits) ?? setting(stash, name).get())
      : setting(stash, name).set(digits);
  };
}

export function defineRounding(): void {
  defineNatives(CLASS, {
    bround,
    bfround,
    fround: (values) => scalarMethod("bround", ...values),
    round: ([object, ...options]) => round(hashOf(object), options),
    accuracy: limit("accuracy", "precision"),
    precision: limit("precision", "accuracy"),
    round_mode([invocant, mode]) {
      const cell = setting(stashOf(invocant), "round_mode");
      return mode === undefined
        ? (cell.get() ?? setting(stashOf(CLASS), "round_mode").get())
        : cell.set(checkedMode(mode));
    },
    div_scale([invocant, scale]) {
      const cell = setting(stashOf(invocant), "div_scale");
      if (scale !== undefined && toFloat(scale) < 0) fail("div_scale must be greater than zero");
      return scale === undefined ? cell.get() : cell.set(scale);
    },
    _scale_a: (values) => scaleFor(values, "_a", "accuracy"),
    _scale_p: (values) => scaleFor(values, "_p", "precision"),
    _find_round_parameters([object, ...options]) {
      const rounding = roundingFor(hashOf(object), options) ?? [];
      return rounding[0] !== undefined && rounding[1] !== undefined
        ? [scalarMethod("bnan", object)]
        : [object, ...rounding];
    },
  });
}
