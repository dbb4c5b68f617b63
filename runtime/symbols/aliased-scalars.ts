import { hooks } from "../values/hooks.ts";
import type { Scalar } from "../values/scalar.ts";
import { findGlob, qualify } from "./stash.ts";

function scalarNamed(name: string): Scalar | undefined {
  return /^\$[\w:]+$/.test(name) ? findGlob(qualify(name.slice(1), "main"))?.slots.scalar : undefined;
}

/** From now on, warnings look whether two package variables are one scalar, or one is undef itself. */
export function expectAliases(): void {
  hooks.scalarNamed = scalarNamed;
}
