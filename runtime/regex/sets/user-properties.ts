import { callScalar } from "../../symbols/calls.ts";
import { callStack, unwindTo } from "../../symbols/frames.ts";
import { findGlob } from "../../symbols/stash.ts";
import type { Code } from "../../values/code.ts";
import { toCharacters } from "../../values/convert.ts";
import { PerlException, program } from "../../values/errors.ts";
import { propertyNamed } from "./properties.ts";
import { boundsBetween, type CharacterSet, intersection, not, ranges, union } from "./set.ts";

/** A sub is asked once without `/i` and once with it. `null` marks a call that is under way. */
const answers = new WeakMap<Code, (CharacterSet | null)[]>();

export function mayBeUserDefined(name: string): boolean {
  return /^(?:\w*::)*I[ns]\w+$/.test(name) && !name.startsWith("utf8::");
}

/** A fault in a definition, on its way out through the definitions that led to it. */
class Fault {
  constructor(public message: string) {}
}

function partOf(line: string, operand: string, home: string, ignoreCase: boolean): CharacterSet {
  const range = /^([\da-f]+)(?:[ \t]+([\da-f]+))?$/i.exec(operand);
  if (!range) {
    const set = defined(operand, home, ignoreCase) ?? propertyNamed(operand, ignoreCase);
    if (!set) throw new Fault(`Can't find Unicode property definition "${operand}"`);
    return set;
  }
  const [low, high] = [range[1], range[2] ?? range[1]].map((digits) => BigInt(`0x${digits}`));
  if (high >= 2n ** 63n) throw new Fault(`Code point too large in "${line}"`);
  if (low > high) throw new Fault(`Illegal range in "${line}"`);
  return ranges(boundsBetween(low, high));
}

function expand(definition: string, home: string, ignoreCase: boolean): CharacterSet {
  let members: CharacterSet[] = [];
  for (const line of definition.split("\n")) {
    const [, operator, operand] = /^([-+!&]?)\s*([^#]*?)\s*(?:#|$)/.exec(line) as RegExpExecArray;
    if (operand === "") continue;
    const part = partOf(line, operand, home, ignoreCase);
    const signed = operator === "-" || operator === "!" ? not(part) : part;
    if (operator === "-" || operator === "&") members = [intersection([union(members), signed])];
    else members.push(signed);
  }
  return union(members);
}

function ask(code: Code, ignoreCase: boolean): string {
  const { depth } = callStack;
  try {
    return toCharacters(callScalar(code, [Number(ignoreCase)]) ?? "");
  } catch (thrown) {
    if (!(thrown instanceof PerlException)) throw thrown;
    unwindTo(depth);
    throw new Fault(toCharacters(thrown.value));
  }
}

function defined(name: string, home: string, ignoreCase: boolean): CharacterSet | undefined {
  if (!mayBeUserDefined(name)) return undefined;
  const code = findGlob(name.includes("::") ? name : `${home}::${name}`)?.slots.code;
  if (!code?.body) return undefined;
  const known = answers.get(code) ?? [];
  const slot = Number(ignoreCase);
  answers.set(code, known);
  if (known[slot] === null) throw new Fault(`Infinite recursion in user-defined property "${name}"`);
  if (known[slot]) return known[slot];
  known[slot] = null;
  try {
    const definition = ask(code, ignoreCase);
    const set = expand(definition, home, ignoreCase);
    // While the program is compiled, the sub's data may not be there yet, so an empty answer is not final.
    if (definition === "" && program.phase === "START") delete known[slot];
    else known[slot] = set;
    return set;
  } catch (thrown) {
    delete known[slot];
    if (thrown instanceof Fault) thrown.message += ` in expansion of ${name}`;
    throw thrown;
  }
}

/** The property that a sub named `In...` or `Is...` defines, if that sub exists. */
export function userProperty(
  name: string,
  home: string,
  ignoreCase: boolean,
  complain: (message: string) => never,
): CharacterSet | undefined {
  try {
    return defined(name, home, ignoreCase);
  } catch (thrown) {
    if (thrown instanceof Fault) complain(thrown.message);
    throw thrown;
  }
}
