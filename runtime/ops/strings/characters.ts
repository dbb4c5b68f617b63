import { characterFor, codePointIn } from "../../values/code-points.ts";
import { toNumber, toUnsigned } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { formatNumber } from "../../values/numerals.ts";
import { HINT_BYTES, HINT_LOCALE, HINT_UNICODE_STRINGS, hasHint } from "../../values/site.ts";
import { charactersOf, textFrom, Utf8String } from "../../values/text.ts";
import type { Numeric, Text, Value } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";
import { operandText } from "./operands.ts";

/** The character for any integer of 64 bits. */
export function checkedCharacter(number: Numeric): string {
  if (number >= 0 && number < 2 ** 32) return characterFor(Math.trunc(Number(number)));
  const code = toUnsigned(number);
  if (code > 0x7fffffffffffffffn) {
    const hexadecimal = code.toString(16).toUpperCase();
    fail(`Use of code point 0x${hexadecimal} is not allowed; the permissible max is 0x7FFFFFFFFFFFFFFF`);
  }
  return characterFor(code);
}

export function chr(value: Value): Text {
  return typeof value === "number" && value >= 0 && value < 256 ? String.fromCharCode(value) : anyCharacter(value);
}

function anyCharacter(value: Value): Text {
  const number = toNumber(value, "chr");
  if (typeof number === "number" && !Number.isFinite(number)) fail(`Cannot chr ${formatNumber(number)}`);
  if (hasHint(HINT_BYTES)) return String.fromCharCode(Number(toUnsigned(number) & 255n));
  if (number >= 0) return textFrom(checkedCharacter(number));
  warnIf(
    "utf8",
    `Invalid negative number (${typeof value === "string" ? value : formatNumber(Number(number))}) in chr`,
  );
  return new Utf8String("\ufffd");
}

export function ord(value: Value): Numeric {
  if (typeof value === "string") return value === "" ? 0 : value.charCodeAt(0);
  return codePointIn(charactersOf(operandText(value, "ord")));
}

function isWordByte(code: number): boolean {
  return ((code | 32) >= 97 && (code | 32) <= 122) || (code >= 48 && code <= 57) || code === 95;
}

/** Up to this length, looking at each byte is quicker than calling a RegExp. */
const SHORT = 16;

function quotedBytes(bytes: string): string {
  if (bytes.length > SHORT) return bytes.replace(/\W/g, "\\$&");
  let quoted = "";
  let copied = 0;
  for (let index = 0; index < bytes.length; index++) {
    if (isWordByte(bytes.charCodeAt(index))) continue;
    quoted += `${bytes.slice(copied, index)}\\`;
    copied = index;
  }
  return quoted + bytes.slice(copied);
}

export function quotemeta(value: Value): Text {
  const text = operandText(value, "quotemeta");
  const inLocale = hasHint(HINT_LOCALE);
  if (typeof text === "string" && (inLocale || !hasHint(HINT_UNICODE_STRINGS))) return quotedBytes(text);
  let quoted = charactersOf(text).replace(
    /[^\w\x80-\u{10ffff}]|[\p{Pattern_Syntax}\p{Pattern_White_Space}\p{White_Space}\p{DI}\p{Cc}]/gu,
    "\\$&",
  );
  // In a locale any byte may be special, so the letters among them are quoted too.
  if (inLocale) quoted = quoted.replace(/\\.|([\x80-\xff])/gs, (found, bare) => (bare ? `\\${bare}` : found));
  return typeof text === "string" || text.characters === "" ? quoted : new Utf8String(quoted);
}
