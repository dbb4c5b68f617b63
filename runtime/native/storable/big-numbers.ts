// In perl the digits of a Math::BigInt, BigFloat or BigRat are an array that is blessed into Math::BigInt::Calc. Here they
// are a plain number. Images have perl's form, and those of earlier releases the plain one, which needs no converting.

import { blessInto } from "../../ops/objects.ts";
import { inherits } from "../../symbols/inheritance.ts";
import { findGlob, type Stash, stashNamed } from "../../symbols/stash.ts";
import { ArrayValue, anonymousArray } from "../../values/array.ts";
import { toCharacters } from "../../values/convert.ts";
import type { HashValue } from "../../values/hash.ts";
import { Referent } from "../../values/referent.ts";
import type { Value } from "../../values/value.ts";

const LIBRARY = "Math::BigInt::Calc";
/** The decimal digits in each element, lowest element first, on a 64-bit perl. */
const WIDTH = 9;
const FIELDS = ["value", "_m", "_e", "_n", "_d"];

function isLoaded(library: string): boolean {
  return findGlob(`${library}::_new`)?.slots.code !== undefined;
}

export function isBigNumber({ stash }: HashValue): boolean {
  if (!stash) return false;
  return /^Math::Big(?:Int|Float|Rat)$/.test(stash.name) || inherits(stash as Stash, "Math::BigInt");
}

/** What perl would have in a field of a big number, if that is not what we have. */
export function asPerlHasIt(field: string, value: Value): ArrayValue | undefined {
  if (!FIELDS.includes(field) || value === undefined || value instanceof Referent) return undefined;
  const digits = toCharacters(value);
  if (!/^\d+$/.test(digits)) return undefined;
  const elements: number[] = [];
  for (let end = digits.length; end > 0; end -= WIDTH)
    elements.push(Number(digits.slice(Math.max(end - WIDTH, 0), end)));
  return blessInto(anonymousArray(elements), stashNamed(LIBRARY));
}

/** Gives a number that has been read our form, unless the program uses perl's own Math::BigInt. */
export function adopt(number: HashValue): void {
  if (isLoaded(LIBRARY) && !isLoaded("Math::BigInt::Native")) return;
  for (const field of FIELDS) {
    const elements = number.get(field);
    if (!(elements instanceof ArrayValue && elements.stash?.name === LIBRARY)) continue;
    const digits = elements.values().map((element) => toCharacters(element).padStart(WIDTH, "0"));
    number.set(
      field,
      digits
        .reverse()
        .join("")
        .replace(/^0+(?=\d)/, ""),
    );
  }
}
