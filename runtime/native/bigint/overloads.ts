import { textOrder } from "../../ops/comparison.ts";
import { callScalar } from "../../symbols/calls.ts";
import { scalarMethod } from "../../symbols/methods.ts";
import { glob } from "../../symbols/stash.ts";
import { type Native, nativeSub } from "../../symbols/subs.ts";
import { isTrue, toText } from "../../values/convert.ts";
import type { Value } from "../../values/value.ts";
import { CLASS, stashOf } from "./objects.ts";

// Every operator calls a method, so that a subclass need only override those.

// biome-ignore format: a table
const ARITHMETIC = {
  "+": "badd", "-": "bsub", "*": "bmul", "/": "bdiv", "%": "bmod", "**": "bpow", "<<": "blsft", ">>": "brsft",
  "&": "band", "|": "bior", "^": "bxor",
};
const RELATIONS = { "<": "blt", "<=": "ble", ">": "bgt", ">=": "bge", "==": "beq", "!=": "bne", "<=>": "bcmp" };
// biome-ignore format: a table
const FUNCTIONS = {
  neg: "bneg", "~": "bnot", abs: "babs", sqrt: "bsqrt", log: "blog", exp: "bexp", sin: "bsin", cos: "bcos", int: "bint",
};
const DIRECT = { "++": "binc", "--": "bdec", '""': "bstr", "0+": "numify", "=": "copy" };

function binary(method: string, copies: boolean): Native {
  return ([object, other, swapped]) => {
    if (isTrue(swapped)) return scalarMethod(method, scalarMethod("new", stashOf(object).name, other), object);
    return scalarMethod(method, copies ? scalarMethod("copy", object) : object, other);
  };
}

export function defineOverloads(): void {
  const handlers: Record<string, Native> = {
    atan2: binary("batan2", true),
    bool: ([object]) => !isTrue(scalarMethod("is_zero", object)),
    cmp: ([object, other, swapped]) =>
      textOrder(toText(scalarMethod("bstr", object)), toText(other)) * (isTrue(swapped) ? -1 : 1) + 0,
  };
  for (const [operator, method] of Object.entries(ARITHMETIC)) {
    handlers[operator] = binary(method, true);
    handlers[`${operator}=`] = ([object, other]) => scalarMethod(method, object, other);
  }
  for (const [operator, method] of Object.entries(RELATIONS)) handlers[operator] = binary(method, false);
  for (const [operator, method] of Object.entries(FUNCTIONS))
    handlers[operator] = ([object]) => scalarMethod(method, scalarMethod("copy", object));
  for (const [operator, method] of Object.entries(DIRECT))
    handlers[operator] = ([object]) => scalarMethod(method, object);
  const pairs = Object.entries(handlers).flatMap(([operator, handler]): Value[] => [
    operator,
    nativeSub(`${CLASS}::__ANON__`, handler),
  ]);
  callScalar(glob("overload::OVERLOAD").slots.code, [CLASS, ...pairs]);
}
