import { declareExports, subNames } from "../../native/exporting.ts";
import { keepAliases } from "../../native/list-util/aliases.ts";
import { BLOCK_FUNCTIONS, defineBlockFunctions } from "../../native/list-util/blocks.ts";
import { PAIR_FUNCTIONS, PAIR_METHODS } from "../../native/list-util/pairs.ts";
import { takeNumbers } from "../../native/numeric-arguments.ts";
import { add, multiply } from "../../ops/arithmetic.ts";
import { textOrder } from "../../ops/comparison.ts";
import { int, rand } from "../../ops/numbers.ts";
import { callScalar } from "../../symbols/calls.ts";
import { compiledPackages } from "../../symbols/frames.ts";
import { findGlob } from "../../symbols/stash.ts";
import { defineNatives, type Native } from "../../symbols/subs.ts";
import { Code } from "../../values/code.ts";
import { isTrue, toCharacters, toFloat, toInteger, toNumber, toText } from "../../values/convert.ts";
import { hooks } from "../../values/hooks.ts";
import { listOrCount } from "../../values/lists.ts";
import { isBlessed } from "../../values/referent.ts";
import type { Value } from "../../values/value.ts";

/** An object is left whole, for its class may overload the operator. */
function operand(value: Value): Value {
  return typeof value === "number" || isBlessed(value) ? value : toNumber(value);
}

function isUnsigned(value: Value): boolean {
  return typeof value === "bigint" && value >= 2n ** 63n;
}

function isSigned(value: Value): boolean {
  return typeof value === "number" || (typeof value === "bigint" && !isUnsigned(value)) || isBlessed(value);
}

function term(value: Value): Value {
  return isSigned(value) ? value : toFloat(value);
}

/** The result is a float, unless it and all the operands are integers that fit in 63 bits. A string is none. */
function accumulate(values: Value[], operator: (left: Value, right: Value) => Value, ifEmpty: Value): Value {
  let total = values.length > 0 ? term(values[0]) : ifEmpty;
  let overflows = isUnsigned(total);
  for (let index = 1; index < values.length; index++) {
    total = operator(total, term(values[index]));
    overflows ||= isUnsigned(total);
  }
  return typeof total === "bigint" && (overflows || !values.every(isSigned)) ? Number(total) : total;
}

/** `max` takes each value that is not smaller than the best so far, so a NaN replaces it and is replaced in turn. */
function extreme(values: Value[], greatest: boolean): Value {
  let best = values[0];
  let bestNumber = values.length > 0 && !isBlessed(best) ? toNumber(best) : 0;
  for (let index = 1; index < values.length; index++) {
    const value = values[index];
    if (typeof value === "number" && typeof best === "number") {
      if (value < best !== greatest) best = bestNumber = value;
      continue;
    }
    const overloadable = isBlessed(value) || isBlessed(best);
    const verdict = overloadable ? (hooks.overloading?.binary(">", best, value) ?? null) : null;
    if (overloadable && verdict === null) bestNumber = toNumber(best);
    const number = verdict === null || !isBlessed(value) ? toNumber(value) : 0;
    const smaller = verdict === null ? number < bestNumber : isTrue(verdict);
    if (smaller !== greatest) {
      best = value;
      bestNumber = number;
    }
  }
  return best;
}

function extremeText(values: Value[], direction: 1 | -1): Value {
  if (values.length === 0) return undefined;
  return values.reduce((best, value) => (textOrder(toText(value), toText(best)) * direction > 0 ? value : best));
}

/** `keyOf` tells values apart; `resultOf` says what is returned for one. */
function unique(keyOf: (value: Value) => unknown, resultOf = (value: Value): Value => value): Native {
  return (values, context) => {
    const firsts = new Map<unknown, Value>();
    for (const value of values) {
      const key = keyOf(value);
      if (!firsts.has(key)) firsts.set(key, resultOf(value));
    }
    return listOrCount(context, [...firsts.values()]);
  };
}

/** A large float and the integer of the same value are one number. */
function numberKey(value: Value): unknown {
  const number = toNumber(value);
  return Number.isInteger(number) ? BigInt(number) : number;
}

/** A whole number below `limit`, from `$List::Util::RAND` if that is set. */
function randomBelow(limit: number): number {
  const generator = findGlob("List::Util::RAND")?.scalar.get();
  return Math.trunc((generator instanceof Code ? toFloat(callScalar(generator, [])) % 1 : rand()) * limit);
}

function swap(values: Value[], first: number, second: number): void {
  [values[first], values[second]] = [values[second], values[first]];
}

function shuffle(values: Value[]): Value[] {
  for (let size = values.length; size > 1; size--) swap(values, randomBelow(size), size - 1);
  return values;
}

/** The last value is drawn from first place, so that a seeded program picks what it picks under perl. */
function sample(wanted: number, values: Value[]): Value[] {
  const pool = [...values.slice(-1), ...values.slice(0, -1)];
  const count = wanted < 0 ? pool.length : Math.min(wanted, pool.length);
  for (let index = 0; index < count; index++) swap(pool, index, index + randomBelow(pool.length - index));
  return pool.slice(0, count);
}

export default function load(): void {
  const natives: Record<string, Native> = {
    ...PAIR_FUNCTIONS,
    "sum(@)": (values) => accumulate(values, add, undefined),
    "sum0(@)": (values) => accumulate(values, add, 0),
    "product(@)": (values) => accumulate(values, multiply, 1),
    "min(@)": (values) => extreme(values, false),
    "max(@)": (values) => extreme(values, true),
    "minstr(@)": (values) => extremeText(values, -1),
    "maxstr(@)": (values) => extremeText(values, 1),
    "uniq(@)": unique((value) => (value === undefined ? value : toCharacters(value))),
    "uniqstr(@)": unique(toCharacters, (value) => value ?? ""),
    "uniqnum(@)": unique(numberKey, (value) => value ?? 0),
    "uniqint(@)": unique(
      (value) => toCharacters(int(operand(value))),
      (value) => int(value ?? 0),
    ),
    "shuffle(@)": shuffle,
    "sample($@)": ([count, ...values]) => sample(toInteger(count), values),
    "head($@)": ([count, ...values]) => values.slice(0, toInteger(count)),
    "tail($@)": ([count, ...values]) => (toInteger(count) === 0 ? [] : values.slice(-toInteger(count))),
  };
  compiledPackages.push("List::Util");
  defineBlockFunctions("List::Util");
  defineNatives("List::Util", natives);
  keepAliases("List::Util");
  takeNumbers("List::Util", ["sum", "sum0", "product"], true);
  takeNumbers("List::Util", ["min", "max", "uniqnum", "uniqint"]);
  defineNatives("List::Util::_Pair", PAIR_METHODS);
  declareExports("List::Util", { onRequest: [...Object.keys(BLOCK_FUNCTIONS), ...subNames(natives)], version: "1.62" });
}
