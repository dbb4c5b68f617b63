import { unicodeAliases, unicodeCorrectName } from "unicode-name";
import { setVersion } from "../native/pragma.ts";
import { setHint } from "../program/compiling.ts";
import { doFile, requireNative } from "../program/require.ts";
import { hashOf } from "../symbols/dereference.ts";
import { defineNatives } from "../symbols/subs.ts";
import { characterFor, codePointIn, LAST_UNICODE } from "../values/code-points.ts";
import { toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { listOf } from "../values/lists.ts";
import { Referent } from "../values/referent.ts";
import { site } from "../values/site.ts";
import { utf8 } from "../values/text.ts";
import { LIST, type Result, type Value } from "../values/value.ts";
import { warnIf } from "../values/warnings.ts";
import loadNames, { ALIAS_PREFIX, lookUpName, OPTIONS_KEY } from "./_charnames.ts";

/** `:alias` takes a hash, or the name of a file that gives the pairs. */
function defineAliases(source: Value): void {
  if (source === undefined) fail(":alias needs an argument in charnames");
  const pairs =
    source instanceof Referent
      ? hashOf(source)
          .keys()
          .flatMap((key) => [key, hashOf(source).get(key)])
      : listOf(doFile(LIST, toCharacters(source).replace(/^\w+$/, "unicore/$&_alias.pl")));
  for (let index = 0; index + 1 < pairs.length; index += 2)
    setHint(ALIAS_PREFIX + toCharacters(pairs[index]), pairs[index + 1]);
}

function importOptions([, ...values]: Value[]): void {
  const options: string[] = [];
  while (values.length > 0) {
    const option = toCharacters(values.shift());
    if (option === ":alias") defineAliases(values.shift());
    else if (/^(?!:)|^:(?:full|short|loose)$/.test(option)) options.push(option);
    else warnIf("misc", `unsupported special '${option}' in charnames`, true);
  }
  setHint(OPTIONS_KEY, options.join(" ") || ":full");
}

function characterOf(value: Value): string | undefined {
  const name = toCharacters(value);
  return /^U\+[\da-fA-F]+$/.test(name)
    ? characterFor(Number.parseInt(name.slice(2), 16))
    : lookUpName(name, site.pragmas);
}

function viacode([value]: Value[]): Result {
  const [written, decimal, hexadecimal] = /^(?:([1-9]\d*)|(?:U\+|0x)?([\da-f]+))$/i.exec(toCharacters(value)) ?? [];
  if (!written) warnIf("misc", `unexpected arg "${toCharacters(value)}" to charnames::viacode()`, true);
  const code = decimal ? Number(decimal) : Number.parseInt(hexadecimal, 16);
  if (!(code <= LAST_UNICODE)) return [];
  const aliases = unicodeAliases(code);
  return unicodeCorrectName(code) ?? aliases?.control?.[0] ?? aliases?.figment?.[0] ?? [];
}

export default function load(): void {
  requireNative("_charnames.pm", loadNames);
  setVersion("charnames", "1.50");
  defineNatives("charnames", {
    import: importOptions,
    viacode,
    vianame([name]) {
      const character = characterOf(name);
      if (character === undefined) return [];
      return toCharacters(name).startsWith("U+") ? utf8(character) : codePointIn(character);
    },
    string_vianame([name]) {
      const character = characterOf(name);
      return character === undefined ? [] : utf8(character);
    },
  });
}
