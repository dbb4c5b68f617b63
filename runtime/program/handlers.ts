import { writeError } from "../io/print.ts";
import { toText } from "../values/convert.ts";
import { location } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { Referent } from "../values/referent.ts";
import { charactersOf, joinTexts, textFrom } from "../values/text.ts";
import type { Value } from "../values/value.ts";

export function installHandlers(): void {
  hooks.warn = (message: Value): void => {
    if (hooks.callHandler?.("__WARN__", message)) return;
    const text = toText(message);
    const lacksPlace = message instanceof Referent && !charactersOf(text).endsWith("\n");
    writeError(lacksPlace ? joinTexts(text, textFrom(location())) : text);
  };
  hooks.die = (exception: Value): void => void hooks.callHandler?.("__DIE__", exception);
}
