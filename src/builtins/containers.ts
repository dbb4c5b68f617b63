import type { Builtins } from "./declaration.ts";

export const containers: Builtins = {
  delete: { syntax: "$" },
  each: { prototype: "\\[%@]", context: true },
  exists: { syntax: "$", result: "boolean" },
  keys: { prototype: "\\[%@]", context: true },
  pop: { prototype: ";\\@" },
  push: { prototype: "\\@@", result: "number" },
  shift: { prototype: ";\\@" },
  splice: { prototype: "\\@;$$@", context: true },
  unshift: { prototype: "\\@@", result: "number" },
  values: { prototype: "\\[%@]", context: true },
};
