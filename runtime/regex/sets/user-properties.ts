import { callScalar } from "../../symbols/calls.ts";
import { findGlob } from "../../symbols/stash.ts";
import type { Code } from "../../values/code.ts";
import { toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { NOTHING } from "./posix.ts";
import { propertyNamed } from "./properties.ts";
import { type CharacterSet, intersection, not, ranges, union } from "./set.ts";

/** A sub is asked once without `/i` and once with it. `null` marks a call that is under way. */
const answers = new WeakMap<Code, (CharacterSet | null)[]>();

export function mayBeUserDefined(name: string): boolean {
  return /^(?:\w*::)*I[ns]\w+$/.test(name) && !name.startsWith("utf8::");
}

function expand(definition: string, name: string, home: string, ignoreCase: boolean): CharacterSet {
  const complain = (problem: string): never => fail(`${problem} in expansion of ${name}`);
  let set = NOTHING;
  for (const line of definition.split("\n")) {
    const [, operator, operand] = /^([-+!&]?)\s*([^#]*?)\s*(?:#|$)/.exec(line) as RegExpExecArray;
    if (operand === "") continue;
    const range = /^([\da-f]+)(?:[ \t]+([\da-f]+))?$/i.exec(operand);
    const bounds = range && [range[1], range[2] ?? range[1]].map((digits) => Number.parseInt(digits, 16));
    if (bounds && bounds[0] > bounds[1]) complain(`Illegal range in "${line}"`);
    const part = bounds
      ? ranges(bounds)
      : (userProperty(operand, home, ignoreCase) ??
        propertyNamed(operand, ignoreCase) ??
        complain(`Can't find Unicode property definition "${operand}"`));
    if (operator === "-" || operator === "&") set = intersection([set, operator === "-" ? not(part) : part]);
    else set = union([...(set.kind === "union" ? set.sets : [set]), operator === "!" ? not(part) : part]);
  }
  return set;
}

/** The property that a sub named `In...` or `Is...` defines, if that sub exists. */
export function userProperty(name: string, home: string, ignoreCase: boolean): CharacterSet | undefined {
  if (!mayBeUserDefined(name)) return undefined;
  const code = (findGlob(name.includes("::") ? name : `${home}::${name}`) ?? findGlob(`main::${name}`))?.slots.code;
  if (!code?.body) return undefined;
  const known = answers.get(code) ?? [];
  const slot = Number(ignoreCase);
  answers.set(code, known);
  if (known[slot] === null) fail(`Infinite recursion in user-defined property "${name}"`);
  if (known[slot]) return known[slot];
  known[slot] = null;
  try {
    return (known[slot] = expand(toCharacters(callScalar(code, [slot]) ?? ""), name, home, ignoreCase));
  } finally {
    if (known[slot] === null) delete known[slot];
  }
}
