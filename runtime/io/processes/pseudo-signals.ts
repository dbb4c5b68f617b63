import { invoke } from "../../symbols/calls.ts";
import { findCode } from "../../symbols/dereference.ts";
import { findGlob, qualify } from "../../symbols/stash.ts";
import type { Code } from "../../values/code.ts";
import { type Value, VOID } from "../../values/value.ts";

/** A handler that has left by `goto` still counts as running. */
const running = new Set<Code>();

/** Calls the sub in `$SIG{__WARN__}` or `$SIG{__DIE__}`; false if there is none. A handler is off while it runs. */
export function callHandler(name: string, operand: Value): boolean {
  const value = findGlob("main::SIG")?.slots.hash?.get(name);
  const code = value ? findCode(typeof value === "string" ? qualify(value, "main") : value) : undefined;
  if (!code?.body || code.depth > 0 || running.has(code)) return false;
  running.add(code);
  try {
    invoke(code, [operand], VOID);
  } finally {
    running.delete(code);
  }
  return true;
}
