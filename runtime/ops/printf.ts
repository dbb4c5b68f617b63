import { misused } from "../io/handles/complaints.ts";
import { handleIn, tieOf } from "../io/handles/handle.ts";
import { selected } from "../io/handles/standard.ts";
import { bytesToWrite, finishWrite } from "../io/print.ts";
import type { Glob } from "../symbols/glob.ts";
import { SCALAR, type Value } from "../values/value.ts";
import { sprintf } from "./sprintf.ts";

export function printf(target: Glob | null, values: Value[]): Value {
  const symbol = target ?? selected.symbol;
  const handle = handleIn(symbol);
  const tie = tieOf(handle);
  if (tie) return tie.call("PRINTF", values, SCALAR) as Value;
  if (!handle?.writable || !handle.stream) return misused(symbol, "printf()");
  const { stream } = handle;
  return finishWrite(handle, stream, bytesToWrite(stream, sprintf(values[0], values.slice(1), "printf"), "printf"));
}
