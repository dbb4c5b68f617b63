import { writeError } from "../io/print.ts";
import { invoke } from "../symbols/calls.ts";
import { findCode } from "../symbols/dereference.ts";
import { findGlob, qualify } from "../symbols/stash.ts";
import type { Code } from "../values/code.ts";
import { toText } from "../values/convert.ts";
import { location } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { Referent } from "../values/referent.ts";
import { joinTexts } from "../values/text.ts";
import { type Value, VOID } from "../values/value.ts";

/** The sub in `$SIG{__WARN__}` or `$SIG{__DIE__}`. A handler is off while it runs. */
function handler(name: string): Code | undefined {
  const value = findGlob("main::SIG")?.slots.hash?.get(name);
  const code = value ? findCode(typeof value === "string" ? qualify(value, "main") : value) : undefined;
  return code?.body && code.depth === 0 ? code : undefined;
}

export function installHandlers(): void {
  hooks.warn = (message: Value): void => {
    const code = handler("__WARN__");
    if (code) invoke(code, [message], VOID);
    else
      writeError(
        message instanceof Referent && message.converted('""') === null
          ? joinTexts(toText(message), location())
          : toText(message),
      );
  };
  hooks.die = (exception: Value): void => {
    const code = handler("__DIE__");
    if (code) invoke(code, [exception], VOID);
  };
}
