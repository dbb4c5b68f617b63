import { encodeUtf8 } from "../../encodings/utf8.ts";
import { machine } from "../../host/platform.ts";
import type { Glob } from "../../symbols/glob.ts";
import { glob } from "../../symbols/stash.ts";
import { toCharacters } from "../../values/convert.ts";
import { HashValue } from "../../values/hash.ts";
import { replace } from "../../values/lifetime.ts";
import { isWide } from "../../values/text.ts";
import type { Value } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";

function environmentBytes(value: Value): string {
  const characters = toCharacters(value ?? "");
  return isWide(characters) ? encodeUtf8(characters) : characters;
}

/** `%ENV`, whose values become strings of bytes as they are stored. Children get what it holds when they start. */
class Environment extends HashValue {
  override set(key: Value, value: Value): Value {
    if (typeof key === "object" && isWide(toCharacters(key)))
      warnIf("utf8", "Wide character in setenv key (encoding to utf8)", true);
    if (typeof value === "object" && isWide(toCharacters(value))) warnIf("utf8", "Wide character in setenv", true);
    return super.set(environmentBytes(key), value === undefined ? value : environmentBytes(value));
  }
}

let installed = false;

export function environmentVariable(symbol: Glob): void {
  if (installed) return;
  installed = true;
  const hash = new Environment();
  hash.toDictionary();
  hash.fill(machine.environment().flat(), "setenv");
  symbol.slots.hash = replace(hash, symbol.slots.hash);
}

export function environmentValue(name: string): string | undefined {
  const value = glob("ENV", environmentVariable).hash.get(name);
  return value === undefined ? value : environmentBytes(value);
}

export function exportedEnvironment(): Record<string, string> {
  const { hash } = glob("ENV", environmentVariable);
  const untilNul = (value: Value): string => environmentBytes(value).split("\0")[0];
  return Object.fromEntries(hash.keys().map((key) => [untilNul(key), untilNul(hash.get(key))]));
}
