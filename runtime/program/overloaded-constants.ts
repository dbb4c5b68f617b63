import { callScalar } from "../symbols/calls.ts";
import { glob } from "../symbols/stash.ts";
import { fail } from "../values/errors.ts";
import type { Value } from "../values/value.ts";
import { compiling } from "./compiling.ts";

/** A built module replays its pragmas without their scopes, so a handler that a block turned off may still be due. */
const lastHandlers = new Map<string, Value>();

/** Has an `overload::constant` handler make the value of a literal, and keeps that in a package variable. */
export function overloadConstant(variable: string, kind: string, text: string, literal: Value, use?: string): void {
  const handler = compiling.pragmas.hintHash?.get(kind) ?? lastHandlers.get(kind);
  lastHandlers.set(kind, handler);
  const value = callScalar(handler, [text, literal, use]);
  glob(variable).scalar.set(value ?? fail(`Constant(${text}): Call to &{$^H{${kind}}} did not return a defined value`));
}
