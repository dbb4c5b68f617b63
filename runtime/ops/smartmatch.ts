import { dynamicPattern } from "../regex/compile/dynamic.ts";
import { match } from "../regex/match.ts";
import { callScalar } from "../symbols/calls.ts";
import { ArrayValue } from "../values/array.ts";
import { Code } from "../values/code.ts";
import { isTrue, toCharacters } from "../values/convert.ts";
import { isNumber } from "../values/dual.ts";
import { fail } from "../values/errors.ts";
import { HashValue } from "../values/hash.ts";
import { isNumeral } from "../values/numerals.ts";
import { isBlessed, Referent } from "../values/referent.ts";
import { HINT_INTEGER, hasHint } from "../values/site.ts";
import type { Value } from "../values/value.ts";
import { equal, sameText } from "./comparison.ts";
import { integerOperand } from "./integer-arithmetic.ts";
import { overloaded } from "./operands.ts";

function isPattern(value: Value): boolean {
  return value instanceof Referent && value.type === "REGEXP";
}

function matchesAny(subjects: Value[], pattern: Value): boolean {
  const compiled = dynamicPattern("").compile([pattern]);
  return subjects.some((subject) => match(subject, compiled));
}

/** The keys of a hash, or the elements of an array. Undefined for anything else, objects too. */
function members(value: Value): Value[] | undefined {
  if (isBlessed(value)) return undefined;
  return value instanceof HashValue ? value.keys() : value instanceof ArrayValue ? value.values() : undefined;
}

function matchHash(left: Value, right: HashValue): boolean {
  const keys = members(left);
  if (left instanceof HashValue && keys) return keys.length === right.size() && keys.every((key) => right.has(key));
  if (keys) return keys.some((key) => right.has(key));
  return isPattern(left) ? matchesAny(right.keys(), left) : left !== undefined && right.has(left);
}

function matchArray(left: Value, right: ArrayValue, seen: Set<Value>): boolean {
  const elements = right.values();
  if (isPattern(left)) return matchesAny(elements, left);
  if (left === undefined) return elements.includes(undefined);
  if (left instanceof HashValue && !left.stash) return elements.some((key) => left.has(key));
  if (seen.has(right)) return left === right;
  const inner = new Set([...seen, right]);
  const others = members(left);
  if (!others) return elements.some((element) => isTrue(smartmatch(left, element, inner)));
  return (
    others.length === elements.length &&
    others.every((other, index) => isTrue(smartmatch(other, elements[index], inner)))
  );
}

/** `~~`: the right operand's kind picks the test. */
export function smartmatch(left: Value, right: Value, seen: Set<Value> = new Set()): Value {
  const byRight = isBlessed(right) ? overloaded("~~", isBlessed(left) ? undefined : left, right) : null;
  if (byRight !== null) return byRight;
  if (right === undefined) return left === undefined;
  if (isPattern(right)) return matchesAny(members(left) ?? [left], right);
  if (isBlessed(right)) fail("Smart matching a non-overloaded object breaks encapsulation");
  if (right instanceof Code)
    return members(left)?.every((member) => isTrue(callScalar(right, [member]))) ?? callScalar(right, [left]);
  if (right instanceof HashValue) return matchHash(left, right);
  if (right instanceof ArrayValue) return matchArray(left, right, seen);
  const byLeft = overloaded("~~", left, right);
  if (byLeft !== null) return byLeft;
  if (left === undefined) return false;
  return isNumber(right) || (isNumber(left) && isNumeral(toCharacters(right)))
    ? hasHint(HINT_INTEGER)
      ? equal(integerOperand(left), integerOperand(right))
      : equal(left, right)
    : sameText(left, right);
}
