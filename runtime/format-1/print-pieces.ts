import { print, say } from "../io/print.ts";
import { spooled } from "../io/streams/spool.ts";
import { interpolate } from "../ops/concatenation.ts";
import type { Glob } from "../symbols/glob.ts";
import type { Value } from "../values/value.ts";

/** `print` and `say` for several values, or with `joined` for the parts of one interpolated string. */
export function printPieces(target: Glob | null, values: Value[], joined = false, says = false): Value {
  const result = spooled(target, values, says);
  return result !== null ? result : (says ? say : print)(target, joined ? [interpolate(...values)] : values);
}
