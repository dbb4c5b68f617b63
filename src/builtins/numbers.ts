import type { Builtins } from "./declaration.ts";

export const numbers: Builtins = {
  abs: { prototype: "_" },
  atan2: { prototype: "$$" },
  cos: { prototype: "_" },
  exp: { prototype: "_" },
  int: { prototype: "_" },
  log: { prototype: "_" },
  rand: { prototype: ";$", result: "number" },
  sin: { prototype: "_" },
  sqrt: { prototype: "_" },
  srand: { prototype: ";$" },
};
