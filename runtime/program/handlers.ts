import { writeError } from "../io/print.ts";
import { toText } from "../values/convert.ts";
import { location } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { Referent } from "../values/referent.ts";
import { joinTexts } from "../values/text.ts";
import type { Value } from "../values/value.ts";

export function installHandlers(): void {
  hooks.warn = (message: Value): void => {
    if (hooks.callHandler?.("__WARN__", message)) return;
    const isBareReference = message instanceof Referent && message.converted('""') === null;
    writeError(isBareReference ? joinTexts(toText(message), location()) : toText(message));
  };
  hooks.die = (exception: Value): void => void hooks.callHandler?.("__DIE__", exception);
}
