import { moduleFile } from "../../program/module-files.ts";
import { requireFile } from "../../program/require.ts";
import { hashOf } from "../../symbols/dereference.ts";
import { callMethod, scalarMethod } from "../../symbols/methods.ts";
import type { Stash } from "../../symbols/stash.ts";
import { defineNatives, type Native } from "../../symbols/subs.ts";
import { isTrue, toCharacters, toFloat } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import type { HashValue } from "../../values/hash.ts";
import { type Context, LIST, type Result, type Value } from "../../values/value.ts";
import { additiveSequence, greatestCommonDivisor, leastCommonMultiple, order } from "./algorithms.ts";
import {
  asObject,
  belongsTo,
  CLASS,
  create,
  type Extended,
  integerIn,
  objectify,
  signOf,
  stashOf,
  store,
  subject,
  upgradeOf,
} from "./objects.ts";
import { BINARY, logarithm, type Operation, TERNARY, UNARY } from "./operations.ts";
import { round } from "./rounding.ts";

/** The methods whose result need not be an integer, which under `upgrade` always hand their work up. */
const INEXACT = new Set(["bdiv", "bsqrt", "broot", "blog", "bexp", "bsin", "bcos", "batan", "batan2"]);
const REMAINDERS: Record<string, Operation | undefined> = { bdiv: BINARY.bmod, btdiv: BINARY.btmod };

export function loadClass(name: Value): void {
  if (!isTrue(scalarMethod("can", name, "new"))) requireFile(moduleFile(toCharacters(name)));
}

/** The result from the class that this one upgrades to, or null if the work stays here. */
function handedUp(name: string, stash: Stash, operands: Value[], count: number, context: Context): Result | null {
  const upgrade = upgradeOf(stash);
  if (upgrade === undefined) return null;
  const isMixed = operands.slice(0, count).some((operand) => !belongsTo(operand, stash));
  const isFraction = name === "bpow" && hashOf(operands[1]).get("sign") === "-";
  if (!isMixed && !isFraction && !INEXACT.has(name)) return null;
  loadClass(upgrade);
  return callMethod(
    name,
    [upgrade, scalarMethod("new", upgrade, toCharacters(operands[0])), ...operands.slice(1)],
    context,
  );
}

/** A method that takes `count` numbers and then how to round, and leaves its result in the first. */
function method(name: string, count: number, operation: Operation): Native {
  const remainder = REMAINDERS[name];
  return (values, context) => {
    const [stash, operands] = objectify(count, values);
    const upgraded = handedUp(name, stash, operands, count, context);
    if (upgraded !== null) return upgraded;
    const object = operands[0] as HashValue;
    const x = integerIn(object);
    const y = count > 1 ? integerIn(operands[1] as HashValue) : 0n;
    const rounding = [operands[count], operands[count + 1], operands[count + 2], count > 1 ? operands[1] : undefined];
    const result = round(
      store(object, operation(x, y, count > 2 ? integerIn(operands[2] as HashValue) : 0n)),
      rounding,
    );
    return remainder && context === LIST
      ? [result, round(create(stash, remainder(x, y, 0n)), [...rounding, object])]
      : result;
  };
}

/** For an operand that may be left out. */
function withDefault(index: number, fallback: number, native: Native): Native {
  return (values, context, args) => {
    const [, operands] = objectify(1, values);
    operands[index] ??= fallback;
    return native(operands, context, args);
  };
}

function blog(values: Value[], context: Context): Result {
  const [stash, operands] = objectify(1, values);
  const [object, base, ...rounding] = operands;
  const result = (): Extended =>
    logarithm(integerIn(hashOf(object)), base === undefined ? base : integerIn(hashOf(asObject(base, stash))));
  return handedUp("blog", stash, operands, 1, context) ?? round(store(hashOf(object), result()), rounding);
}

