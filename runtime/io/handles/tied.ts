import type { Glob } from "../../symbols/glob.ts";
import { localCell, restore, saveMark } from "../../symbols/local.ts";
import { callBack } from "../../symbols/methods.ts";
import { outputRecordSeparator } from "../../symbols/separators.ts";
import { ties } from "../../symbols/tied.ts";
import type { Referent } from "../../values/referent.ts";
import type { Unfetched } from "../../values/unfetched.ts";
import { type Boxed, type Item, SCALAR, type Value } from "../../values/value.ts";
import { ensureHandle } from "./handle.ts";

/** A tied scalar is passed as itself. */
function argument(item: Item): Item {
  return typeof item === "object" && (item as Boxed).fetched ? (item as Unfetched).cell : item;
}

function printTo(object: Value, values: Value[], ending: Value): Value {
  const mark = saveMark();
  try {
    if (ending !== outputRecordSeparator.get()) localCell(outputRecordSeparator).set(ending);
    return callBack("PRINT", [object as Item].concat(values.map(argument)), SCALAR) as Value;
  } finally {
    restore(mark);
  }
}

/** For `tie`: a glob's handle, created if need be, which from now on looks for its object in `ties`. */
export function handleFor(symbol: Glob): Referent {
  const handle = ensureHandle(symbol);
  handle.tie ??= {
    isActive: () => ties.has(handle),
    call: (method, items, context) => callBack(method, [ties.get(handle), ...items.map(argument)], context),
    print: (values, ending) => printTo(ties.get(handle), values, ending),
    release: () => ties.release(handle),
  };
  return handle;
}
