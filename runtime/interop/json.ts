import { findMethod } from "../symbols/inheritance.ts";
import { scalarMethod } from "../symbols/methods.ts";
import type { Stash } from "../symbols/stash.ts";
import { ArrayValue } from "../values/array.ts";
import { toCharacters } from "../values/convert.ts";
import { Referent } from "../values/referent.ts";
import { ScalarReference } from "../values/scalar.ts";
import type { Value } from "../values/value.ts";
import { fieldNames, fieldOf, hasFields } from "./fields.ts";
import { targets } from "./handles.ts";
import { defineKey, isBoolean, toJavaScript } from "./to-javascript.ts";

const CONVERTERS = ["toJSON", "TO_JSON"];

/**
 * A value as plain data, in which each object has given way to what its `TO_JSON` returns, or else to its fields. Cycles are
 * kept, for `JSON.stringify` to report.
 */
export function toData(value: Value, copies: Map<Referent, unknown> = new Map(), converting?: Referent): unknown {
  if (!(value instanceof Referent) || targets.has(value) || isBoolean(value)) return toJavaScript(value);
  if (copies.has(value)) return copies.get(value);
  const stash = value === converting ? undefined : (value.stash as Stash | undefined);
  const converter = stash && CONVERTERS.find((name) => findMethod(stash, name));
  if (converter) return toData(scalarMethod(converter, value), copies, value);
  if (hasFields(value)) {
    const copy = value instanceof ArrayValue ? [] : {};
    copies.set(value, copy);
    for (const name of fieldNames(value)) defineKey(copy, name, toData(fieldOf(value, name), copies));
    return copy;
  }
  if (value instanceof ScalarReference && value.type === "SCALAR") return toJavaScript(value.target.get());
  return value.type === "CODE" && !value.stash ? toJavaScript(value) : toCharacters(value);
}