function comparison(name: string, key: (operand: Extended) => Extended): Native {
  return (values, context) => {
    const [stash, operands] = objectify(2, values);
    const upgraded = handedUp(name, stash, operands, 2, context);
    if (upgraded !== null) return upgraded;
    const [x, y] = [integerIn(operands[0] as HashValue), integerIn(operands[1] as HashValue)];
    return Number.isNaN(x) || Number.isNaN(y) ? [] : order(key(x), key(y));
  };
}

function relation(name: string, holds: (order: number) => boolean): Native {
  return (values) => {
    if (values.length !== 2) fail(`Wrong number of arguments for ${name}()`);
    return holds(toFloat(scalarMethod("bcmp", ...values) ?? Number.NaN));
  };
}

function combining(combine: (left: bigint, right: bigint) => bigint, start: bigint): Native {
  return (values) => {
    const [stash, operands] = objectify(0, values);
    const integers = operands.map((operand) => integerIn(hashOf(operand)));
    return create(
      stash,
      integers.every((integer) => typeof integer === "bigint") ? integers.reduce(combine, start) : Number.NaN,
    );
  };
}

/** In list context, all the terms up to the invocant. */
function sequence(name: string, first: bigint, second: bigint): Native {
  return (values, context) => {
    const object = subject(values);
    const last = integerIn(object);
    if (typeof last === "number") {
      if (context === LIST && !Number.isNaN(last)) fail(`${name}() can't return an infinitely long list of numbers`);
      return context === LIST ? [] : store(object, last > 0 ? last : Number.NaN);
    }
    const earlier: Value[] = [];
    let latest: bigint | undefined;
    for (const term of additiveSequence(first, second, last)) {
      if (context === LIST && latest !== undefined) earlier.push(create(stashOf(object), latest));
      latest = term;
    }
    return [...earlier, store(object, latest as bigint)];
  };
}

/** These go by the sign alone, so that they serve the subclasses too. */
function defineSigns(): void {
  defineNatives(CLASS, {
    babs(values) {
      const object = subject(values);
      object.set("sign", signOf(object).replace("-", "+"));
      return object;
    },
    bneg: (values) => store(subject(values), -integerIn(subject(values))),
    bsgn(values) {
      const object = subject(values);
      const isZero = signOf(object) === "NaN" || isTrue(scalarMethod("is_zero", object));
      return isZero ? object : scalarMethod("bone", object, signOf(object)[0]);
    },
  });
}

export function defineArithmetic(): void {
  for (const [index, operations] of [UNARY, BINARY, TERNARY].entries())
    for (const [name, operation] of Object.entries(operations)) {
      const native = method(name, index + 1, operation);
      defineNatives(CLASS, {
        [name]: name === "broot" || name.endsWith("sft") ? withDefault(index, 2, native) : native,
      });
    }
  for (const name of ["uparrow", "ackermann", "digitsum"])
    defineNatives(CLASS, {
      [name]: ([object, ...rest]) => scalarMethod(`b${name}`, scalarMethod("copy", object), ...rest),
    });
  for (const name of ["bnorm", "bfloor", "bceil", "bint"]) defineNatives(CLASS, { [name]: subject });
  defineSigns();
  defineNatives(CLASS, {
    blog,
    bcmp: comparison("bcmp", (operand) => operand),
    bacmp: comparison("bacmp", (operand) => (operand < 0 ? -operand : operand)),
    beq: relation("beq", (order) => order === 0),
    bne: relation("bne", (order) => order !== 0),
    blt: relation("blt", (order) => order < 0),
    ble: relation("ble", (order) => order <= 0),
    bgt: relation("bgt", (order) => order > 0),
    bge: relation("bge", (order) => order >= 0),
    bgcd: combining(greatestCommonDivisor, 0n),
    blcm: combining(leastCommonMultiple, 1n),
    bfib: sequence("bfib", 0n, 1n),
    blucas: sequence("blucas", 2n, 1n),
  });
}
