import type { Glob } from "../symbols/glob.ts";
import { callMethod } from "../symbols/methods.ts";
import { ties } from "../symbols/tied.ts";
import { release } from "../values/lifetime.ts";
import type { Referent } from "../values/referent.ts";
import { ensureHandle } from "./handle.ts";

/** For `tie`: a glob's handle, created if need be, which from now on looks for its object in `ties`. */
export function handleFor(symbol: Glob): Referent {
  const handle = ensureHandle(symbol);
  handle.tie ??= {
    isActive: () => ties.has(handle),
    call: (method, items, context) => callMethod(method, [ties.get(handle), ...items], context),
    release: () => release(ties.get(handle)),
  };
  return handle;
}
