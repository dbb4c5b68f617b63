import type { Value } from "../values/value.ts";

/** The object behind each tied cell, array, hash or handle (keyed by the glob's `io`). Each entry holds a count. */
export const ties: WeakMap<object, Value> = new WeakMap();
