import { invoke } from "../symbols/calls.ts";
import { findCode } from "../symbols/dereference.ts";
import { findGlob, qualify } from "../symbols/stash.ts";
import { type Value, VOID } from "../values/value.ts";

/** Calls the sub in `$SIG{__WARN__}` or `$SIG{__DIE__}`; false if there is none. A handler is off while it runs. */
export function callHandler(name: string, operand: Value): boolean {
  const value = findGlob("main::SIG")?.slots.hash?.get(name);
  const code = value ? findCode(typeof value === "string" ? qualify(value, "main") : value) : undefined;
  if (!code?.body || code.depth > 0) return false;
  invoke(code, [operand], VOID);
  return true;
}
