// Params::Util takes the functions that are not here from its own Perl.

import { overloadMethod } from "../../../ops/overloading.ts";
import { GlobValue } from "../../../symbols/glob.ts";
import { scalarMethod } from "../../../symbols/methods.ts";
import type { Stash } from "../../../symbols/stash.ts";
import { defineNatives } from "../../../symbols/subs.ts";
import { ArrayValue } from "../../../values/array.ts";
import { Code } from "../../../values/code.ts";
import { isTrue, toCharacters } from "../../../values/convert.ts";
import { HashValue } from "../../../values/hash.ts";
import { isNumeral } from "../../../values/numerals.ts";
import { isBlessed, Referent } from "../../../values/referent.ts";
import { ScalarReference } from "../../../values/scalar.ts";
import type { Value } from "../../../values/value.ts";

function isString(value: Value): boolean {
  return value !== undefined && !(value instanceof Referent) && toCharacters(value) !== "";
}

function isPlainScalar(value: Value): value is ScalarReference {
  return value instanceof ScalarReference && !value.stash && !(value.target.value instanceof GlobValue);
}

function overloads(value: Value, operator: string): boolean {
  return isBlessed(value) && overloadMethod(value.stash as Stash, operator) !== undefined;
}

/** Each function gives its argument if that passes, and else undef. */
const CHECKS: Record<string, (value: Value, kind: Value) => boolean> = {
  "_STRING($)": isString,
  "_NUMBER($)": (value) => isString(value) && isNumeral(toCharacters(value)),
  "_SCALAR0($)": isPlainScalar,
  "_SCALAR($)": (value) => isPlainScalar(value) && isString(value.target.get()),
  "_REGEX($)": (value) => value instanceof Referent && value.type === "REGEXP",
  "_ARRAY0($)": (value) => value instanceof ArrayValue,
  "_ARRAY($)": (value) => value instanceof ArrayValue && value.size() > 0,
  "_ARRAYLIKE($)": (value) => value instanceof ArrayValue || overloads(value, "@{}"),
  "_HASH0($)": (value) => value instanceof HashValue,
  "_HASH($)": (value) => value instanceof HashValue && value.size() > 0,
  "_HASHLIKE($)": (value) => value instanceof HashValue || overloads(value, "%{}"),
  "_CODE($)": (value) => value instanceof Code,
  "_CODELIKE($)": (value) => value instanceof Code || overloads(value, "&{}"),
  "_INSTANCE($$)": (value, kind) => isBlessed(value) && isString(kind) && isTrue(scalarMethod("isa", value, kind)),
};

export default function load(): void {
  for (const [name, passes] of Object.entries(CHECKS))
    defineNatives("Params::Util", { [name]: ([value, kind]) => (passes(value, kind) ? value : undefined) });
  defineNatives("Params::Util", { _XScompiled: () => 1 });
}
