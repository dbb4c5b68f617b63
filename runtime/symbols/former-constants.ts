import type { Value } from "../values/value.ts";
import type { Glob } from "./glob.ts";

/** The values of the constant subs that each glob has lost, oldest first. Code that was compiled earlier keeps them. */
const former: WeakMap<Glob, (readonly Value[])[]> = /* @__PURE__ */ new WeakMap();

export function formerConstants(symbol: Glob): readonly (readonly Value[])[] {
  return former.get(symbol) ?? [];
}

export function noteFormerConstant(symbol: Glob, values: readonly Value[]): void {
  former.set(symbol, [...formerConstants(symbol), values]);
}
